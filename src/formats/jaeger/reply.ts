import type { EnvelopeReader } from '../format';
import { asObjects, asText, type JsonObject } from '../json/values';
import type { ServerError } from '../spanSink';

export function toServerError(error: JsonObject): ServerError {
  return {
    code: Number(asText(error.code ?? error.httpCode)),
    message: asText(error.msg ?? error.message),
    traceId: asText(error.traceID),
  };
}

/** A reply of Jaeger's query API. */
export const jaegerReply: EnvelopeReader = (reading) => ({
  async read(key) {
    const { json, sink } = reading;
    sink.recognized ||= key === 'data';
    if (key === 'data') return reading.readValue();
    for (const error of asObjects(await json.whole(() => json.value()))) sink.serverErrors.push(toServerError(error));
  },
});
