import { childrenOf, endOf, Flag, hasChildren, hasFlag, type SpanIndex, type SpanTable } from '../../trace/table';
import { MICROSECOND, type Nanoseconds, type TimeRange } from '../../trace/time';
import { groupBy, lastAtMost } from '../common/lists';
import {
  chainOf,
  isKnownWork,
  isLeafLike,
  isOutgoing,
  JITTER_SHARE,
  lengthOf,
  MAX_RESUME_SHARE,
  operationKey,
  totalLength,
  type Guess,
  type Step,
} from './steps';

/** A waiter wakes within this share of its duration after the work ends. One that goes on longer has work to do. */
export const MAX_WAKE_SHARE = 0.05;

/** Work that fills less of a span than this leaves too much of it unexplained. */
export const MIN_FILL_SHARE = 0.5;

/** A model's or a tool's span is work in itself, unless other work all but coincides with it, as when two tracers record one run. */
export const MIN_TWIN_SHARE = 0.95;

/** Timers keep their period to within this share, even on a busy machine. */
const PERIOD_TOLERANCE = 0.1;
const MIN_TICKS = 2;

/** Events cut some polls short, so only this share of a run must be whole periods. */
const MIN_TICKING_SHARE = 0.6;

/** One span, or a run of like ones in time order, that may only have been waiting. */
interface Waiter extends TimeRange {
  steps: Step[];
  reason: Guess['reason'];
  /** How long after the work it may end. */
  wake: Nanoseconds;
}

function waiterOf(steps: Step[]): Waiter {
  const [{ start }, { end }] = [steps[0], steps.at(-1)!];
  return { start, end, steps, reason: steps.length > 1 ? 'polls' : 'listener', wake: (end - start) * MAX_WAKE_SHARE };
}

const isSerial = (steps: Step[]): boolean =>
  steps.every((step, at) => at === 0 || steps[at - 1].end - step.start <= lengthOf(steps[at - 1]) * JITTER_SHARE);

/** The runs of steps of one operation that never overlap. */
function runsIn(table: SpanTable, steps: readonly Step[]): Step[][] {
  return groupBy(steps, ({ span }) => operationKey(table, span))
    .filter((run) => run.length > 1)
    .map((run) => run.sort((a, b) => a.start - b.start))
    .filter(isSerial);
}

/** The time from one start to the next that most of a run keeps, or 0 if it keeps none. */
function periodOf(run: Step[]): Nanoseconds {
  const periods = run.slice(1).map((step, at) => step.start - run[at].start);
  const whole = run.at(-1)!.start - run[0].start;
  let passed = 0;
  const usual = periods.sort((a, b) => a - b).find((period) => (passed += period) * 2 >= whole)!;
  const ticks = periods.filter((period) => Math.abs(period - usual) <= usual * PERIOD_TOLERANCE).length;
  return ticks >= MIN_TICKS && ticks * usual >= whole * MIN_TICKING_SHARE ? usual : 0;
}

/**
 * The runs that tick like a timer. A loop of like calls is as regular, so calls count only if they sleep in between,
 * or if the last returns early, as a long poll does when its event comes.
 */
export function findPolls(table: SpanTable, steps: readonly Step[]): Waiter[] {
  return runsIn(table, steps).flatMap((run) => {
    const period = periodOf(run);
    if (period === 0) return [];
    const polls = waiterOf(run);
    const last = lengthOf(run.at(-1)!);
    if (totalLength(run) * 2 < lengthOf(polls)) return { ...polls, wake: Math.max(polls.wake, period + last) };
    const doesWork = run.some(({ span }) => isKnownWork(table, span) || !isLeafLike(table, span));
    return doesWork && run.some((step) => step !== run.at(-1) && last > lengthOf(step) * (1 - PERIOD_TOLERANCE))
      ? []
      : polls;
  });
}

/** Whether nothing shows that a span did any work: it is no call, and its children are few or only poll. */
export function isIdle(table: SpanTable, span: SpanIndex): boolean {
  if (isKnownWork(table, span)) return false;
  if (isLeafLike(table, span)) return true;
  const children = childrenOf(table, span);
  if (children.length <= MIN_TICKS) return false;
  const steps = children.map((child) => ({ span: child, start: table.start[child], end: endOf(table, child) }));
  return findPolls(table, steps).some((polls) => totalLength(polls.steps) >= totalLength(steps) * (1 - MAX_WAKE_SHARE));
}

export const isAgentLeaf = (table: SpanTable, span: SpanIndex): boolean =>
  hasFlag(table, span, Flag.Agent) && !hasChildren(table, span) && !isOutgoing(table, span);

/** Gives how much of a stretch `work`, a chain, fills. */
function filler(work: Step[]): (from: Nanoseconds, to: Nanoseconds) => Nanoseconds {
  const starts = work.map(({ start }) => start);
  let sum = 0;
  const filledBefore = work.map((step) => (sum += lengthOf(step)) - lengthOf(step));
  const filledUpTo = (time: Nanoseconds): Nanoseconds => {
    const at = lastAtMost(starts, time);
    return at < 0 ? 0 : filledBefore[at] + Math.min(time, work[at].end) - starts[at];
  };
  return (from, to) => filledUpTo(to) - filledUpTo(from);
}

/** Tells whether `work`, a chain, fills a waiter's time and ends just before it. */
function explainer(work: Step[], minFill = MIN_FILL_SHARE): (waiter: Waiter) => boolean {
  const starts = work.map(({ start }) => start);
  const filled = filler(work);
  return ({ start, end, wake }) => {
    const last = work[lastAtMost(starts, end - 1)] as Step | undefined;
    if (!last || last.end - end > lengthOf(last) * JITTER_SHARE) return false;
    return filled(start, end) >= (end - start) * minFill && filled(end - 2 * wake, end) >= wake;
  };
}

/**
 * The chain without the steps that only waited for the work beside them. `plain` is the chain of all `steps`. Polls
 * give way to any other step, and an idle span only to one that shows work.
 */
export function withoutWaiters(table: SpanTable, steps: Step[], plain: Step[], end: Nanoseconds): Step[] {
  const polls = findPolls(table, steps);
  const polling = new Set(polls.flatMap((run) => run.steps));
  const others = steps.filter((step) => !polling.has(step));
  const idle = new Set(others.filter(({ span }) => isIdle(table, span)));
  const work = others.filter((step) => !idle.has(step));
  const listeners = [...runsIn(table, [...idle]), ...Array.from(idle, (step) => [step])].map(waiterOf);
  const waiters = listeners.filter(explainer(chainOf(table, work, end, true)));
  const agentLeaves = new Set(work.filter(({ span }) => isAgentLeaf(table, span)));
  if (agentLeaves.size > 0) {
    const shown = chainOf(
      table,
      work.filter((step) => !agentLeaves.has(step)),
      end,
      true,
    );
    const twins = Array.from(agentLeaves, (step) => waiterOf([step])).filter(explainer(shown, MIN_TWIN_SHARE));
    for (const twin of twins) waiters.push(twin);
  }
  const waiting = new Set(waiters.flatMap((waiter) => waiter.steps));
  const awake = others.filter((step) => !waiting.has(step));
  for (const run of polls.filter(explainer(chainOf(table, awake, end, true)))) waiters.push(run);

  const inPlain = new Set(plain.map(({ span }) => span));
  const displaced = waiters.filter((waiter) => waiter.steps.some(({ span }) => inPlain.has(span)));
  if (displaced.length === 0) return plain;
  for (const waiter of waiters) for (const step of waiter.steps) waiting.add(step);
  displaced.sort((a, b) => a.start - b.start || a.end - b.end);
  const starts = displaced.map(({ start }) => start);
  const guessFor = (step: Step): Guess | undefined => {
    const waiter = displaced[lastAtMost(starts, (step.start + step.end) / 2)] ?? displaced[0];
    const isBeside = !inPlain.has(step.span) && step.end > waiter.start && step.start < waiter.end;
    return isBeside ? { reason: waiter.reason, waiter: waiter.steps.at(-1)!.span } : step.guess;
  };
  const left = steps.filter((step) => !waiting.has(step));
  // A waiter is as good a sign that work left running was awaited as an ancestor that moves on at once.
  const guessed = left.map((step) => ({ ...step, guess: guessFor(step) }));
  const chain = chainOf(table, guessed, end);
  return totalLength(chain) >= totalLength(plain) * MIN_FILL_SHARE ? chain : plain;
}

/**
 * Leaves out the work left running that ends while its ancestor is busy: in the middle of other work, or of a loop
 * that goes on. Some step then follows it at once, but only by chance.
 */
export function withoutBackground(table: SpanTable, steps: Step[], end: Nanoseconds): Step[] {
  const recorded = steps.filter(({ span, guess }) => !guess && !isIdle(table, span));
  const polling = new Set(findPolls(table, recorded).flatMap((run) => run.steps));
  const filled = filler(
    chainOf(
      table,
      recorded.filter((step) => !polling.has(step)),
      end,
    ),
  );
  const starts = chainOf(table, recorded, end).map(({ start }) => start);
  const keepsStarting = (from: Nanoseconds, to: Nanoseconds): boolean =>
    lastAtMost(starts, to) - lastAtMost(starts, from) > MIN_TICKS;
  return steps.filter((step) => {
    if (!step.guess) return true;
    const [moment, stretch] = [lengthOf(step) * 2 * JITTER_SHARE, lengthOf(step) * MAX_RESUME_SHARE];
    if (filled(step.end - moment, step.end) >= moment * MIN_FILL_SHARE) return false;
    return !(keepsStarting(step.end - stretch, step.end) && keepsStarting(step.end + moment, step.end + stretch));
  });
}

/**
 * Tracers that open with an anchor close with a childless span over the same time. It restates its siblings, however
 * little of it they fill, so the rule for listeners would miss it.
 */
export function withoutClosingSpans(table: SpanTable, anchor: SpanIndex, steps: Step[]): Step[] {
  const mayClose = ({ span }: Step): boolean =>
    !hasChildren(table, span) && table.start[span] - table.start[anchor] <= MICROSECOND;
  const work = steps.filter((step) => !mayClose(step) && table.duration[step.span] > MICROSECOND);
  const firstWorkEnd = work.reduce((first, { span }) => Math.min(first, endOf(table, span)), Infinity);
  return steps.filter((step) => !mayClose(step) || endOf(table, step.span) < firstWorkEnd);
}
