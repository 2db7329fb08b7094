import { childrenOf, endOf, Flag, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { criticalPathOf } from '../criticalPath/cachedPath';
import { criticalTime, joinsRequest, subtreesOnPath } from '../criticalPath/criticalPath';
import { selfTime } from '../timing/selfTime';
import type { Aligned } from './align';

export type RowIndex = number;

export const NO_ROW: RowIndex = -1;

export const MEASURES = ['duration', 'self', 'critical'] as const;

/** `critical` is the span's own time on the critical path of the roots that `countedRoots` names. */
export type Measure = (typeof MEASURES)[number];

/** One trace's half of each row. Where it has no span, its measures are 0. */
export interface RowSide extends Record<Measure, Float64Array> {
  /** By row: its span, or `NO_SPAN`. */
  span: Int32Array;
  /** By span: its row. */
  rowOf: Int32Array;
}

export const RowFlag = {
  /** Only in B. */
  Added: 1 << 0,
  /** Only in A. */
  Removed: 1 << 1,
  /** A pair whose service, operation or call differs. */
  Renamed: 1 << 2,
  /** It failed in B, and in A did not fail or was not there. */
  NewError: 1 << 3,
  GoneError: 1 << 4,
  /** One of its measures moved by more than noise. */
  Retimed: 1 << 5,
  /** The span itself accounts for other numbers of tokens. */
  OtherTokens: 1 << 6,
} as const;

/** Both trees as one, laid out like a span table. Each span of either trace is in exactly one row. */
export interface PairRows {
  count: number;
  parent: Int32Array;
  subtreeEnd: Int32Array;
  depth: Int32Array;
  /** Equal for rows of one service, operation and call. A renamed pair has that of B. */
  label: Int32Array;
  /** `RowFlag`s. A row without any is unchanged. */
  flags: Uint8Array;
  a: RowSide;
  b: RowSide;
}

/** B minus A. */
export const changeIn = ({ a, b }: PairRows, measure: Measure, row: RowIndex): Nanoseconds =>
  b[measure][row] - a[measure][row];

/**
 * The main root, and the roots that ran at other times. An overlapping root, such as an orphan, would count time twice.
 */
export function countedRoots(table: SpanTable): SpanIndex[] {
  const { mainRoot, start } = table;
  const path = criticalPathOf(table);
  // An orphan that joins the request is already part of its time.
  const main = joinsRequest(path, mainRoot) ? path.request : mainRoot;
  let busyUntil = -Infinity;
  return childrenOf(table, NO_SPAN).filter((root) => {
    const clearsMain = endOf(table, root) <= start[main] || start[root] >= endOf(table, main);
    const counts = root === main || (clearsMain && !joinsRequest(path, root) && start[root] >= busyUntil);
    if (counts) busyUntil = Math.max(busyUntil, endOf(table, root));
    return counts;
  });
}

function measureSide(table: SpanTable, span: Int32Array): RowSide {
  const rowOf = new Int32Array(table.count);
  const [duration, self, critical] = MEASURES.map(() => new Float64Array(span.length));
  span.forEach((one, row) => {
    if (one === NO_SPAN) return;
    rowOf[one] = row;
    duration[row] = table.duration[one];
    self[row] = selfTime(table, one);
  });
  const path = criticalPathOf(table);
  for (const root of countedRoots(table).flatMap((counted) => subtreesOnPath(table, path, counted))) {
    for (let one = root; one < table.subtreeEnd[root]; one++) critical[rowOf[one]] = criticalTime(path, one);
  }
  return { span, rowOf, duration, self, critical };
}

/** Merges sibling lists into a flat list of (A, B) pairs: in B's order, with removed spans where they stood in A. */
function childRows(a: Aligned, b: Aligned, xs: SpanIndex[], ys: SpanIndex[]): SpanIndex[] {
  const isWrapped = (x: SpanIndex): boolean => a.partner[a.table.parent[x]] === NO_SPAN;
  const rows: SpanIndex[] = [];
  const addOwnFrom = (first: SpanIndex): void => {
    const parent = a.table.parent[xs[0]];
    for (let x = first; a.table.parent[x] === parent; x = a.table.subtreeEnd[x]) {
      if (a.partner[x] === NO_SPAN || isWrapped(x)) rows.push(x, a.partner[x]);
      else if (b.partner[b.table.parent[a.partner[x]]] !== NO_SPAN) break;
    }
  };
  if (xs.length > 0) addOwnFrom(xs[0]);
  for (const y of ys) {
    const x = b.partner[y];
    if (x !== NO_SPAN && isWrapped(x)) continue;
    rows.push(x, y);
    if (x !== NO_SPAN && xs.length > 0) addOwnFrom(a.table.subtreeEnd[x]);
  }
  return rows;
}

function flagsOf(a: Aligned, x: SpanIndex, b: Aligned, y: SpanIndex): number {
  const [failedBefore, failsNow] = [a.table.flags[x] & Flag.Error, b.table.flags[y] & Flag.Error];
  const errors = failedBefore === failsNow ? 0 : failsNow ? RowFlag.NewError : RowFlag.GoneError;
  if (x === NO_SPAN || y === NO_SPAN) return errors | (x === NO_SPAN ? RowFlag.Added : RowFlag.Removed);
  return errors | (a.label[x] === b.label[y] ? 0 : RowFlag.Renamed);
}

export function mergeIntoRows(a: Aligned, b: Aligned): PairRows {
  const count = b.partner.reduce((sum, x) => sum + (x === NO_SPAN ? 1 : 0), a.table.count);
  const [parent, subtreeEnd, depth, label, spanA, spanB] = Array.from({ length: 6 }, () => new Int32Array(count));
  const flags = new Uint8Array(count);
  // Three numbers for each row still to be placed: its parent and its two spans.
  const waiting: number[] = [];
  const queue = (above: RowIndex, xs: SpanIndex[], ys: SpanIndex[]): void => {
    const children = xs.length + ys.length > 0 ? childRows(a, b, xs, ys) : [];
    for (let at = children.length - 2; at >= 0; at -= 2) waiting.push(above, children[at], children[at + 1]);
  };
  queue(NO_ROW, childrenOf(a.table, NO_SPAN), childrenOf(b.table, NO_SPAN));
  for (let row = 0; row < count; row++) {
    const y = (spanB[row] = waiting.pop()!);
    const x = (spanA[row] = waiting.pop()!);
    const above = (parent[row] = waiting.pop()!);
    depth[row] = above === NO_ROW ? 0 : depth[above] + 1;
    label[row] = y === NO_SPAN ? a.label[x] : b.label[y];
    flags[row] = flagsOf(a, x, b, y);
    queue(row, x === NO_SPAN ? [] : childrenOf(a.table, x), y === NO_SPAN ? [] : childrenOf(b.table, y));
  }
  for (let row = count - 1; row >= 0; row--) {
    subtreeEnd[row] ||= row + 1;
    if (parent[row] !== NO_ROW) subtreeEnd[parent[row]] ||= subtreeEnd[row];
  }
  const sides = { a: measureSide(a.table, spanA), b: measureSide(b.table, spanB) };
  return { count, parent, subtreeEnd, depth, label, flags, ...sides };
}

/** The span that a row is named after: that of B, unless it was removed. */
export function namingSpan(rows: PairRows, row: RowIndex, a: SpanTable, b: SpanTable): [SpanTable, SpanIndex] {
  return rows.b.span[row] === NO_SPAN ? [a, rows.a.span[row]] : [b, rows.b.span[row]];
}
