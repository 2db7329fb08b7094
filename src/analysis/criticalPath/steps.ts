import { endOf, Flag, hasFlag, isAsync, Kind, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { MILLISECOND, type Nanoseconds, type TimeRange } from '../../trace/time';

/** Why the path goes through a span although the recorded nesting alone would not lead there. */
export interface Guess {
  reason: 'outlived-parent' | 'listener' | 'polls' | 'callee' | 'lost-parent';
  /** The span that is taken to have waited for it. */
  waiter: SpanIndex;
}

/**
 * A span that its host may have waited for, clipped to the time that the path spends in the host. The host is the span
 * being walked, usually the parent.
 */
export interface Step extends TimeRange {
  span: SpanIndex;
  guess?: Guess;
}

/** Some tracers round their times to milliseconds. */
export const ROUNDING = MILLISECOND;

/** An earlier step may overlap the next by this share of its own duration: clocks jitter. */
export const JITTER_SHARE = 0.01;

/**
 * Work that outlives its parent counts as awaited only if the ancestor moves on within this share of the work's
 * duration. A longer pause suggests that the ancestor was waiting for something else.
 */
const MAX_RESUME_SHARE = 0.5;

/** Children that fill less of a span than this, such as a DNS lookup, are not what it spent its time on. */
const MIN_CHILD_SHARE = 0.2;

export const lengthOf = ({ start, end }: TimeRange): Nanoseconds => end - start;
export const totalLength = (ranges: readonly TimeRange[]): Nanoseconds =>
  ranges.reduce((sum, range) => sum + lengthOf(range), 0);

export const latestFirst = (a: Step, b: Step): number => b.end - a.end || a.span - b.span;

export const resumesPromptly = (work: TimeRange, at: Nanoseconds): boolean =>
  at - work.end <= lengthOf(work) * MAX_RESUME_SHARE;

/**
 * The steps that ran one after another up to `end`: the one that finishes last, then the last to finish before that
 * one started, and so on. `steps` are latest first, and the chain is in time order, without overlaps.
 */
export function chainOf(table: SpanTable, steps: readonly Step[], end: Nanoseconds, awaitsAll = false): Step[] {
  const chain: Step[] = [];
  let cursor = end;
  let leftRunning = NO_SPAN;
  for (const step of steps) {
    const startedIt = step.span < leftRunning && leftRunning < table.subtreeEnd[step.span] && step.start < cursor;
    if (step.end - cursor > lengthOf(step) * JITTER_SHARE && !startedIt) continue;
    const outlived = step.guess?.reason === 'outlived-parent';
    if (outlived && !awaitsAll && !resumesPromptly(step, cursor)) continue;
    chain.push(step.end > cursor ? { ...step, end: cursor } : step);
    cursor = step.start;
    leftRunning = outlived ? step.span : NO_SPAN;
  }
  return chain.reverse();
}

/** Whether its children leave most of a span's time unexplained. */
export function isLeafLike(table: SpanTable, span: SpanIndex): boolean {
  let filled = 0;
  for (let child = span + 1; child < table.subtreeEnd[span]; child = table.subtreeEnd[child]) {
    if (isAsync(table, child)) continue;
    // A child that starts early has a skewed clock, and still ran inside.
    filled += Math.min(table.duration[child], Math.max(0, endOf(table, span) - table.start[child]));
  }
  return filled < table.duration[span] * MIN_CHILD_SHARE;
}

export const isInOtherService = ({ parent, service }: SpanTable, span: SpanIndex): boolean =>
  parent[span] !== NO_SPAN && service[span] !== service[parent[span]];

/** Whether a span says that it asks something of another process. */
export const isOutgoing = ({ kind, peer }: SpanTable, span: SpanIndex): boolean =>
  kind[span] === Kind.Client || kind[span] === Kind.Producer || (peer[span] > 0 && kind[span] !== Kind.Server);

/** Whether a span is work even with no children: a call out, another service's part, or a model's or a tool's. */
export const isKnownWork = (table: SpanTable, span: SpanIndex): boolean =>
  isOutgoing(table, span) || isInOtherService(table, span) || hasFlag(table, span, Flag.Agent);

/** Equal for spans of one service and name. */
export const operationKey = (table: SpanTable, span: SpanIndex): number =>
  table.service[span] * table.names.length + table.name[span];
