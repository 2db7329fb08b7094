import type { Origin } from '../../trace/spanRows';
import { CORRELATION } from '../custom/correlation';
import { JAEGER } from '../jaeger/span';
import { OTLP } from '../otlp/span';
import { PYTHON_CONSOLE } from '../console/python';
import type { SpanSink } from '../spanSink';
import { THRIFT } from '../jaeger/thrift';
import { ZIPKIN } from '../zipkin/v2';
import type { LoneSpanFormat } from './reading';
import type { JsonScanner } from './scanner';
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

/** Where a span's bytes are, and the table flags that their spelling calls for. */
interface Place {
  bytes: Uint8Array;
  from: number;
  to: number;
  flags: number;
}

export function placeSince(json: JsonScanner, from: number): Place {
  return { bytes: json.bytes, from, to: json.pos, flags: json.flagsSince(from) };
}

/** Adds an object, if it is a span of any format. `originIn` serves a span that has no resource of its own. */
export function addLoneSpan(
  sink: SpanSink,
  object: JsonObject,
  { bytes, from, to, flags }: Place,
  originIn = (format: LoneSpanFormat): Origin => sink.sharedOrigin(format),
): boolean {
  const format = FORMATS.find((candidate) => candidate.recognizes(object));
  if (!format) return false;
  const record = format.toRecord(object);
  const origin = record.resource ? sink.sharedOrigin(format, record.resource) : originIn(format);
  sink.addRecord(record, origin, bytes, from, to, flags | (format.flagsOf?.(object) ?? 0));
  return true;
}
