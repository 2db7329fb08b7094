import { int32s } from './columns';
import { sortByKey } from './sortByKey';

/** Linked lists of siblings, from the last that arrived to the first. An entry is a node plus one, so 0 ends a list. */
interface SiblingLists {
  /** Entry 0 is for the roots, and entry `node + 1` for the children of `node`. */
  lastChild: Int32Array;
  earlierSibling: Int32Array;
}

function familiesOf(parent: Int32Array): SiblingLists {
  const families = { lastChild: int32s(parent.length + 1), earlierSibling: int32s(parent.length) };
  const { lastChild, earlierSibling } = families;
  for (let node = 0; node < parent.length; node++) {
    earlierSibling[node] = lastChild[parent[node] + 1];
    lastChild[parent[node] + 1] = node + 1;
  }
  return families;
}

/**
 * Lists the nodes of a forest (`parent` is -1 for a root) depth first, with siblings in order of `start`. Null if a cycle
 * keeps some of them from a root.
 */
export function depthFirstOrder(parent: Int32Array, start: Float64Array): Int32Array | null {
  const count = parent.length;
  const { lastChild, earlierSibling } = familiesOf(parent);
  // The result fills from the front. Its back, from `top` on, serves as the stack of nodes still to be placed.
  const order = int32s(count);
  let top = count;
  for (let placed = 0, family = 0; placed < count; placed++) {
    const before = top;
    for (let entry = lastChild[family]; entry !== 0; entry = earlierSibling[entry - 1]) order[--top] = entry - 1;
    if (top === count) return null;
    if (before - top > 1) sortByKey(order, top, before, start);
    family = (order[placed] = order[top++]) + 1;
  }
  return order;
}
