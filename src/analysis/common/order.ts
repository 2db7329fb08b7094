import { unpaced, type Pace } from './pacing';
import { compareNumbers, compareTexts, isNumber } from '../query/numbers';

export interface Ordering<Column extends string> {
  column: Column;
  descending: boolean;
}

export const upTo = (count: number): Int32Array => new Int32Array(count).map((_, index) => index);

/** Below this, setting up the radix sort costs more than it saves. */
const LEAST_FOR_RADIX = 4096;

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
  const order =
    length < LEAST_FOR_RADIX ? upTo(length).sort((a, b) => keys[a] - keys[b] || a - b) : await radixOrder(keys, pace);
  return order.map((at) => items[at]);
}

async function radixOrder(keys: Float64Array, pace: Pace): Promise<Int32Array> {
  const { length } = keys;
  // Four digits a key, lowest first. With these bits flipped, floats order as unsigned integers do.
  const digits = new Uint16Array(keys.buffer);
  for (let at = 0; at < digits.length; at += 4) {
    if (digits[at + 3] < 0x8000) digits[at + 3] ^= 0x8000;
    else for (let digit = at; digit < at + 4; digit++) digits[digit] ^= 0xffff;
  }
  let order = upTo(length);
  let next: Int32Array = new Int32Array(length);
  for (let pass = 0; pass < 4; pass++) {
    const place = new Int32Array(0x10001);
    for (let at = 0; at < length; at++) place[digits[at * 4 + pass] + 1]++;
    for (let digit = 0; digit < 0x10000; digit++) place[digit + 1] += place[digit];
    for (let at = 0; at < length; at++) next[place[digits[order[at] * 4 + pass]]++] = order[at];
    [order, next] = [next, order];
    await pace(pass + 1, 4);
  }
  return order;
}

/** Collation is ten times slower than plain comparison, and the sort cannot be canceled. */
const MOST_TO_COLLATE = 50_000;

/** Each text's place in order: by value if all are numbers, or else without regard to case and `a2` before `a10`. */
export function ranksOf(texts: readonly string[]): Int32Array {
  const collate = texts.length <= MOST_TO_COLLATE ? new Intl.Collator('en', { numeric: true }).compare : compareTexts;
  const compare = texts.every(isNumber) ? compareNumbers : collate;
  const ranks = new Int32Array(texts.length);
  Array.from(texts.keys())
    .sort((a, b) => compare(texts[a], texts[b]))
    .forEach((index, rank) => (ranks[index] = rank));
  return ranks;
}
