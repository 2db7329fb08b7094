import type { EnvelopeReader } from '../format';
import { asText } from '../json/values';

/** Tempo's reply for one trace. It cuts a trace that is too large short, and says so beside it. */
export const tempoTrace: EnvelopeReader = (reading) => {
  const { json, sink } = reading;
  const { records } = sink;
  const said: Record<string, string> = {};
  let [from, to] = [NaN, NaN];
  return {
    async read(key) {
      if (key !== 'trace') return void (said[key] = asText(await json.whole(() => json.value())));
      from = records.count;
      await reading.readValue();
      to = records.count;
      sink.recognized = true;
    },
    end() {
      if (said.status !== 'PARTIAL') return;
      const reason = said.message ? ` It said: ${said.message}` : '';
      if (from === to) sink.serverErrors.push({ code: 422, message: `All spans were left out.${reason}`, traceId: '' });
      // The warning goes on the trace itself, so that a download of it has the warning too.
      const origins = new Set(Array.from({ length: to - from }, (_, at) => records.originOf(from + at)));
      for (const origin of origins) {
        origin.traceWarnings = [...origin.traceWarnings, `Tempo sent only a part of this trace.${reason}`];
      }
    },
  };
};
