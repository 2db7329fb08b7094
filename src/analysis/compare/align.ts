/**
 * Pairs each span of one trace with the span of another that did the same job. It works from the roots down: once two
 * spans are a pair, their children are matched, by the first of these rules that applies.
 *
 * 1. The same label, which is service, operation and call (`features.ts`). Where several siblings share a label, as in
 *    a loop, `pairing.ts` decides which is which, by an identifying attribute, order, subtree and duration.
 * 2. The same family, which is the label without words that hold digits.
 * 3. One sibling is left on each side, and the two make mostly the same calls: it was renamed.
 * 4. The same label a few levels down, under a wrapper such as a proxy that only one trace has.
 *
 *     A                    B
 *     GET /cart            GET /cart
 *       load user 17         load user 42      rule 2
 *       SELECT items         SELECT items      rule 1
 *                            proxy             unpaired, so added
 *       GET /price             GET /price      rule 4
 *
 * `compareTraces.ts` then merges the two trees into one (`pairRows.ts`) and says where the time went (`causes.ts`).
 */
import type { Trace } from '../../trace/buildTrace';
import {
  childrenOf,
  hasChildren,
  labelOf,
  NO_SPAN,
  serviceOf,
  type SpanIndex,
  type SpanTable,
} from '../../trace/table';
import type { Pace } from '../common/pacing';
import { splitLabelsByCall } from './callLabels';
import { featuresOf, type Features } from './features';
import { Pairing, type Lists, type Side } from './pairing';

/** One trace of a comparison, with each span's partner in the other, or `NO_SPAN`. */
export interface Aligned extends Features {
  partner: Int32Array;
}

/** A proxy adds two or three spans in a chain, so this allows for two proxies. */
const MAX_WRAPPER_LEVELS = 6;

/** A subtree of fewer spans is too common to be recognized under another name. */
const MIN_TO_RECOGNIZE = 4;

const PAIRS_BETWEEN_PAUSES = 1024;

const listsFrom = (side: Side, own: SpanIndex[], other: SpanIndex[]): Lists => (side ? [other, own] : [own, other]);

/** The children of `span`, or of the chain of only children below it, if most of them have a wanted label. */
function wrappedBy({ table, label }: Features, span: SpanIndex, wanted: Set<number>): SpanIndex[] {
  for (let level = 0; level < MAX_WRAPPER_LEVELS; level++) {
    const children = childrenOf(table, span + level);
    if (2 * children.filter((child) => wanted.has(label[child])).length > children.length) return children;
    if (children.length !== 1) break;
  }
  return [];
}

/** Pairs siblings with spans that the other trace has further down, under a new proxy or middleware. */
function pairThroughWrappers(pairing: Pairing, siblings: Lists): void {
  const { sides, partners } = pairing;
  const wrappers = [new Set<SpanIndex>(), new Set<SpanIndex>()];
  for (const side of [0, 1] as const) {
    const left = pairing.unpaired(siblings);
    // A wrapper stays unpaired, or each of two spans could end up inside the other.
    const others = left[1 - side].filter((span) => !wrappers[1 - side].has(span));
    const wanted = new Set(others.map((span) => sides[1 - side].label[span]));
    const inside = left[side].map((span) => wrappedBy(sides[side], span, wanted));
    pairing.pairBy('label', listsFrom(side, inside.flat(), others));
    inside.forEach((spans, at) => {
      if (spans.some((span) => partners[side][span] !== NO_SPAN)) wrappers[side].add(left[side][at]);
    });
  }
}

/** Pairs the one sibling left on each side, if they are of one service and mostly make the same calls. */
function pairRenamed(pairing: Pairing, siblings: Lists): void {
  const left = pairing.unpaired(siblings);
  if (left.some((spans) => spans.length !== 1)) return;
  const [a, b] = pairing.sides.map(({ table, label }, side) => {
    const [span] = left[side];
    const children = childrenOf(table, span);
    return {
      service: serviceOf(table, span),
      calls: new Set(children.map((child) => label[child])),
      size: table.subtreeEnd[span] - span,
    };
  });
  const shared = [...a.calls].filter((label) => b.calls.has(label)).length;
  const isAlike = a.service === b.service && 2 * shared > Math.max(a.calls.size, b.calls.size);
  if (isAlike && Math.min(a.size, b.size) >= MIN_TO_RECOGNIZE) pairing.pair(left[0][0], left[1][0]);
}

function pairSiblings(pairing: Pairing, siblings: Lists): void {
  const bothHaveMore = (): boolean =>
    siblings.every((spans, side) => spans.some((span) => pairing.partners[side][span] === NO_SPAN));
  pairing.pairBy('label', siblings);
  if (!bothHaveMore()) return;
  // Spans left over from a label that both sides have were really added or removed, so they get no second chance.
  const labels = siblings.map((spans, side) => new Set(spans.map((span) => pairing.sides[side].label[span])));
  const unmet = siblings.map((spans, side) =>
    spans.filter((span) => !labels[1 - side].has(pairing.sides[side].label[span])),
  );
  pairing.pairBy('family', unmet as Lists);
  pairRenamed(pairing, unmet as Lists);
  if (bothHaveMore()) pairThroughWrappers(pairing, siblings);
}

/**
 * If nothing under the main roots is paired yet, looks for one root inside the other trace, or else pairs the roots.
 */
function pairMainRoots(pairing: Pairing): void {
  const { sides, partners } = pairing;
  const roots = sides.map(({ table }) => table.mainRoot);
  const isUntouched = ({ table }: Features, side: number): boolean =>
    partners[side].subarray(roots[side], table.subtreeEnd[roots[side]]).every((partner) => partner === NO_SPAN);
  if (!sides.every(isUntouched)) return;
  for (const side of [0, 1] as const) {
    const { table, label } = sides[side];
    const wanted = sides[1 - side].label[roots[1 - side]];
    let longest = NO_SPAN;
    for (let span = roots[side]; span < table.subtreeEnd[roots[side]]; span++) {
      if (label[span] === wanted && !(table.duration[longest] >= table.duration[span])) longest = span;
    }
    if (longest !== NO_SPAN) return side === 0 ? pairing.pair(longest, roots[1]) : pairing.pair(roots[0], longest);
  }
  pairing.pair(roots[0], roots[1]);
}

/** An arbitrary but fixed order of two traces, so that the result does not depend on which was named first. */
function comesFirst(a: SpanTable, b: SpanTable): boolean {
  if (a.count !== b.count) return a.count < b.count;
  if (a.traceId !== b.traceId) return a.traceId < b.traceId;
  for (const column of ['duration', 'start', 'parent', 'flags'] as const) {
    const at = a[column].findIndex((value, span) => value !== b[column][span]);
    if (at >= 0) return a[column][at] < b[column][at];
  }
  const at = a.name.findIndex((_, span) => labelOf(a, span) !== labelOf(b, span));
  return at < 0 || labelOf(a, at) < labelOf(b, at);
}

/**
 * Pairs the spans of two traces from the roots down. The parents of a pair are a pair too, except that one of them may
 * be an unpaired span in between. Swapping the traces gives the same pairs.
 */
export async function alignTraces(a: Trace, b: Trace, pace: Pace): Promise<[Aligned, Aligned]> {
  const inOrder = comesFirst(a.table, b.table);
  const pairing = new Pairing(featuresOf(inOrder ? [a, b] : [b, a]));
  const { sides, partners, paired } = pairing;
  const [first, second] = sides;
  await splitLabelsByCall(sides, () => pace(0, first.table.count));
  pairSiblings(pairing, [childrenOf(first.table, NO_SPAN), childrenOf(second.table, NO_SPAN)]);
  pairMainRoots(pairing);
  // The list grows as it is read.
  for (let at = 0; at < paired.length; at++) {
    if (at % PAIRS_BETWEEN_PAUSES === 0) await pace(at, first.table.count);
    const [x, y] = [paired[at], partners[0][paired[at]]];
    if (!hasChildren(first.table, x) || !hasChildren(second.table, y)) continue;
    const [xs, ys] = [childrenOf(first.table, x), childrenOf(second.table, y)];
    if (xs.length + ys.length === 2 && first.label[xs[0]] === second.label[ys[0]]) pairing.pair(xs[0], ys[0]);
    else pairSiblings(pairing, [xs, ys]);
  }
  const [one, other] = sides.map((side, at): Aligned => ({ ...side, partner: partners[at] }));
  return inOrder ? [one, other] : [other, one];
}
