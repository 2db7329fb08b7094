import { float64s, int32s, uint8s } from './columns';
import { depthFirstOrder } from './depthFirst';
import { joinParts, type JoinedRecords, type TracePart } from './joinParts';
import type { JoinedLogs } from './logs/joinedLogs';
import { Numbering } from './numbering';
import { cutCycles, resolveParents, type ParentTree } from './parents';
import type { Origin, SpanRecords } from './spanRecords';
import { childrenOf, Flag, hasFlag, NO_SPAN, UNKNOWN_SERVICE, type SpanIndex, type SpanTable } from './table';
import { relativeStarts, settleTimes } from './timing';

/** A table together with the bytes that its spans' attributes and events are still in. */
export interface Trace extends Pick<JoinedRecords, 'records' | 'fragments'> {
  table: SpanTable;
  /** The record of each span of the table. */
  recordOf: Int32Array;
  /** The span of each record. Going by records reads the bytes front to back, which is much faster than going by spans. */
  spanOf: Int32Array;
  /** Log records that `joinLogs` made events of its spans. */
  logs?: JoinedLogs;
}

function emptyTable(traceId: string, count: number): SpanTable {
  return {
    traceId,
    startTime: 0n,
    traceDuration: 0,
    count,
    mainRoot: 0,
    allFlags: 0,
    warnings: [],
    parent: int32s(count),
    subtreeEnd: int32s(count),
    depth: int32s(count),
    start: float64s(count),
    duration: float64s(count),
    kind: uint8s(count),
    flags: int32s(count),
    service: int32s(count),
    services: [],
    name: int32s(count),
    names: [],
    peer: int32s(count),
    peers: [''],
    idHigh: int32s(count),
    idLow: int32s(count),
    idDigits: uint8s(count),
    idTexts: new Map(),
    links: { from: [], to: [], followsFrom: [] },
  };
}

/** Cycles are rare, so they are looked for only once the tree proves to have one. */
function orderOf(tree: ParentTree, start: Float64Array): Int32Array {
  const order = depthFirstOrder(tree.parent, start);
  if (order) return order;
  cutCycles(tree, start);
  return depthFirstOrder(tree.parent, start)!;
}

/** Gives the span of each record. */
function fillTree({ count, parent, depth, flags }: SpanTable, tree: ParentTree, recordOf: Int32Array): Int32Array {
  const spanOf = int32s(count);
  for (let span = 0; span < count; span++) {
    const record = recordOf[span];
    const parentRecord = tree.parent[record];
    spanOf[record] = span;
    parent[span] = parentRecord < 0 ? NO_SPAN : spanOf[parentRecord];
    depth[span] = parentRecord < 0 ? 0 : depth[parent[span]] + 1;
    flags[span] = tree.flags[record];
  }
  return spanOf;
}

function closeSubtrees({ count, parent, subtreeEnd, flags }: SpanTable): void {
  for (let span = count - 1; span >= 0; span--) {
    subtreeEnd[span] ||= span + 1;
    const above = parent[span];
    if (above === NO_SPAN) continue;
    subtreeEnd[above] ||= subtreeEnd[span];
    if (flags[span] & (Flag.Error | Flag.ErrorBelow)) flags[above] |= Flag.ErrorBelow;
  }
}

/** Caches a lookup by number, unless the cache would be far larger than the records that use it. */
function onceEach(records: SpanRecords, numbers: number, lookUp: (number: number) => number): typeof lookUp {
  if (numbers > records.count * 2) return lookUp;
  // Each entry is 0 until it is looked up, and then the result plus one.
  const known = int32s(numbers);
  return (number) => (known[number] ||= lookUp(number) + 1) - 1;
}

function fillFacts(table: SpanTable, records: SpanRecords, start: Float64Array, spanOf: Int32Array): void {
  const [services, names, peers] = [new Numbering<string>(), new Numbering<string>(), new Numbering('')];
  const warnings = new Numbering<Origin['traceWarnings']>();
  const [origins, texts] = [records.origins.items, records.texts.items];
  const nameOfText = onceEach(records, texts.length, (text) => names.numberOf(texts[text]));
  const serviceOfOrigin = onceEach(records, origins.length, (origin) => {
    const { resource, traceWarnings } = origins[origin];
    if (traceWarnings.length > 0) warnings.numberOf(traceWarnings);
    return services.numberOf(resource.serviceName || UNKNOWN_SERVICE);
  });
  for (let record = 0; record < table.count; record++) {
    const span = spanOf[record];
    const origin = records.originOf(record);
    table.start[span] = start[record];
    table.duration[span] = records.duration[record];
    table.kind[span] = records.kind[record];
    table.service[span] = serviceOfOrigin(records.origin[record]);
    table.name[span] = nameOfText(records.name[record]);
    table.idHigh[span] = records.idHigh[record];
    table.idLow[span] = records.idLow[record];
    table.idDigits[span] = records.idDigits[record];
    if (records.peer[record] !== 0) table.peer[span] = peers.numberOf(records.peerOf(record));
    if (origin.resource.serviceName === '') table.flags[span] |= Flag.NoService;
  }
  for (const [record, text] of records.idTexts)
    if (record < records.count && records.idDigits[record] === 0) table.idTexts.set(spanOf[record], text);
  table.services = services.items;
  table.names = names.items;
  table.peers = peers.items;
  if (warnings.items.length > 0) table.warnings = [...new Set(warnings.items.flat())];
}

/** The earliest true root, or else the earliest orphan. */
function chooseMainRoot(table: SpanTable): SpanIndex {
  const roots = childrenOf(table, NO_SPAN);
  const trueRoots = roots.filter((root) => !hasFlag(table, root, Flag.MissingParent));
  const candidates = trueRoots.length > 0 ? trueRoots : roots;
  return candidates.reduce((best, root) => (table.start[root] < table.start[best] ? root : best));
}

/** Builds one trace from its parts, which must hold at least one span. The parts are left as they are. */
export function buildTrace(parts: readonly TracePart[]): Trace {
  const { records, ids, fragments } = joinParts(parts);
  const { startTime, start } = relativeStarts(records);
  const tree = resolveParents(records, ids);
  const recordOf = orderOf(tree, start);

  const table = emptyTable(parts[0].traceId, records.count);
  table.startTime = startTime;
  const spanOf = fillTree(table, tree, recordOf);
  closeSubtrees(table);
  const { from, to, followsFrom } = tree.links;
  table.links = { from: from.map((record) => spanOf[record]), to: to.map((record) => spanOf[record]), followsFrom };
  fillFacts(table, records, start, spanOf);
  settleTimes(table);
  table.mainRoot = chooseMainRoot(table);
  return { table, records, fragments, recordOf, spanOf };
}
