import { endOf, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { unlikeness, type Features } from './features';
import { alignInOrder, CLOSE_FIT, UNPAIRED } from './inOrder';
import { findDistinguishingAttribute, type AttributeValues } from './distinguishingAttribute';

/** Some spans of each trace, in start order. */
export type Lists = [SpanIndex[], SpanIndex[]];

/** 0 for the first trace and 1 for the second. */
export type Side = 0 | 1;

type KeyOf = (span: SpanIndex, side: Side) => unknown;

/**
 * Decoding attributes is the costly part, so this is the budget for a comparison. Shallow spans use it first, and the
 * rest are paired by shape and duration alone.
 */
const MAX_SPANS_DECODED = 10_000;

/** Whether about half of the spans overlap the one before. An overlap under a tenth of the shorter span is jitter. */
function isParallel(table: SpanTable, spans: SpanIndex[]): boolean {
  let overlaps = 0;
  for (let at = 1; at < spans.length; at++) {
    const shorter = Math.min(table.duration[spans[at - 1]], table.duration[spans[at]]);
    if (endOf(table, spans[at - 1]) - table.start[spans[at]] > shorter / 10) overlaps++;
  }
  return 2 * overlaps >= spans.length;
}

/** The pairs found so far, and the ways to find more among siblings. */
export class Pairing {
  /** For each span of each side, its partner or `NO_SPAN`. */
  readonly partners: Int32Array[];
  /** The first trace's paired spans, in the order in which they were paired. */
  readonly paired: SpanIndex[] = [];
  private decodable = MAX_SPANS_DECODED;

  constructor(readonly sides: Features[]) {
    this.partners = sides.map(({ table }) => new Int32Array(table.count).fill(NO_SPAN));
  }

  pair(x: SpanIndex, y: SpanIndex): void {
    this.partners[0][x] = y;
    this.partners[1][y] = x;
    this.paired.push(x);
  }

  unpaired(lists: Lists): Lists {
    return lists.map((spans, side) => spans.filter((span) => this.partners[side][span] === NO_SPAN)) as Lists;
  }

  /** Pairs what it can of the spans that have the same `label` or `family`. */
  pairBy(feature: 'label' | 'family', lists: Lists): void {
    for (const like of this.classes(lists, (span, side) => this.sides[side][feature][span])) this.pairLikeCalls(like);
  }

  /** Groups the unpaired spans by key, keeping the groups that both sides have. Spans without a key are left out. */
  private classes(lists: Lists, keyOf: KeyOf): Lists[] {
    const classes = new Map<unknown, Lists>();
    for (const side of [0, 1] as const) {
      for (const span of lists[side]) {
        const key = this.partners[side][span] === NO_SPAN ? keyOf(span, side) : undefined;
        if (side === 0 && key !== undefined && !classes.has(key)) classes.set(key, [[], []]);
        classes.get(key)?.[side].push(span);
      }
    }
    return [...classes.values()].filter(([, ys]) => ys.length > 0);
  }

  private pairLikeCalls(lists: Lists): void {
    const [xs, ys] = lists;
    if (xs.length === 1 && ys.length === 1) return this.pair(xs[0], ys[0]);
    const [a, b] = this.sides;
    let values: AttributeValues | undefined;
    if (xs.length + ys.length <= this.decodable) {
      this.decodable -= xs.length + ys.length;
      values = findDistinguishingAttribute([a.trace, b.trace], lists);
    }
    const valueOf: KeyOf = (span, side) => values?.[side].get(span);
    if (isParallel(a.table, xs) || isParallel(b.table, ys)) this.pairParallel(lists, values && valueOf);
    else this.pairSequential(lists, values && valueOf);
  }

  /** The order in which parallel calls start is chance, so it counts last. */
  private pairParallel(lists: Lists, valueOf: KeyOf | undefined): void {
    const [a, b] = this.sides;
    const cost = (x: SpanIndex, y: SpanIndex): number => unlikeness(a, x, b, y);
    const pairAll = (like: Lists): void => {
      this.pairInOrder(like, cost, { maxCost: CLOSE_FIT });
      const byDuration = this.unpaired(like).map((spans, side) => {
        const { duration } = this.sides[side].table;
        return spans.sort((x, y) => duration[x] - duration[y]);
      });
      this.pairInOrder(byDuration as Lists, cost);
    };
    const pairByShape = (like: Lists): void => {
      this.classes(like, (span, side) => this.sides[side].shape[span]).forEach(pairAll);
      pairAll(this.unpaired(like));
    };
    if (valueOf) this.classes(lists, valueOf).forEach(pairByShape);
    pairByShape(lists);
  }

  /** Calls made one after another keep their order, unless an attribute names each of them. */
  private pairSequential(lists: Lists, valueOf: KeyOf | undefined): void {
    const [a, b] = this.sides;
    const cost = (x: SpanIndex, y: SpanIndex): number =>
      // Another attribute value outweighs any difference in duration (0.4 at most). Other neighbors, at 0.06 each, only
      // decide between calls that are otherwise close.
      unlikeness(a, x, b, y) +
      (a.before[x] === b.before[y] ? 0 : 0.06) +
      (a.after[x] === b.after[y] ? 0 : 0.06) +
      (valueOf?.(x, 0) === valueOf?.(y, 1) ? 0 : 0.6);
    const named = valueOf ? this.classes(lists, valueOf).filter(([xs, ys]) => xs.length + ys.length === 2) : [];
    if (!valueOf || 2 * named.length < Math.min(lists[0].length, lists[1].length)) {
      return this.pairInOrder(lists, cost, { mayDrop: true });
    }

    for (const [[x], [y]] of named) this.pair(x, y);
    for (const like of this.classes(lists, valueOf)) this.pairInOrder(like, cost);
    // Leftover spans that come after the same pair on both sides took each other's place.
    const follows = lists.map((spans, side) => {
      let last = NO_SPAN;
      const entries = spans.map((span): [SpanIndex, SpanIndex] => {
        if (this.partners[side][span] !== NO_SPAN) last = side === 0 ? span : this.partners[1][span];
        return [span, last];
      });
      return new Map(entries);
    });
    for (const like of this.classes(lists, (span, side) => follows[side].get(span))) this.pairInOrder(like, cost);
  }

  private pairInOrder(
    [xs, ys]: Lists,
    cost: (x: SpanIndex, y: SpanIndex) => number,
    { mayDrop = false, maxCost = Infinity } = {},
  ): void {
    if (xs.length === 0 || ys.length === 0) return;
    alignInOrder(xs.length, ys.length, (i, j) => cost(xs[i], ys[j]), mayDrop).forEach((j, i) => {
      if (j !== UNPAIRED && cost(xs[i], ys[j]) <= maxCost) this.pair(xs[i], ys[j]);
    });
  }
}
