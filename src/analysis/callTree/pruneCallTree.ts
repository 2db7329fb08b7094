import { sortedBy, upTo } from '../common/order';
import { unpaced, type Pace } from '../common/pacing';
import { NO_NODE } from './callPathTree';

/** The part of a call tree that is drawn. A place is a position in `nodes`. */
export interface PrunedTree {
  /** Ascending. Each one's parent is among them. */
  nodes: Int32Array;
  /** For each node of the tree its place, or else that of its nearest drawn ancestor, or else `NO_NODE`. */
  placeOf: Int32Array;
  /** For each place, how many nodes that are not drawn it stands for. */
  hidden: Int32Array;
}

/** Keeps the `most` nodes that take the most time, or lead to one that does. */
export async function pruneCallTree(
  tree: { parent: ArrayLike<number>; total: Float64Array },
  most: number,
  pace: Pace = unpaced,
): Promise<PrunedTree> {
  const { parent } = tree;
  const count = parent.length;
  const weight = tree.total.slice();
  for (let node = count - 1; node >= 0; node--) {
    if (parent[node] !== NO_NODE) weight[parent[node]] = Math.max(weight[parent[node]], weight[node]);
  }
  // A parent weighs at least as much as its child and wins a tie, so it is never left out before it.
  const nodes = (await sortedBy(upTo(count), (node) => weight[node], true, pace)).slice(0, most).sort();
  const placeOf = new Int32Array(count).fill(NO_NODE);
  nodes.forEach((node, place) => (placeOf[node] = place));
  const hidden = new Int32Array(nodes.length);
  for (let node = 0; node < count; node++) {
    if (placeOf[node] !== NO_NODE || parent[node] === NO_NODE) continue;
    placeOf[node] = placeOf[parent[node]];
    if (placeOf[node] !== NO_NODE) hidden[placeOf[node]]++;
  }
  return { nodes, placeOf, hidden };
}
