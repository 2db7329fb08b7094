import type { Trace } from './buildTrace';
import { sameTrace } from './ids';
import type { StoredRecord } from './joinParts';
import { warningsOf } from './oddities';
import type { RecordReference, Resource, Span, SpanEvent, SpanRecord, SpanReference } from './span';
import type { RecordIndex } from './spanRecords';
import {
  findSpanById,
  Flag,
  hasFlag,
  nameOf,
  NO_SPAN,
  serviceOf,
  spanIdOf,
  type SpanIndex,
  type SpanTable,
} from './table';

const decode = ({ bytes, origin }: StoredRecord): SpanRecord => origin.format.decode(bytes, origin);

/** An ID of zero stands for none. */
const namesSpan = ({ spanId }: RecordReference): boolean => /[^0-]/.test(spanId);

/** The items of all lists, leaving out those that an earlier list had. */
function union<T>(lists: T[][], keyOf: (item: T) => string): T[] {
  const known = new Set<string>();
  return lists.flatMap((list) => {
    const added = list.filter((item) => !known.has(keyOf(item)));
    for (const item of added) known.add(keyOf(item));
    return added;
  });
}

function mergeFragments(pieces: SpanRecord[]): SpanRecord {
  const attributes = pieces.map((piece) => piece.attributes);
  const events = pieces.map((piece) => piece.events);
  return {
    ...pieces[0],
    name: pieces.find(({ name }) => name !== '')?.name ?? '',
    duration: pieces.find(({ duration }) => duration !== null)?.duration ?? null,
    references: pieces.find(({ references }) => references.some(namesSpan))?.references ?? [],
    attributes: union(attributes, (attribute) => JSON.stringify(attribute)),
    events: union(events, (event) => `${event.time} ${JSON.stringify(event.attributes)}`),
  };
}

export const resourceOf = ({ records, recordOf }: Trace, span: SpanIndex): Resource =>
  records.originOf(recordOf[span]).resource;

/** Decodes a span as it was recorded, before any of the table's repairs. Its log records follow its own events. */
export const readRecord = (trace: Trace, span: SpanIndex): SpanRecord => decodeAt(trace, trace.recordOf[span]);

export function decodeAt(trace: Trace, record: RecordIndex): SpanRecord {
  const decoded = recordWithoutLogs(trace, record);
  return trace.logs?.has(record) ? { ...decoded, events: decoded.events.concat(trace.logs.eventsOf(record)) } : decoded;
}

export function recordWithoutLogs(trace: Trace, record: RecordIndex): SpanRecord {
  const decoded = decode({ bytes: trace.records.bytesOf(record), origin: trace.records.originOf(record) });
  const pieces = trace.fragments.get(record);
  return pieces ? mergeFragments([decoded, ...pieces.map(decode)]) : decoded;
}

/** The events of all spans, and the joined log records, which need no decoding. */
export function eventCount(trace: Trace): number {
  const { table, records, logs } = trace;
  let count = logs?.count ?? 0;
  if (!(table.allFlags & Flag.HasEvents)) return count;
  for (let record = 0; record < table.count; record++) {
    if (records.flags[record] & Flag.HasEvents) count += recordWithoutLogs(trace, record).events.length;
  }
  return count;
}

function resolveReference(table: SpanTable, span: SpanIndex, reference: RecordReference): SpanReference {
  const traceId = reference.traceId || table.traceId;
  if (!sameTrace(traceId, table.traceId)) return { ...reference, index: null };
  // Where an ID is repeated, the parent is the one that was meant.
  const parent = table.parent[span];
  const meansParent = parent !== NO_SPAN && findSpanById(table, reference.spanId, parent) === parent;
  const index = meansParent ? parent : findSpanById(table, reference.spanId);
  return { ...reference, traceId, index: index === NO_SPAN ? null : index };
}

function referencesTo(table: SpanTable, span: SpanIndex): SpanReference[] {
  if (!hasFlag(table, span, Flag.LinksIn)) return [];
  const { from, to, followsFrom } = table.links;
  return from.flatMap((index, link) => {
    const type = followsFrom[link] ? 'follows-from' : 'child-of';
    return to[link] === span ? [{ type, traceId: table.traceId, spanId: spanIdOf(table, index), index }] : [];
  });
}

/** A span's events in time order, at offsets from the trace's start. */
export function eventsOf(trace: Trace, span: SpanIndex, { start, events } = readRecord(trace, span)): SpanEvent[] {
  const { table } = trace;
  // Events move with a span whose clock was corrected, but not with an anchor that grew.
  const keepsItsStart = start !== null && !hasFlag(table, span, Flag.Anchor | Flag.NoStart);
  const zero = keepsItsStart ? start - BigInt(table.start[span]) : table.startTime;
  return events
    .map(({ time, attributes }) => ({ time: time ? Number(time - zero) : table.start[span], attributes }))
    .sort((a, b) => a.time - b.time);
}

export function readSpan(trace: Trace, index: SpanIndex): Span {
  const { table } = trace;
  const decoded = readRecord(trace, index);
  return {
    index,
    traceId: table.traceId,
    spanId: spanIdOf(table, index),
    name: nameOf(table, index),
    service: serviceOf(table, index),
    start: table.start[index],
    duration: table.duration[index],
    attributes: decoded.attributes,
    resource: resourceOf(trace, index).attributes,
    events: eventsOf(trace, index, decoded),
    references: decoded.references.filter(namesSpan).map((reference) => resolveReference(table, index, reference)),
    referencedBy: referencesTo(table, index),
    warnings: [...decoded.warnings, ...warningsOf(table, index)],
  };
}
