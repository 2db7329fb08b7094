import type { Trace } from '../../trace/buildTrace';
import { decodeAt } from '../../trace/readSpan';
import type { Attribute, Resource, SpanRecord } from '../../trace/span';
import type { RecordIndex } from '../../trace/spanRecords';
import { MICROSECOND, toDecimal } from '../../trace/time';
import { JAEGER } from './span';
import { decodeUtf8 } from '../json/bytesCache';
import type { Json, JsonObject } from '../json/values';
import { bareNumber, inLargePieces, writeJson } from '../json/writing';

function toTag({ key, type, value }: Attribute): JsonObject {
  // Jaeger has no type for lists and maps. It ignores `format`, by which they are read back as what they were.
  if (type === 'json') return { key, type: 'string', value, format: 'json' };
  return { key, type, value: type === 'float64' ? bareNumber(value) : value };
}

const toMicros = (nanos: bigint | number | null): Json | undefined =>
  nanos === null ? undefined : bareNumber(toDecimal(BigInt(nanos), MICROSECOND));

const listOrNull = (items: Json[]): Json => (items.length > 0 ? items : null);

interface ExportOptions {
  pretty?: boolean;
  /** Cuts times down to the unsigned whole microseconds that Jaeger's own model has. */
  wholeMicros?: boolean;
  /** For the envelope. */
  errors?: JsonObject[];
}

/** Ends are cut down, and not durations, so that a span within another stays within it. */
function inWholeMicros(record: SpanRecord): SpanRecord {
  const cut = (nanos: bigint): bigint => (nanos > 0n ? nanos - (nanos % 1000n) : 0n);
  const { start, duration } = record;
  const spareNanos = (start ?? 0n) % 1000n;
  return {
    ...record,
    start: start && cut(start),
    duration: duration && Number(cut(spareNanos + BigInt(duration))),
    events: record.events.map((event) => ({ ...event, time: event.time && cut(event.time) })),
  };
}

function toSpan(record: SpanRecord, traceID: string, processID: string): JsonObject {
  return {
    traceID,
    spanID: record.spanId,
    operationName: record.name,
    references: record.references.map(({ type, traceId, spanId, attributes }) => ({
      refType: type === 'child-of' ? 'CHILD_OF' : 'FOLLOWS_FROM',
      traceID: traceId || traceID,
      spanID: spanId,
      tags: attributes?.map(toTag),
    })),
    startTime: toMicros(record.start),
    duration: toMicros(record.duration),
    tags: record.attributes.map(toTag),
    logs: record.events.map(({ time, attributes }) => ({ timestamp: toMicros(time), fields: attributes.map(toTag) })),
    processID,
    warnings: listOrNull(record.warnings),
  };
}

const SERVER_SPAN_START =
  /^\{"traceID":"([\da-f]+)","spanID":"[\da-f]+",(?:"flags":\d+,)?"operationName":"[^"]*","references":\[/;
const SERVER_SPAN_END = /^,"processID":"\w*"(?:,"warnings":null)?\}$/;
const BARE_BIG_INTEGER = /"value":-?\d{16}/;
const ODD_TIME = /"(?:startTime|duration|timestamp)":(?!\d+[,}])/;

/** A span that is already spelled as Jaeger's server spells it is copied, with a new process ID, and not decoded. */
function copiedSpan(
  { records, table, logs }: Trace,
  record: RecordIndex,
  processID: string,
  wholeMicros: boolean,
): string | undefined {
  if (records.originOf(record).format !== JAEGER || logs?.has(record)) return undefined;
  const text = decodeUtf8(records.blockOf(record), records.byteStart[record], records.byteEnd[record]);
  if (SERVER_SPAN_START.exec(text)?.[1] !== table.traceId || BARE_BIG_INTEGER.test(text)) return undefined;
  if (wholeMicros && ODD_TIME.test(text)) return undefined;
  const end = text.lastIndexOf(',"processID":');
  const isWhole = SERVER_SPAN_END.test(text.slice(end)) && text.includes(',"tags":[') && text.includes(',"logs":[');
  return isWhole ? `${text.slice(0, end)},"processID":"${processID}","warnings":null}` : undefined;
}

/** Gives equal resources one process ID. */
class Processes {
  readonly byId: JsonObject = {};
  private readonly idByResource = new Map<Resource, string>();
  private readonly idByContent = new Map<string, string>();

  idOf(resource: Resource): string {
    let id = this.idByResource.get(resource);
    if (id !== undefined) return id;
    const content = JSON.stringify(resource);
    id = this.idByContent.get(content) ?? `p${this.idByContent.size + 1}`;
    this.byId[id] ??= { serviceName: resource.serviceName, tags: resource.attributes.map(toTag) };
    this.idByContent.set(content, id);
    this.idByResource.set(resource, id);
    return id;
  }
}

function* replyPieces(traces: Iterable<Trace>, options: ExportOptions): Generator<string> {
  const { pretty = false, wholeMicros = false, errors = [] } = options;
  const timed = (record: SpanRecord): SpanRecord => (wholeMicros ? inWholeMicros(record) : record);
  const line = (depth: number): string => (pretty ? `\n${'  '.repeat(depth)}` : '');
  const write = (value: Json, depth: number): string =>
    pretty ? writeJson(value, 2).replaceAll('\n', line(depth)) : writeJson(value);
  const key = (name: string, depth: number): string => `${line(depth)}"${name}":${pretty ? ' ' : ''}`;

  yield `{${key('data', 1)}[`;
  let separator = '';
  for (const trace of traces) {
    const { table, records } = trace;
    const processes = new Processes();
    yield `${separator}${line(2)}{${key('traceID', 3)}${write(table.traceId, 3)},${key('spans', 3)}[`;
    // In arrival order, which settles ties between siblings and between repeated IDs.
    for (let record = 0; record < records.count; record++) {
      const processID = processes.idOf(records.originOf(record).resource);
      const copied = pretty ? undefined : copiedSpan(trace, record, processID, wholeMicros);
      const span = copied ?? write(toSpan(timed(decodeAt(trace, record)), table.traceId, processID), 4);
      yield `${record > 0 ? ',' : ''}${line(4)}${span}`;
    }
    yield `${line(3)}],${key('processes', 3)}${write(processes.byId, 3)},`;
    yield `${key('warnings', 3)}${write(listOrNull(table.warnings), 3)}${line(2)}}`;
    separator = ',';
  }
  yield `${line(1)}],${key('total', 1)}0,${key('limit', 1)}0,${key('offset', 1)}0,`;
  yield `${key('errors', 1)}${write(listOrNull(errors), 1)}${line(0)}}`;
}

/** A reply of Jaeger's query API, in pieces, holding the spans as they were recorded. */
export function exportJaeger(traces: Iterable<Trace>, options: ExportOptions = {}): Generator<string> {
  return inLargePieces(replyPieces(traces, options));
}
