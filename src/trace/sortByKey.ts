/** On a stretch this short, insertion sort does less work than merging. */
const MAX_FOR_INSERTION_SORT = 12;

function insertionSort(items: Int32Array, from: number, to: number, key: Float64Array): void {
  for (let next = from + 1; next < to; next++) {
    const item = items[next];
    let at = next;
    for (; at > from && key[items[at - 1]] > key[item]; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

/** Merges the sorted stretches before and after `middle`. */
function merge(
  items: Int32Array,
  from: number,
  middle: number,
  to: number,
  key: Float64Array,
  spare: Int32Array,
): void {
  if (key[items[middle - 1]] <= key[items[middle]]) return;
  const leftCount = middle - from;
  for (let left = 0; left < leftCount; left++) spare[left] = items[from + left];
  for (let left = 0, right = middle, at = from; left < leftCount; at++) {
    items[at] = right < to && key[items[right]] < key[spare[left]] ? items[right++] : spare[left++];
  }
}

/**
 * Sorts a stretch of `items` by `key[item]`, keeping the order of equals. The built-in sort, which calls back for each
 * comparison, takes several times as long on 100,000 siblings.
 */
export function sortByKey(items: Int32Array, from: number, to: number, key: Float64Array): void {
  let run = MAX_FOR_INSERTION_SORT;
  for (let at = from; at < to; at += run) insertionSort(items, at, Math.min(to, at + run), key);
  if (to - from <= run) return;
  const spare = new Int32Array(to - from);
  for (; run < to - from; run *= 2) {
    for (let at = from; at + run < to; at += 2 * run)
      merge(items, at, at + run, Math.min(to, at + 2 * run), key, spare);
  }
}
