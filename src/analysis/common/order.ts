import { unpaced, type Pace } from './pacing';
import { compareNumbers, compareTexts, isNumber } from '../query/numbers';

export interface Ordering<Column extends string> {
  column: Column;
  descending: boolean;
}

// The numbers from 0 up to `count`. This file uses plain loops, since the methods of typed arrays take several times as
// long on a million entries.
export function upTo(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let at = 0; at < count; at++) numbers[at] = at;
  return numbers;
}

/** The values at some positions of a column. */
export function gather<Column extends Int32Array | Float64Array | Uint8Array>(column: Column, at: Int32Array): Column {
  const picked = new (column.constructor as new (length: number) => Column)(at.length);
  for (let place = 0; place < at.length; place++) picked[place] = column[at[place]];
  return picked;
}

/** Below this, setting up the radix sort costs more than it saves. */
const MIN_FOR_RADIX = 4096;

/**
 * `items` in the order of their keys. Ties keep their order, and NaN comes last either way. A radix sort, since a
 * comparison sort of a million rows holds the worker for a second and cannot be canceled.
 */
export async function sortedBy(
  items: Int32Array,
  keyOf: (item: number) => number,
  descending = false,
  pace: Pace = unpaced,
): Promise<Int32Array> {
  const { length } = items;
  const keys = new Float64Array(length);
  for (let at = 0; at < length; at++) {
    const key = keyOf(items[at]);
    // Adding zero turns -0 into 0.
    keys[at] = Number.isNaN(key) ? Infinity : (descending ? -key : key) + 0;
  }
  if (length >= MIN_FOR_RADIX) return radixSort(items.slice(), keys, pace);
  return gather(
    items,
    upTo(length).sort((a, b) => keys[a] - keys[b] || a - b),
  );
}

/** An item with the two halves of its key. They move together, so that each pass reads memory front to back. */
const ENTRY = 3;

async function radixSort(items: Int32Array, keys: Float64Array, pace: Pace): Promise<Int32Array> {
  const { length } = items;
  const halves = new Int32Array(keys.buffer);
  let [entries, next] = [new Int32Array(length * ENTRY), new Int32Array(length * ENTRY)];
  for (let at = 0; at < length; at++) {
    // With these bits flipped, floats order as unsigned integers do.
    const sign = halves[at * 2 + 1] >> 31;
    entries[at * ENTRY] = halves[at * 2] ^ sign;
    entries[at * ENTRY + 1] = halves[at * 2 + 1] ^ (sign | 0x80000000);
    entries[at * ENTRY + 2] = items[at];
  }
  for (let pass = 0; pass < 4; pass++) {
    if (distribute(entries, next, pass >> 1, (pass & 1) * 16)) [entries, next] = [next, entries];
    await pace(pass + 1, 4);
  }
  for (let at = 0; at < length; at++) items[at] = entries[at * ENTRY + 2];
  return items;
}

/** Orders the entries by sixteen bits of one half of their keys. False, with nothing done, if those are all equal. */
function distribute(from: Int32Array, to: Int32Array, half: number, shift: number): boolean {
  const place = new Int32Array(0x10001);
  for (let at = half; at < from.length; at += ENTRY) place[((from[at] >>> shift) & 0xffff) + 1] += ENTRY;
  if (place.includes(from.length)) return false;
  for (let digit = 0; digit < 0x10000; digit++) place[digit + 1] += place[digit];
  for (let at = 0; at < from.length; at += ENTRY) {
    const target = (place[(from[at + half] >>> shift) & 0xffff] += ENTRY) - ENTRY;
    to[target] = from[at];
    to[target + 1] = from[at + 1];
    to[target + 2] = from[at + 2];
  }
  return true;
}

/** Collation is ten times slower than plain comparison, and the sort cannot be canceled. */
const MAX_TO_COLLATE = 50_000;

/** Each text's place in order: by value if all are numbers, or else without regard to case and `a2` before `a10`. */
export function ranksOf(texts: readonly string[]): Int32Array {
  const collate = texts.length <= MAX_TO_COLLATE ? new Intl.Collator('en', { numeric: true }).compare : compareTexts;
  const compare = texts.every(isNumber) ? compareNumbers : collate;
  const ranks = new Int32Array(texts.length);
  Array.from(texts.keys())
    .sort((a, b) => compare(texts[a], texts[b]))
    .forEach((index, rank) => (ranks[index] = rank));
  return ranks;
}
