import { logChance } from '../cohort/fisher';
import { groupBy, lastAtMost } from '../common/lists';
import { bothSides, SIDES, type Side, type Sides } from './report';

function sum<Item>(items: readonly Item[], valueOf: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += valueOf(item);
  return total;
}

function sortedValues<Item>(items: readonly Item[], valueOf: (item: Item) => number): Float64Array {
  const values = new Float64Array(items.length);
  for (let at = 0; at < items.length; at++) values[at] = valueOf(items[at]);
  return values.sort();
}

/** Most operations are in one kind of request only. */
const byKind = <Item extends { kind: number }>(items: readonly Item[]): Item[][] =>
  items.length > 0 && items.every(({ kind }) => kind === items[0].kind)
    ? [items.slice()]
    : groupBy(items, ({ kind }) => kind);

/**
 * The log of the chance that a normal variable is `z` or more deviations from its mean, as `exp(-z²/2) / (z√(π/2))`.
 * That is near enough from 2 up.
 */
const logTail = (z: number): number => Math.min(0, (-z * z) / 2 - Math.log(Math.max(1, Math.abs(z) * 1.2533)));

/**
 * Two sides, stratified by kind of request. Only the kinds that both have count, and each has the same weight on both,
 * so a change in the mix of requests moves no number. With one kind, the statistics are the ordinary ones.
 *
 * The tests return a surprise: -log10 of the p-value, so 3 means a chance of one in a thousand.
 */
export class Matched<Item extends { kind: number }> {
  readonly items: Sides<Item[]>;
  private readonly kinds: (Sides<Item[]> & { weight: number })[];
  private readonly weight: number;

  constructor(sides: Sides<readonly Item[]>) {
    const before = new Map(byKind(sides.before).map((items) => [items[0].kind, items]));
    this.kinds = byKind(sides.after).flatMap((after) => {
      const like = before.get(after[0].kind);
      // The usual weight for a difference of two means: a kind counts for as much as its smaller side allows.
      return like ? { before: like, after, weight: (like.length * after.length) / (like.length + after.length) } : [];
    });
    this.items = bothSides((side) => new Array<Item>().concat(...this.kinds.map((kind) => kind[side])));
    this.weight = sum(this.kinds, ({ weight }) => weight);
  }

  /** The number of items on the smaller side. */
  get size(): number {
    return Math.min(this.items.before.length, this.items.after.length);
  }

  byKind(): Matched<Item>[] {
    return this.kinds.map((kind) => new Matched(kind));
  }

  mean(valueOf: (item: Item) => number): Sides<number> {
    const total = (side: Side): number =>
      sum(this.kinds, (kind) => (kind.weight * sum(kind[side], valueOf)) / kind[side].length);
    return bothSides((side) => (this.weight > 0 ? total(side) / this.weight : 0));
  }

  /** Gives the value that a share of each side is at or below. Neither side may be empty. */
  quantiles(valueOf: (item: Item) => number): (share: number) => Sides<number> {
    const sorted = (items: Item[]): Float64Array => sortedValues(items, valueOf);
    const sides = bothSides((side) => {
      const kinds = this.kinds.map((kind) => ({ values: sorted(kind[side]), weight: kind.weight / kind[side].length }));
      return { kinds, all: kinds.length === 1 ? kinds[0].values : sorted(this.items[side]) };
    });
    return (share) =>
      bothSides((side) => {
        const { kinds, all } = sides[side];
        // The factor keeps a rounding error from passing over an exact half.
        const wanted = share * this.weight * (1 - 1e-9);
        let [low, high] = [0, all.length - 1];
        while (low < high) {
          const middle = (low + high) >> 1;
          const reached = sum(kinds, ({ values, weight }) => (lastAtMost(values, all[middle]) + 1) * weight);
          if (reached < wanted) low = middle + 1;
          else high = middle;
        }
        return all[low];
      });
  }

  /** Student's t-test within the kinds. `minSpread` keeps a few values that happen to agree from proving too much. */
  shiftSurprise(valueOf: (item: Item) => number, minSpread: number): number {
    let [squares, freedom] = [0, 0];
    for (const kind of this.kinds) {
      for (const side of SIDES) {
        const values = kind[side].map(valueOf);
        const mean = sum(values, (value) => value) / values.length;
        squares += sum(values, (value) => (value - mean) ** 2);
        freedom += values.length - 1;
      }
    }
    if (freedom === 0) return 0;
    const { before, after } = this.mean(valueOf);
    const tSquared = ((after - before) ** 2 * this.weight) / Math.max(squares / freedom, minSpread ** 2);
    // Wallace's approximation of t by a normal variable.
    return -logTail(Math.sqrt((freedom - 0.5) * Math.log1p(tSquared / freedom))) / Math.LN10;
  }

  /**
   * Tests whether `holds` is true more often on one side. The Mantel-Haenszel test allows for the kinds but overrates
   * small counts, and Fisher's exact test does the reverse, so the lower surprise counts.
   */
  shareSurprise(holds: (item: Item) => boolean): number {
    const hits = { before: 0, after: 0 };
    let [excess, variance] = [0, 0];
    for (const kind of this.kinds) {
      const { before, after } = bothSides((side) => sum(kind[side], (item) => Number(holds(item))));
      const total = kind.before.length + kind.after.length;
      const share = (before + after) / total;
      excess += after - share * kind.after.length;
      variance += (kind.weight * share * (1 - share) * total) / (total - 1);
      hits.before += before;
      hits.after += after;
    }
    if (variance === 0) return 0;
    const [more, fewer]: Side[] = excess > 0 ? ['after', 'before'] : ['before', 'after'];
    const exact = logChance(hits[more], this.items[more].length, hits[fewer], this.items[fewer].length);
    return -Math.max(exact, logTail(excess / Math.sqrt(variance))) / Math.LN10;
  }
}
