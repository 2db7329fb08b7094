import { float64s, int32s, uint8s } from './columns';
import { depthFirstOrder } from './depthFirst';
import { joinParts, type JoinedRows, type TracePart } from './joinParts';
import type { JoinedLogs } from './logs/joinedLogs';
import { Numbering } from './numbering';
import { cutCycles, resolveParents, type Parentage } from './parents';
import type { Origin, SpanRows } from './spanRows';
import { childrenOf, Flag, hasFlag, NO_SPAN, UNKNOWN_SERVICE, type SpanIndex, type SpanTable } from './table';
import { relativeStarts, settleTimes } from './timing';

/** A table together with the bytes that its spans' attributes and events are still in. */
export interface Trace extends Pick<JoinedRows, 'rows' | 'fragments'> {
  table: SpanTable;
  /** The row of each span of the table. */
  rowOf: Int32Array;
  /** The span of each row. Going by rows reads the bytes front to back, which is much faster than going by spans. */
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
function orderOf(tree: Parentage, start: Float64Array): Int32Array {
  const order = depthFirstOrder(tree.parent, start);
  if (order) return order;
  cutCycles(tree, start);
  return depthFirstOrder(tree.parent, start)!;
}

/** Gives the span of each row. */
function fillTree({ count, parent, depth, flags }: SpanTable, tree: Parentage, rowOf: Int32Array): Int32Array {
  const spanOf = int32s(count);
  for (let span = 0; span < count; span++) {
    const row = rowOf[span];
    const parentRow = tree.parent[row];
    spanOf[row] = span;
    parent[span] = parentRow < 0 ? NO_SPAN : spanOf[parentRow];
    depth[span] = parentRow < 0 ? 0 : depth[parent[span]] + 1;
    flags[span] = tree.flags[row];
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

/** Looks each of the rows' numbers up only once, unless a list of them all would be longer than the rows. */
function onceEach(rows: SpanRows, numbers: number, lookUp: (number: number) => number): typeof lookUp {
  if (numbers > rows.count * 2) return lookUp;
  // Each entry is 0 until it is looked up, and then the result plus one.
  const known = int32s(numbers);
  return (number) => (known[number] ||= lookUp(number) + 1) - 1;
}

function fillFacts(table: SpanTable, rows: SpanRows, start: Float64Array, spanOf: Int32Array): void {
  const [services, names, peers] = [new Numbering<string>(), new Numbering<string>(), new Numbering('')];
  const warnings = new Numbering<Origin['traceWarnings']>();
  const [origins, texts] = [rows.origins.items, rows.texts.items];
  const nameOfText = onceEach(rows, texts.length, (text) => names.numberOf(texts[text]));
  const serviceOfOrigin = onceEach(rows, origins.length, (origin) => {
    const { resource, traceWarnings } = origins[origin];
    if (traceWarnings.length > 0) warnings.numberOf(traceWarnings);
    return services.numberOf(resource.serviceName || UNKNOWN_SERVICE);
  });
  for (let row = 0; row < table.count; row++) {
    const span = spanOf[row];
    const origin = rows.originOf(row);
    table.start[span] = start[row];
    table.duration[span] = rows.duration[row];
    table.kind[span] = rows.kind[row];
    table.service[span] = serviceOfOrigin(rows.origin[row]);
    table.name[span] = nameOfText(rows.name[row]);
    table.idHigh[span] = rows.idHigh[row];
    table.idLow[span] = rows.idLow[row];
    table.idDigits[span] = rows.idDigits[row];
    if (rows.peer[row] !== 0) table.peer[span] = peers.numberOf(rows.peerOf(row));
    if (origin.resource.serviceName === '') table.flags[span] |= Flag.NoService;
  }
  for (const [row, text] of rows.idTexts)
    if (row < rows.count && rows.idDigits[row] === 0) table.idTexts.set(spanOf[row], text);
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
  const { rows, ids, fragments } = joinParts(parts);
  const { startTime, start } = relativeStarts(rows);
  const tree = resolveParents(rows, ids);
  const rowOf = orderOf(tree, start);

  const table = emptyTable(parts[0].traceId, rows.count);
  table.startTime = startTime;
  const spanOf = fillTree(table, tree, rowOf);
  closeSubtrees(table);
  const { from, to, followsFrom } = tree.links;
  table.links = { from: from.map((row) => spanOf[row]), to: to.map((row) => spanOf[row]), followsFrom };
  fillFacts(table, rows, start, spanOf);
  settleTimes(table);
  table.mainRoot = chooseMainRoot(table);
  return { table, rows, fragments, rowOf, spanOf };
}
