import type { Origin } from '../../trace/spanRows';
import { CORRELATION } from '../correlation';
import { JAEGER } from '../jaeger';
import { OTLP } from '../otlp';
import { PYTHON_CONSOLE } from '../pythonConsole';
import { THRIFT } from '../thrift';
import { ZIPKIN } from '../zipkin';
import type { JsonReading, LoneSpanFormat } from './reading';
import type { JsonObject } from './values';

/** The most particular first. */
const FORMATS: LoneSpanFormat[] = [
  { ...JAEGER, recognizes: (span) => 'spanID' in span && ('operationName' in span || 'startTime' in span) },
  { ...OTLP, recognizes: (span) => 'spanId' in span && 'startTimeUnixNano' in span },
  THRIFT,
  PYTHON_CONSOLE,
  CORRELATION,
  ZIPKIN,
];

/**
 * Adds the object that was just read from `start`, if it is a span of any format. `originIn` serves a span that has no
 * resource of its own.
 */
export function addLoneSpan(
  { json, sink }: JsonReading,
  object: JsonObject,
  start: number,
  originIn = (format: LoneSpanFormat): Origin => sink.sharedOrigin(format),
): boolean {
  const format = FORMATS.find((candidate) => candidate.recognizes(object));
  if (!format) return false;
  const record = format.toRecord(object);
  const origin = record.resource ? sink.sharedOrigin(format, record.resource) : originIn(format);
  sink.addRecord(record, origin, json.bytes, start, json.pos, (format.flagsOf?.(object) ?? 0) | json.flagsSince(start));
  return true;
}
