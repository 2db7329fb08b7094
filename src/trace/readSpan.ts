import type { Trace } from './buildTrace';
import { sameTrace } from './ids';
import type { StoredRecord } from './joinParts';
import { warningsOf } from './oddities';
import type { RecordReference, Resource, Span, SpanEvent, SpanRecord, SpanReference } from './span';
import type { Row } from './spanRows';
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

export const resourceOf = ({ rows, rowOf }: Trace, span: SpanIndex): Resource => rows.originOf(rowOf[span]).resource;

/** Decodes a span as it was recorded, before any of the table's repairs. Its log records follow its own events. */
export const readRecord = (trace: Trace, span: SpanIndex): SpanRecord => recordOfRow(trace, trace.rowOf[span]);

export function recordOfRow(trace: Trace, row: Row): SpanRecord {
  const record = recordWithoutLogs(trace, row);
  return trace.logs?.has(row) ? { ...record, events: record.events.concat(trace.logs.eventsOf(row)) } : record;
}

export function recordWithoutLogs(trace: Trace, row: Row): SpanRecord {
  const record = decode({ bytes: trace.rows.bytesOf(row), origin: trace.rows.originOf(row) });
  const pieces = trace.fragments.get(row);
  return pieces ? mergeFragments([record, ...pieces.map(decode)]) : record;
}

/** The events of all spans, and the joined log records, which need no decoding. */
export function eventCount(trace: Trace): number {
  const { table, rows, logs } = trace;
  let count = logs?.count ?? 0;
  if (!(table.allFlags & Flag.HasEvents)) return count;
  for (let row = 0; row < table.count; row++) {
    if (rows.flags[row] & Flag.HasEvents) count += recordWithoutLogs(trace, row).events.length;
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
  const record = readRecord(trace, index);
  return {
    index,
    traceId: table.traceId,
    spanId: spanIdOf(table, index),
    name: nameOf(table, index),
    service: serviceOf(table, index),
    start: table.start[index],
    duration: table.duration[index],
    attributes: record.attributes,
    resource: resourceOf(trace, index).attributes,
    events: eventsOf(trace, index, record),
    references: record.references.filter(namesSpan).map((reference) => resolveReference(table, index, reference)),
    referencedBy: referencesTo(table, index),
    warnings: [...record.warnings, ...warningsOf(table, index)],
  };
}
