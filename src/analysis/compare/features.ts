import type { Trace } from '../../trace/buildTrace';
import { Flag, NO_SPAN, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';

/** What the spans of one trace are recognized by. The numbers mean the same in both traces of a comparison. */
export interface Features {
  trace: Trace;
  table: SpanTable;
  /**
   * A span's service and operation, which `splitLabelsByCall` refines. Only `rootAliases` lets two services share
   * labels.
   */
  label: Int32Array;
  /**
   * The label without the words that hold digits, so `GET /user/17` and `GET /user/42` share a family. All services
   * that only one trace has count as one service here.
   */
  family: Int32Array;
  /** A hash of the tree below a span, whatever the order of siblings. */
  shape: Int32Array;
  /** The families below a span, as a set of 32 bits in which families may collide. */
  below: Int32Array;
  /** The families of a span's nearest earlier and later siblings of another family, or 0. */
  before: Int32Array;
  after: Int32Array;
}

/** Numbers keys from 1, in the order of first sight. */
function numbering<Key>(): (key: Key) => number {
  const numbers = new Map<Key, number>();
  return (key) => numbers.get(key) ?? numbers.set(key, numbers.size + 1).size;
}

const withoutNumbers = (name: string): string => name.replace(/[\da-z]+/gi, (word) => (/\d/.test(word) ? '#' : word));

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Where each root is in a service that the other trace lacks, as with a canary, the two are one service renamed. */
function rootAliases(tables: SpanTable[], services: Set<string>[]): string[] {
  const ofRoots = tables.map((table) => serviceOf(table, table.mainRoot));
  return ofRoots.some((service, side) => services[1 - side].has(service)) ? [] : ofRoots;
}

export function featuresOf(traces: Trace[]): Features[] {
  const tables = traces.map(({ table }) => table);
  const [textNumber, serviceNumber, pairNumber] = [numbering<string>(), numbering<string>(), numbering<number>()];
  const serviceSets = tables.map(({ services }) => new Set(services));
  const maxServices = serviceSets[0].size + serviceSets[1].size + 1;
  const aliases = rootAliases(tables, serviceSets);

  return traces.map((trace, side) => {
    const { table } = trace;
    const { count, parent, subtreeEnd } = table;
    const alias: string | undefined = aliases[side];
    const combine = (names: string[], isNameless: (service: string) => boolean): Int32Array => {
      const ofName = names.map(textNumber);
      const ofService = table.services.map((service) => (isNameless(service) ? 0 : serviceNumber(service)));
      return table.name.map((name, span) => pairNumber(ofName[name] * maxServices + ofService[table.service[span]]));
    };
    // Such as `invoke_agent planner` in the service `planner`.
    const names = alias
      ? table.names.map((name) => name.replace(/\S+/g, (word) => (word === alias ? '#' : word)))
      : table.names;
    const label = combine(names, (service) => service === alias);
    const family = combine(names.map(withoutNumbers), (service) => !serviceSets[1 - side].has(service));
    const [shape, below, before, after] = Array.from({ length: 4 }, () => new Int32Array(count));
    const nextSibling = (span: SpanIndex): SpanIndex =>
      parent[subtreeEnd[span]] === parent[span] ? subtreeEnd[span] : NO_SPAN;

    for (let span = 0; span < count; span++) {
      const next = nextSibling(span);
      if (next !== NO_SPAN) before[next] = family[next] === family[span] ? before[span] : family[span];
    }
    for (let span = count - 1; span >= 0; span--) {
      const next = nextSibling(span);
      if (next !== NO_SPAN) after[span] = family[next] === family[span] ? after[next] : family[next];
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

/**
 * The cost of pairing two spans: 0 for identical ones, and 1 at most.
 *
 * The weights are judgments. What a span called (up to 0.55) counts for more than its duration (up to 0.4), because a
 * change in duration is what a comparison is looking for. Of the 0.55, 0.1 is for any difference in the subtrees, so
 * that an equal subtree beats ordinary jitter; 0.35 is for the kinds of call that only one makes; and 0.1 is for their
 * sizes. A failure counts least (0.05), since the same call may well fail in one trace only.
 */
export function unlikeness(a: Features, x: SpanIndex, b: Features, y: SpanIndex): number {
  let cost = 0.4 * apart(a.table.duration[x], b.table.duration[y]);
  if ((a.table.flags[x] ^ b.table.flags[y]) & Flag.Error) cost += 0.05;
  if (a.shape[x] === b.shape[y]) return cost;
  const unshared = countBits(a.below[x] ^ b.below[y]) / countBits(a.below[x] | b.below[y]);
  return cost + 0.1 + 0.35 * unshared + 0.1 * apart(a.table.subtreeEnd[x] - x, b.table.subtreeEnd[y] - y);
}
