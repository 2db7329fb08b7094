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
    parent: new Int32Array(count),
    subtreeEnd: new Int32Array(count),
    depth: new Int32Array(count),
    start: new Float64Array(count),
    duration: new Float64Array(count),
    kind: new Uint8Array(count),
    flags: new Int32Array(count),
    service: new Int32Array(count),
    services: [],
    name: new Int32Array(count),
    names: [],
    peer: new Int32Array(count),
    peers: [''],
    idHigh: new Int32Array(count),
    idLow: new Int32Array(count),
    idDigits: new Uint8Array(count),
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
  const spanOf = new Int32Array(count);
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

function fillFacts(table: SpanTable, rows: SpanRows, start: Float64Array, spanOf: Int32Array): void {
  const [services, names, peers] = [new Numbering<string>(), new Numbering<string>(), new Numbering('')];
  const warnings = new Set<Origin['traceWarnings']>();
  // By the rows' own numbers, so that each text is looked up once. 0 until then, and after it one more than its index.
  const serviceOfOrigin = new Int32Array(rows.origins.items.length);
  const nameOfText = new Int32Array(rows.texts.items.length);
  const firstUse = ({ resource, traceWarnings }: Origin): number => {
    warnings.add(traceWarnings);
    return services.numberOf(resource.serviceName || UNKNOWN_SERVICE) + 1;
  };
  for (let row = 0; row < table.count; row++) {
    const span = spanOf[row];
    const origin = rows.originOf(row);
    table.start[span] = start[row];
    table.duration[span] = rows.duration[row];
    table.kind[span] = rows.kind[row];
    table.service[span] = (serviceOfOrigin[rows.origin[row]] ||= firstUse(origin)) - 1;
    table.name[span] = (nameOfText[rows.name[row]] ||= names.numberOf(rows.nameOf(row)) + 1) - 1;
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
  table.warnings = [...new Set([...warnings].flat())];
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
