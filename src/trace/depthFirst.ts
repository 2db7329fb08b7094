import { sortByKey } from './sortByKey';

/** Lists the nodes of a forest (`parent` is -1 for a root) depth first, with siblings in order of `start`. */
export function depthFirstOrder(parent: Int32Array, start: Float64Array): Int32Array {
  const count = parent.length;
  // Family 0 is the roots, and family `node + 1` the children of `node`.
  const familyStart = new Int32Array(count + 3);
  for (let node = 0; node < count; node++) familyStart[parent[node] + 3]++;
  for (let family = 1; family < familyStart.length; family++) familyStart[family] += familyStart[family - 1];
  const children = new Int32Array(count);
  for (let node = 0; node < count; node++) children[familyStart[parent[node] + 2]++] = node;

  const order = new Int32Array(count);
  const pending = new Int32Array(count);
  let pendingCount = 0;
  for (let placed = 0, family = 0; placed < count; placed++) {
    const from = familyStart[family];
    const to = familyStart[family + 1];
    if (to - from > 1) sortByKey(children, from, to, start);
    for (let at = to - 1; at >= from; at--) pending[pendingCount++] = children[at];
    order[placed] = pending[--pendingCount];
    family = order[placed] + 1;
  }
  return order;
}
