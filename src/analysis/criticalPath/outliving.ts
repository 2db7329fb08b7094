/**
 * Decides whether a span that ends after its parent was awaited further up, left running, or timed by a skewed clock.
 */
import { endOf, Flag, hasFlag, isAsync, Kind, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { isInOtherService, JITTER_SHARE, ROUNDING } from './steps';

/** A span that ends after its parent by less than this share of its duration was probably just closed late. */
const MIN_OVERHANG_SHARE = 0.05;

/** Keeps the search for ancestors linear on very deep traces. */
const MAX_LEVELS = 100;

const ANY_ERROR = Flag.Error | Flag.ErrorBelow;

function outlivesParent(table: SpanTable, span: SpanIndex): boolean {
  if (!hasFlag(table, span, Flag.OutsideParent)) return false;
  const overhang = endOf(table, span) - endOf(table, table.parent[span]);
  return overhang > Math.max(ROUNDING, table.duration[span] * MIN_OVERHANG_SHARE);
}

const wouldFitParent = ({ duration, parent }: SpanTable, span: SpanIndex): boolean =>
  duration[span] <= duration[parent[span]];

/** A server that ends after the call that got its answer, and is short enough to fit in it, has a skewed clock. */
export function isSkewedCallee(table: SpanTable, span: SpanIndex): boolean {
  const caller = table.parent[span];
  if (caller === NO_SPAN || table.kind[caller] !== Kind.Client || table.kind[span] !== Kind.Server) return false;
  const isAnswered = !hasFlag(table, caller, Flag.Error) && !hasFlag(table, caller, Flag.Anchor);
  return isAnswered && !isAsync(table, span) && wouldFitParent(table, span) && outlivesParent(table, span);
}

/** Whether the parent ended while `span` went on, with no sign that it had been waiting for it. */
export function isLeftRunning(table: SpanTable, span: SpanIndex): boolean {
  if (!outlivesParent(table, span)) return false;
  const parent = table.parent[span];
  const isRemote = isInOtherService(table, span);
  const isCallee = table.kind[parent] === Kind.Client && (isRemote || table.kind[span] === Kind.Server);
  const mayBeSkew = isRemote && wouldFitParent(table, span);
  const mayHaveTimedOut =
    hasFlag(table, parent, Flag.Error) && (!hasFlag(table, parent, Flag.ErrorBelow) || hasFlag(table, span, ANY_ERROR));
  return !isCallee && !mayBeSkew && !mayHaveTimedOut;
}

/**
 * The nearest ancestor that lasts until `span` ends. There is none if a span in between failed, and so stopped waiting.
 */
function lastingAncestor(table: SpanTable, span: SpanIndex): SpanIndex {
  // Its client has had the reply, so what the server does after that holds up nobody.
  if (table.kind[span] === Kind.Server && table.kind[table.parent[span]] === Kind.Client) return NO_SPAN;
  const earliestEnd = endOf(table, span) - Math.max(ROUNDING, table.duration[span] * JITTER_SHARE);
  for (let below = span, level = 0; level < MAX_LEVELS; below = table.parent[below], level++) {
    const above = table.parent[below];
    if (above === NO_SPAN || isAsync(table, below) || isSkewedCallee(table, below)) break;
    if (endOf(table, above) >= earliestEnd) return above;
    if (hasFlag(table, above, Flag.Error)) break;
  }
  return NO_SPAN;
}

/** The spans that outlive their parents, by the ancestor that may have waited for them instead. */
export function findOutliving(table: SpanTable): Map<SpanIndex, SpanIndex[]> {
  const byAncestor = new Map<SpanIndex, SpanIndex[]>();
  if (!(table.allFlags & Flag.OutsideParent)) return byAncestor;
  for (let span = 0; span < table.count; span++) {
    const ancestor = outlivesParent(table, span) ? lastingAncestor(table, span) : NO_SPAN;
    if (ancestor !== NO_SPAN && !byAncestor.get(ancestor)?.push(span)) byAncestor.set(ancestor, [span]);
  }
  return byAncestor;
}
