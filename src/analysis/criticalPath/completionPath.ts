/**
 * Where work goes on well after the reply, the completion path says what the whole job waited for. It follows the
 * ancestors of the span that ends last. Each holds the path until it hands over to the next, and where the next starts
 * only after it ended, as behind a queue, the time between them is a wait.
 */
import { childrenOf, endOf, Flag, hasFlag, isAsync, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds, TimeRange } from '../../trace/time';
import {
  joinsRequest,
  sectionsIn,
  sectionsOf,
  type CriticalPath,
  type PathSections,
  type Section,
} from './criticalPath';
import { isSkewedCallee } from './outliving';
import { JITTER_SHARE, latestFirst, lengthOf, operationKey, resumesPromptly, ROUNDING, type Step } from './steps';
import { PathWalk } from './walk';

/** Time in which nothing on the completion path ran. */
export interface Wait extends TimeRange {
  /** The spans on either side of it. */
  after: SpanIndex;
  before: SpanIndex;
}

/** Its sections and waits cover the whole trace, each moment once. */
export interface CompletionPath extends PathSections {
  /** In time order. */
  waits: Wait[];
  /** When the request had its reply. */
  reply: Nanoseconds;
  /** The span that ends last. */
  last: SpanIndex;
}

/**
 * This share of the trace must lie outside the request. Less is cleanup, such as flushing a log, and needs no second
 * path.
 */
const MIN_OUTSIDE_SHARE = 0.2;

/** An anchor is drawn over its descendants, but itself took no time. */
const ownEnd = (table: SpanTable, span: SpanIndex): Nanoseconds =>
  hasFlag(table, span, Flag.Anchor) ? table.start[span] : endOf(table, span);

/** The span that ends last in the index range `from` to `to`, leaving out the subtrees that `skips` picks. */
function lastToEnd(table: SpanTable, from: SpanIndex, to: SpanIndex, skips: typeof isAsync): SpanIndex {
  let last = from;
  for (let span = from + 1; span < to; span++) {
    if (skips(table, span)) span = table.subtreeEnd[span] - 1;
    else if (ownEnd(table, span) > ownEnd(table, last)) last = span;
  }
  return last;
}

/**
 * The siblings that ran in turn from `from` until `next` started, in time order. One counts if the next followed it at
 * once, or is another attempt at the same; any other just happened to run during the wait. Roots all count.
 */
function runInTurn(table: SpanTable, next: SpanIndex, from: Nanoseconds): Step[] {
  const parent = table.parent[next];
  const siblings = childrenOf(table, parent)
    .map((span): Step => ({ span, start: Math.max(table.start[span], from), end: endOf(table, span) }))
    .filter((step) => step.span !== next && lengthOf(step) > 0)
    .sort(latestFirst);
  const steps: Step[] = [];
  let following = next;
  for (const step of siblings) {
    const cursor = table.start[following];
    if (step.start >= cursor || step.end - cursor > Math.max(ROUNDING, lengthOf(step) * JITTER_SHARE)) continue;
    const isRepeat = operationKey(table, step.span) === operationKey(table, following);
    if (parent !== NO_SPAN && !isRepeat && !resumesPromptly(step, cursor - ROUNDING)) continue;
    steps.push({ ...step, end: Math.min(step.end, cursor) });
    following = step.span;
  }
  return steps.reverse();
}

export function findCompletionPath(table: SpanTable, path: CriticalPath): CompletionPath | null {
  const { request } = path;
  const reply = hasFlag(table, request, Flag.Anchor)
    ? ownEnd(table, lastToEnd(table, request, table.subtreeEnd[request], isAsync))
    : endOf(table, request);
  const isWellOutside = (time: Nanoseconds): boolean =>
    time > Math.max(ROUNDING, table.traceDuration * MIN_OUTSIDE_SHARE);
  if (!isWellOutside(table.traceDuration - reply + table.start[request])) return null;
  const last = lastToEnd(table, 0, table.count, isSkewedCallee);
  // Time before the request is other roots' work, or else only a skewed clock.
  const earlier = joinsRequest(path, 0) ? 0 : table.start[request] - table.start[0];
  if (!isWellOutside(Math.max(0, earlier) + ownEnd(table, last) - reply)) return null;

  const walk = new PathWalk(table);
  const waits: Wait[] = [];
  let cursor = 0;
  let previous = NO_SPAN;
  const follow = ({ span, start, end }: Step, handsOver: boolean): void => {
    // Before the first span there can only be a descendant with a skewed clock.
    const from = previous === NO_SPAN ? 0 : Math.max(start, cursor);
    if (from > cursor) waits.push({ start: cursor, end: from, after: previous, before: span });
    cursor = Math.max(from, end);
    previous = span;
    walk.walk({ span, start: from, end: cursor }, { handsOver });
  };
  const line: SpanIndex[] = [];
  for (let span = last; span !== NO_SPAN; span = table.parent[span]) line.push(span);
  line.reverse();
  for (const step of runInTurn(table, line[0], 0)) follow(step, false);
  line.slice(1).forEach((next, level) => {
    const [span, start, end] = [line[level], table.start[line[level]], ownEnd(table, line[level])];
    const inTurn = table.start[next] > end ? runInTurn(table, next, start).filter((step) => step.end > end) : [];
    follow({ span, start, end: Math.min(end, inTurn[0]?.start ?? table.start[next]) }, true);
    for (const step of inTurn) follow(step, false);
  });
  follow({ span: last, start: table.start[last], end: table.traceDuration }, false);
  return { ...sectionsOf(walk), waits, reply, last };
}

/** The completion path's sections in time order. Those of waits have `NO_SPAN`. */
export function listCompletion(table: SpanTable, completion: CompletionPath): Section[] {
  const waits = completion.waits.map(({ start, end }) => ({ span: NO_SPAN, start, end }));
  return [...sectionsIn(table, completion, childrenOf(table, NO_SPAN)), ...waits].sort((a, b) => a.start - b.start);
}
