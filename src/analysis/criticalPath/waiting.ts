/**
 * Finds spans that only wait for the work beside them, and would otherwise take the path by ending last. There are
 * three kinds of waiter: a listener is an idle span, polls are spans that repeat like a timer, and a twin is a loop or
 * an agent's span that covers the same time as other work.
 */
import {
  childrenOf,
  endOf,
  Flag,
  hasChildren,
  hasFlag,
  isAsync,
  type SpanIndex,
  type SpanTable,
} from '../../trace/table';
import { MICROSECOND, type Nanoseconds, type TimeRange } from '../../trace/time';
import { groupBy, lastAtMost } from '../common/lists';
import {
  chainOf,
  isKnownWork,
  isLeafLike,
  isOutgoing,
  JITTER_SHARE,
  lengthOf,
  operationKey,
  totalLength,
  type Guess,
  type Step,
} from './steps';

/** A waiter wakes within this share of its duration after the work ends. One that goes on longer has work to do. */
export const MAX_WAKE_SHARE = 0.05;

/** Work that fills less of a span than this leaves too much of it unexplained. */
export const MIN_FILL_SHARE = 0.5;

/** A loop of calls, or a model's or a tool's span, is work in itself, unless other work all but coincides with it. */
export const MIN_TWIN_SHARE = 0.95;

/** How far before and after the end of work left running to look for a loop, as a share of that work's duration. */
const LOOP_SHARE = 0.25;

/** Timers keep their period to within this share, even on a busy machine. */
const PERIOD_TOLERANCE = 0.1;
/** One interval alone shows no period. */
const MIN_TICKS = 2;

/** Events cut some polls short, so only this share of a run must be whole periods. */
const MIN_TICKING_SHARE = 0.6;

/**
 * Back-to-back polls may go on after the work for this share of their time. Any longer, and they are likelier a few
 * equal batches of real work.
 */
const MAX_OVERSHOOT_SHARE = 0.15;

/** One span, or a run of spans of one operation in time order, that may only have been waiting. */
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

/** The interval between starts that most of a run keeps to, or 0 if it is irregular. */
function periodOf(run: Step[]): Nanoseconds {
  const periods = run.slice(1).map((step, at) => step.start - run[at].start);
  const whole = run.at(-1)!.start - run[0].start;
  let passed = 0;
  const usual = periods.sort((a, b) => a - b).find((period) => (passed += period) * 2 >= whole)!;
  const ticks = periods.filter((period) => Math.abs(period - usual) <= usual * PERIOD_TOLERANCE).length;
  return ticks >= MIN_TICKS && ticks * usual >= whole * MIN_TICKING_SHARE ? usual : 0;
}

/**
 * The runs that tick like a timer. A loop of like calls is as regular, so calls count as polls only if they sleep in
 * between, or if the last returns early, as a long poll does when its event comes.
 */
function findTicking(table: SpanTable, steps: readonly Step[]): { polls: Waiter[]; loops: Waiter[] } {
  const [polls, loops]: Waiter[][] = [[], []];
  for (const run of runsIn(table, steps)) {
    const period = periodOf(run);
    if (period === 0) continue;
    const waiter = waiterOf(run);
    const last = lengthOf(run.at(-1)!);
    const sleeps = totalLength(run) * 2 < lengthOf(waiter);
    const doesWork = run.some(({ span }) => isKnownWork(table, span) || !isLeafLike(table, span));
    // A poll that is not woken sees the work's end only at its next tick.
    const tick = sleeps ? period + last : Math.min(period, lengthOf(waiter) * MAX_OVERSHOOT_SHARE);
    if (sleeps || !doesWork) polls.push({ ...waiter, wake: Math.max(waiter.wake, tick) });
    else if (last <= period * (1 - PERIOD_TOLERANCE)) polls.push(waiter);
    else loops.push({ ...waiter, wake: lengthOf(waiter) * JITTER_SHARE });
  }
  return { polls, loops };
}

export const pollsAmong = (table: SpanTable, steps: readonly Step[]): Set<Step> =>
  new Set(findTicking(table, steps).polls.flatMap((run) => run.steps));

/** Whether a span shows no sign of work: it is not a call, and its children only poll, or are brief and not calls. */
export function isIdle(table: SpanTable, span: SpanIndex): boolean {
  if (isKnownWork(table, span)) return false;
  if (!hasChildren(table, span)) return true;
  const children = childrenOf(table, span).filter((child) => !isAsync(table, child));
  if (isLeafLike(table, span) && !children.some((child) => isKnownWork(table, child))) return true;
  if (children.length <= MIN_TICKS) return false;
  const steps = children.map((child) => ({ span: child, start: table.start[child], end: endOf(table, child) }));
  return totalLength([...pollsAmong(table, steps)]) >= totalLength(steps) * (1 - MAX_WAKE_SHARE);
}

export const isAgentLeaf = (table: SpanTable, span: SpanIndex): boolean =>
  hasFlag(table, span, Flag.Agent) && !hasChildren(table, span) && !isOutgoing(table, span);

/** Returns a function that gives how much of a time range the chain `work` covers. */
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

/** Returns a test of whether the chain `work` fills a waiter's time and ends just before the waiter does. */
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
 * Polls give way to any other step, an idle span gives way to work, and a span that may itself be work gives way only
 * to work that nearly coincides with it.
 */
function findWaiters(table: SpanTable, steps: Step[], end: Nanoseconds): Waiter[] {
  const { polls, loops } = findTicking(table, steps);
  const without = (some: Step[], waiters: Waiter[]): Step[] => {
    const waiting = new Set(waiters.flatMap((waiter) => waiter.steps));
    return some.filter((step) => !waiting.has(step));
  };
  const explained = (waiters: Waiter[], by: Step[], minFill?: number): Waiter[] =>
    waiters.length > 0 ? waiters.filter(explainer(chainOf(table, by, end, true), minFill)) : [];
  const singly = (some: Step[]): Waiter[] => some.map((step) => waiterOf([step]));

  const others = without(steps, polls);
  const idle = others.filter(({ span }) => isIdle(table, span));
  const work = without(others, singly(idle));
  // An idle span that runs between the steps of the work, and not beside them, is one of those steps.
  const filled = filler(chainOf(table, work, end, true));
  const beside = idle.filter((step) => filled(step.start, step.end) > lengthOf(step) * JITTER_SHARE);
  const mayListen = [...runsIn(table, beside).map(waiterOf), ...singly(beside)];
  const listeners = explained(mayListen, without(others, mayListen));
  const mayBeTwins = [...loops, ...singly(work.filter(({ span }) => isAgentLeaf(table, span)))];
  const twins = explained(mayBeTwins, without(work, mayBeTwins), MIN_TWIN_SHARE);
  return [...listeners, ...twins, ...explained(polls, without(others, [...listeners, ...twins]))];
}

/** The chain without the steps that only waited for the work beside them. `plain` is the chain of all `steps`. */
export function withoutWaiters(table: SpanTable, steps: Step[], plain: Step[], end: Nanoseconds): Step[] {
  const waiters = findWaiters(table, steps, end);
  const inPlain = new Set(plain.map(({ span }) => span));
  const displaced = waiters.filter((waiter) => waiter.steps.some(({ span }) => inPlain.has(span)));
  if (displaced.length === 0) return plain;
  const waiting = new Set(waiters.flatMap((waiter) => waiter.steps));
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
  const polling = pollsAmong(table, recorded);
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
    const [moment, stretch] = [lengthOf(step) * 2 * JITTER_SHARE, lengthOf(step) * LOOP_SHARE];
    if (filled(step.end - moment, step.end) >= moment * MIN_FILL_SHARE) return false;
    return !(keepsStarting(step.end - stretch, step.end) && keepsStarting(step.end + moment, step.end + stretch));
  });
}

/**
 * Tracers that open with an anchor (see `Flag.Anchor`) close with a childless span over the same time. That span only
 * sums up its siblings, which may fill too little of it for the rule for listeners to catch it.
 */
export function withoutClosingSpans(table: SpanTable, anchor: SpanIndex, steps: Step[]): Step[] {
  const mayClose = ({ span }: Step): boolean =>
    !hasChildren(table, span) && table.start[span] - table.start[anchor] <= MICROSECOND;
  const work = steps.filter((step) => !mayClose(step) && table.duration[step.span] > MICROSECOND);
  const firstWorkEnd = work.reduce((first, { span }) => Math.min(first, endOf(table, span)), Infinity);
  return steps.filter((step) => !mayClose(step) || endOf(table, step.span) < firstWorkEnd);
}
