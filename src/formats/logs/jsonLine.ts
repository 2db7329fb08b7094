import type { LogFormat } from '../../trace/logs/logRecords';
import { holdsDebugOutput, passesForSpan } from '../formats';
import { hasAny, parseObject, type JsonObject } from '../json/values';
import { LogFields } from './fields';
import { moreExact, type WrittenTime } from './lineTimes';
import type { LogSink } from './logSink';

/** Texts that the line decoders add, which may not appear in the line itself. See `madeUpTexts`. */
export const LINE_TEXTS = [
  ...['event', 'message', 'level', 'source', 'exception.type', 'exception.message', 'exception.stacktrace'],
  ...['trace', 'debug', 'info', 'warn', 'error', 'fatal'],
];

const JSON_LINE: LogFormat = {
  family: 'lines',
  decode: (bytes) => new LogFields(parseObject(bytes)).attributes(),
  madeUpTexts: LINE_TEXTS,
};

function hasStart(object: JsonObject): boolean {
  const named = hasAny(object, 'startTime', 'start_time', 'StartTime', 'startTimeUnixNano', 'start', 'start_timestamp');
  return named || (typeof object.timestamp === 'number' && 'duration' in object);
}

/** A hand-rolled tracer may write its spans through a logger, which adds a level and a message. */
const isTimedSpan = (object: JsonObject): boolean =>
  hasStart(object) &&
  hasAny(object, 'endTime', 'end_time', 'EndTime', 'endTimeUnixNano', 'duration', 'timestamp') &&
  hasAny(object, 'name', 'operationName', 'transaction');

/** The fields of an object that is a log line. */
export function logFieldsOf(object: JsonObject): LogFields | undefined {
  if (holdsDebugOutput(object)) return undefined;
  const fields = new LogFields(object);
  const { hasMessage, hasLevel } = fields;
  if (!hasMessage && !hasLevel) return undefined;
  if (!(hasMessage && hasLevel) && !fields.ids()) return undefined;
  const mayBeSpan = !hasMessage || (hasLevel ? isTimedSpan(object) : hasStart(object));
  return mayBeSpan && passesForSpan(object) ? undefined : fields;
}

/** `stamp` is the time that a container's runtime gave it. */
export function addJsonLine(logs: LogSink, fields: LogFields, text: string, stamp?: WrittenTime): void {
  const { traceId = '', spanId = '' } = fields.ids() ?? {};
  const head = { traceId, spanId, time: moreExact(fields.time(), stamp) ?? null, isEncoded: fields.isComposed };
  logs.addLine(head, { format: JSON_LINE, name: 'JSON log lines', service: fields.service() }, text);
}
