import type { Trace } from '../../trace/buildTrace';
import { Flag, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';

/** What the spans of one trace are recognised by. The numbers mean the same in both traces of a comparison. */
export interface Features {
  trace: Trace;
  table: SpanTable;
  /** Its service and operation. */
  label: Int32Array;
  /** The same without the words that hold digits, so `GET /user/17` and `GET /user/42` share one. */
  family: Int32Array;
  /** A hash of the tree below it, whatever the order of siblings. */
  shape: Int32Array;
  /** A bit for each family below it. */
  below: Int32Array;
  /** The labels of the nearest earlier and later siblings that are not like it, or 0. */
  before: Int32Array;
  after: Int32Array;
}

/** Numbers keys from 1, in the order of first sight. */
export function numbering<Key>(): (key: Key) => number {
  const numbers = new Map<Key, number>();
  return (key) => numbers.get(key) ?? numbers.set(key, numbers.size + 1).size;
}

const withoutNumbers = (name: string): string => name.replace(/[\da-z]+/gi, (word) => (/\d/.test(word) ? '#' : word));

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

export function featuresOf(traces: Trace[]): Features[] {
  const [textNumber, pairNumber] = [numbering<string>(), numbering<number>()];
  const mostServices = traces.reduce((sum, { table }) => sum + table.services.length, 1);
  const serviceNumber = numbering<string>();

  return traces.map((trace) => {
    const { table } = trace;
    const { count, parent, subtreeEnd } = table;
    const services = table.services.map(serviceNumber);
    const withService = (names: number[]): Int32Array =>
      table.name.map((name, span) => pairNumber(names[name] * mostServices + services[table.service[span]]));
    const label = withService(table.names.map(textNumber));
    const family = withService(table.names.map(withoutNumbers).map(textNumber));
    const [shape, below, before, after] = Array.from({ length: 4 }, () => new Int32Array(count));
    const nextSibling = (span: SpanIndex): SpanIndex =>
      parent[subtreeEnd[span]] === parent[span] ? subtreeEnd[span] : NO_SPAN;

    for (let span = 0; span < count; span++) {
      const next = nextSibling(span);
      if (next !== NO_SPAN) before[next] = label[next] === label[span] ? before[span] : label[span];
    }
    for (let span = count - 1; span >= 0; span--) {
      const next = nextSibling(span);
      if (next !== NO_SPAN) after[span] = label[next] === label[span] ? after[next] : label[next];
      if (parent[span] === NO_SPAN) continue;
      shape[parent[span]] += mix(mix(shape[span]) + family[span]);
      below[parent[span]] |= below[span] | (1 << family[span]);
    }
    return { trace, table, label, family, shape, below, before, after };
  });
}

function countBits(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** 0 for equal amounts, towards 1 as they part. Squared, so that jitter counts for next to nothing. */
const apart = (x: number, y: number): number => (x === y ? 0 : ((x - y) / (x + y)) ** 2);

/** How unlike two spans are in what they did and how long it took: 0 for twins, about 1 at most. */
export function unlikeness(a: Features, x: SpanIndex, b: Features, y: SpanIndex): number {
  let cost = 0.4 * apart(a.table.duration[x], b.table.duration[y]);
  if ((a.table.flags[x] ^ b.table.flags[y]) & Flag.Error) cost += 0.05;
  if (a.shape[x] === b.shape[y]) return cost;
  const unshared = countBits(a.below[x] ^ b.below[y]) / countBits(a.below[x] | b.below[y]);
  return cost + 0.1 + 0.35 * unshared + 0.1 * apart(a.table.subtreeEnd[x] - x, b.table.subtreeEnd[y] - y);
}
