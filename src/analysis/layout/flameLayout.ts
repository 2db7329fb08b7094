import { NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { CallTree } from '../callTree/callTree';
import { NO_NODE } from '../callTree/callPathTree';
import { sortedBy, upTo } from '../common/order';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import { scopeBounds, type Scope } from './rows';

/** One frame for each span or node. A depth of -1 leaves it out. Frames of one depth never overlap. */
export interface FlameLayout {
  start: Float64Array;
  width: Float64Array;
  depth: Int32Array;
  parent: Int32Array;
}

/** An instant takes up some room, so that it is not put behind a sibling. */
const roomEnd = (table: SpanTable, span: SpanIndex): number => table.start[span] + Math.max(1, table.duration[span]);

/** Gives intervals, which must come in order of start, the first lane that is free. O(log n) each. */
function laneFinder(maxLanes: number): (start: number, end: number) => number {
  const leaves = 2 ** Math.ceil(Math.log2(maxLanes));
  // A binary tree over the lanes, in which each entry is the time at which a lane below it is first free.
  const freeAt = new Array<number>(2 * leaves).fill(-Infinity);
  return (start, end) => {
    let at = 1;
    while (at < leaves) at = freeAt[2 * at] <= start ? 2 * at : 2 * at + 1;
    const lane = at - leaves;
    for (freeAt[at] = end; (at >>= 1);) freeAt[at] = Math.min(freeAt[2 * at], freeAt[2 * at + 1]);
    return lane;
  };
}

/** Each span's subtree as a box: its extent in time, its height in rows, and its rows below its parent's first. */
interface Boxes {
  left: Float64Array;
  right: Float64Array;
  height: Int32Array;
  drop: Int32Array;
}

/** Stacks the siblings whose boxes overlap, and returns the rows that they need. */
function stackSiblings(siblings: SpanIndex[], { left, right, height, drop }: Boxes): number {
  if (siblings.length <= 1) return siblings.length && height[siblings[0]];
  siblings.sort((a, b) => left[a] - left[b] || a - b);
  const findLane = laneFinder(siblings.length);
  let rows = 0;
  // A lane is as tall as its tallest box, but only within a run of overlapping boxes.
  for (let first = 0, next = 0; first < siblings.length; first = next) {
    const laneHeights: number[] = [];
    for (let busyUntil = -Infinity; next === first || left[siblings[next]] < busyUntil; next++) {
      const span = siblings[next];
      const lane = (drop[span] = findLane(left[span], right[span]));
      laneHeights[lane] = Math.max(laneHeights[lane] ?? 0, height[span]);
      busyUntil = Math.max(busyUntil, right[span]);
    }
    let used = 0;
    const laneTops = laneHeights.map((laneHeight) => (used += laneHeight) - laneHeight);
    for (let at = first; at < next; at++) drop[siblings[at]] = laneTops[drop[siblings[at]]];
    rows = Math.max(rows, used);
  }
  return rows;
}

/** A span is under its parent, or under the subtrees of the siblings it overlaps. */
async function depthsBySubtree(table: SpanTable, scope: Scope, pace: Pace): Promise<Int32Array> {
  const { count, subtreeEnd, parent } = table;
  const { matches } = scope;
  const [from, to] = scopeBounds(table, scope);
  const left = table.start.slice();
  const right = left.map((_, span) => roomEnd(table, span));
  const boxes: Boxes = { left, right, height: new Int32Array(count), drop: new Int32Array(count) };
  const shownBetween = (first: SpanIndex, end: SpanIndex): SpanIndex[] => {
    const siblings: SpanIndex[] = [];
    for (let span = first; span < end; span = subtreeEnd[span]) if (!matches || matches[span]) siblings.push(span);
    return siblings;
  };

  await pacedLoop(to - from, pace, (done) => {
    const span = to - 1 - done;
    const children = shownBetween(span + 1, subtreeEnd[span]);
    boxes.height[span] = 1 + stackSiblings(children, boxes);
    for (const child of children) {
      left[span] = Math.min(left[span], left[child]);
      right[span] = Math.max(right[span], right[child]);
    }
  });
  stackSiblings(shownBetween(from, to), boxes);

  const depth = new Int32Array(count).fill(-1);
  for (let span = from; span < to; span++) {
    if (matches && !matches[span]) continue;
    depth[span] = boxes.drop[span] + (parent[span] === NO_SPAN ? 0 : depth[parent[span]] + 1);
  }
  return depth;
}

/** Each level of the tree gets a band of rows, with as many as it has spans running at once. */
async function depthsByLevel(table: SpanTable, shown: Int32Array, pace: Pace): Promise<Int32Array> {
  const { start, depth: level } = table;
  const byStart = await sortedBy(shown, (span) => start[span], false, pace);
  const spans = await sortedBy(byStart, (span) => level[span], false, pace);
  const depth = new Int32Array(table.count).fill(-1);
  let [bandEnd, bandTop, rows] = [0, 0, 0];
  let findLane = laneFinder(1);
  await pacedLoop(spans.length, pace, (at) => {
    const span = spans[at];
    if (at === bandEnd) {
      while (bandEnd < spans.length && level[spans[bandEnd]] === level[span]) bandEnd++;
      findLane = laneFinder(bandEnd - at);
      bandTop = rows;
    }
    depth[span] = bandTop + findLane(start[span], roomEnd(table, span));
    rows = Math.max(rows, depth[span] + 1);
  });
  return depth;
}

/** Taller than this, a long span can be many screens below the sibling that it overlaps. */
const MAX_ROWS_BY_SUBTREE = 250;

/** Rows for spans at their own times, with each below its parent and none behind another. */
export async function timeOrderDepths(table: SpanTable, scope: Scope, pace: Pace = unpaced): Promise<Int32Array> {
  const depth = await depthsBySubtree(table, scope, pace);
  if (!depth.includes(MAX_ROWS_BY_SUBTREE)) return depth;
  return depthsByLevel(
    table,
    upTo(table.count).filter((span) => depth[span] >= 0),
    pace,
  );
}

/** `elapsed` divides a parent's time among its children; `critical` is the time on the critical path. */
export type FlameMeasure = 'elapsed' | 'critical';

/** Work that mostly ran outside its parent would have next to no width there, so it gets a stack of its own. */
export const isDetached = (tree: CallTree, node: number): boolean => tree.inside[node] * 2 < tree.total[node];

/** Puts each frame on its parent, to the right of its earlier siblings. Parents must come first. */
export function stackFrames(parent: Int32Array, width: Float64Array, withoutEmpty = false): FlameLayout {
  const start = new Float64Array(parent.length);
  const depth = new Int32Array(parent.length).fill(-1);
  // Where the next child of each node starts, after the entry for the next root.
  const nextStart = new Float64Array(parent.length + 1);
  parent.forEach((above, node) => {
    if (withoutEmpty && width[node] === 0) return;
    depth[node] = above === NO_NODE ? 0 : depth[above] + 1;
    start[node] = nextStart[node + 1] = nextStart[above + 1];
    nextStart[above + 1] += width[node];
  });
  return { start, width, depth, parent };
}

/** Frames for a call tree. Children fit within their parent, however many of them ran at once. */
export function mergedLayout(tree: CallTree, measure: FlameMeasure): FlameLayout {
  if (measure === 'critical') return stackFrames(tree.parent, tree.criticalTotal, true);
  const { total, share } = tree;
  const parent = tree.parent.map((above, node) => (isDetached(tree, node) ? NO_NODE : above));
  const width = total.slice();
  parent.forEach((above, node) => {
    if (above !== NO_NODE) width[node] = total[above] > 0 ? (share[node] * width[above]) / total[above] : 0;
  });
  return stackFrames(parent, width);
}
