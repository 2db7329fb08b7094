/**
 * A stray is work that is not recorded under the span that waited for it: a subtree whose parent is missing, or one
 * that the walk passed over. Strays go down the path with the step that encloses them, until one fills idle time.
 */
import { endOf, Flag, hasChildren, hasFlag, Kind, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds, TimeRange } from '../../trace/time';
import { groupBy, largest, lastAtMost } from '../common/lists';
import {
  chainOf,
  isInOtherService,
  isKnownWork,
  isLeafLike,
  isOutgoing,
  latestFirst,
  lengthOf,
  operationKey,
  totalLength,
  type Step,
} from './steps';
import { isAgentLeaf, isIdle, MAX_WAKE_SHARE, MIN_FILL_SHARE, MIN_TWIN_SHARE, pollsAmong } from './waiting';

/** Where neither side says that it is a call, only a close fit shows that the two belong together. */
const MIN_CLOSE_FIT_SHARE = 0.8;

/** A stray may reach outside its host by this share of its duration, since another clock may have timed it. */
const MAX_SKEW_SHARE = 0.05;

/**
 * The gap between a callee's end and its call's end may be this share of the call, or else this many times the gap
 * between their starts: a reply travels about as long as its request did.
 */
const MAX_REPLY_SHARE = 0.15;
const MAX_REPLY_PER_REQUEST = 1.5;

/** Steps shorter than this share of a span, such as progress reports, do not break up its idle time. */
const MIN_BUSY_SHARE = 0.01;

const isOrphan = (table: SpanTable, span: SpanIndex): boolean => table.parent[span] === NO_SPAN;

/** The roots that may be a lost part of `request`. A consumer handles a message that nobody waited for. */
export function orphansWithin(table: SpanTable, request: SpanIndex): SpanIndex[] {
  const orphans: SpanIndex[] = [];
  if (!(table.allFlags & Flag.MissingParent)) return orphans;
  const whole = { start: table.start[request], end: endOf(table, request) };
  for (let root = 0; root < table.count; root = table.subtreeEnd[root]) {
    const mayBlock = root !== request && hasFlag(table, root, Flag.MissingParent) && table.kind[root] !== Kind.Consumer;
    if (mayBlock && enclosing(table, [whole], [whole.start], root) === 0) orphans.push(root);
  }
  return orphans;
}

/** The position of the range that holds `span`, give or take skew, or -1. `starts` are the ranges', ascending. */
function enclosing(table: SpanTable, ranges: TimeRange[], starts: Nanoseconds[], span: SpanIndex): number {
  const [start, duration] = [table.start[span], table.duration[span]];
  const at = lastAtMost(starts, start + duration / 2);
  const slack = duration * MAX_SKEW_SHARE;
  return at >= 0 && start + slack >= ranges[at].start && start + duration - slack <= ranges[at].end ? at : -1;
}

/** Whether `span` may be the far side of `call`. */
function mayAnswer(table: SpanTable, span: SpanIndex, call: SpanIndex): boolean {
  const { kind, service, peer } = table;
  if (isInOtherService(table, call)) return false;
  if (service[span] === service[call]) return kind[span] === Kind.Server && kind[call] === Kind.Client;
  if (peer[call] > 0 && table.peers[peer[call]] !== table.services[service[span]]) return false;
  return isOrphan(table, span) || (!isOutgoing(table, span) && kind[span] !== Kind.Consumer);
}

/**
 * The steps left out of `chain` that may belong under one in it. Siblings of one operation are a fan-out, and never do.
 */
export function passedOver(table: SpanTable, steps: Step[], chain: Step[]): SpanIndex[] {
  const starts = chain.map(({ start }) => start);
  return steps.flatMap(({ span, guess }) => {
    const step = chain[enclosing(table, chain, starts, span)] as Step | undefined;
    if (!step || guess || operationKey(table, step.span) === operationKey(table, span)) return [];
    return table.kind[span] === Kind.Server || !isIdle(table, span) ? span : [];
  });
}

/** The strays that each step of `chain` encloses, by its span. */
export function handDown(table: SpanTable, strays: SpanIndex[], chain: Step[]): Map<SpanIndex, SpanIndex[]> {
  const starts = chain.map(({ start }) => start);
  const bySpan = new Map<SpanIndex, SpanIndex[]>();
  const onChain = new Set(chain.map(({ span }) => span));
  for (const stray of strays) {
    const at = onChain.has(stray) ? -1 : enclosing(table, chain, starts, stray);
    if (at >= 0 && !bySpan.get(chain[at].span)?.push(stray)) bySpan.set(chain[at].span, [stray]);
  }
  return bySpan;
}

function idleStretches(table: SpanTable, host: Step, chain: Step[]): TimeRange[] {
  const polling = pollsAmong(table, chain);
  const stretches: TimeRange[] = [];
  let start = host.start;
  for (const step of chain) {
    if (polling.has(step) || lengthOf(step) < lengthOf(host) * MIN_BUSY_SHARE) continue;
    stretches.push({ start, end: step.start });
    start = step.end;
  }
  return [...stretches, { start, end: host.end }];
}

/** Whether `work`, a chain, fills `host` so closely that `host` did nothing but wait for it. */
function fitsClosely(table: SpanTable, host: Step, work: Step[]): boolean {
  const [lead, lag] = [work[0].start - host.start, host.end - work.at(-1)!.end];
  const [{ span, guess }] = work;
  const isServed = guess!.reason === 'callee' && (table.kind[span] === Kind.Server || hasChildren(table, span));
  const isCall = isOutgoing(table, host.span) || (isServed && !isAgentLeaf(table, host.span));
  const maxLag = isCall
    ? Math.max(lengthOf(host) * MAX_REPLY_SHARE, lead * MAX_REPLY_PER_REQUEST)
    : lengthOf(host) * MAX_WAKE_SHARE;
  const minFill = isCall ? MIN_FILL_SHARE : isAgentLeaf(table, host.span) ? MIN_TWIN_SHARE : MIN_CLOSE_FIT_SHARE;
  return lag <= maxLag && totalLength(work) >= lengthOf(host) * minFill;
}

/** The strays that fill time in which `host`, with `chain` as its own steps, would be idle. */
export function adoptStrays(table: SpanTable, host: Step, chain: Step[], strays: SpanIndex[]): Step[] {
  const waiter = host.span;
  const stepOf = (span: SpanIndex): Step => ({
    span,
    start: Math.max(table.start[span], host.start),
    end: Math.min(endOf(table, span), host.end),
    guess: {
      reason: isOrphan(table, span) ? 'lost-parent' : mayAnswer(table, span, waiter) ? 'callee' : 'listener',
      waiter,
    },
  });
  const isEntry = table.parent[waiter] === NO_SPAN || table.kind[waiter] === Kind.Server;
  const isLeaf = isLeafLike(table, waiter);
  const isCall = isLeaf && isOutgoing(table, waiter);
  const steps = strays
    .filter((span) => table.duration[span] > 0 && (!isCall || mayAnswer(table, span, waiter)))
    .map(stepOf)
    .filter((step) => lengthOf(step) > 0);

  // Between siblings, `withoutWaiters` has already decided who waited.
  const mayListen = ({ span }: Step): boolean =>
    table.parent[span] !== table.parent[waiter] &&
    !isIdle(table, span) &&
    (!isKnownWork(table, waiter) || isAgentLeaf(table, waiter));
  const recorded = steps.filter(
    (step) => step.guess!.reason === 'callee' || (step.guess!.reason === 'listener' && mayListen(step)),
  );
  if (isLeaf && recorded.length > 0) {
    const longest = largest(recorded, lengthOf);
    if (fitsClosely(table, host, [longest])) return [longest];
  }

  const orphans = steps.filter(({ span }) => isOrphan(table, span)).sort(latestFirst);
  if (orphans.length === 0) return [];
  const mayBeWork = isCall || !(isEntry || hasChildren(table, waiter));
  const stretches = idleStretches(table, host, chain);
  const starts = stretches.map(({ start }) => start);
  const stretchOf = ({ span }: Step): number => enclosing(table, stretches, starts, span);
  return groupBy(orphans, stretchOf).flatMap((inside) => {
    const stretch = stretches[stretchOf(inside[0])] as TimeRange | undefined;
    if (!stretch) return [];
    const work = chainOf(table, inside, host.end);
    const fills = mayBeWork ? fitsClosely(table, host, work) : totalLength(work) >= lengthOf(stretch) * MIN_FILL_SHARE;
    return fills ? work : [];
  });
}
