import type { Trace } from '../../trace/buildTrace';
import {
  childrenOf,
  endOf,
  Flag,
  hasFlag,
  NO_SPAN,
  serviceOf,
  type SpanIndex,
  type SpanTable,
} from '../../trace/table';
import type { Nanoseconds, TimeRange } from '../../trace/time';
import { formatCount } from '../../trace/wording';
import { callLabel, callsOf } from '../calls/calls';
import { calleeSpanOf } from '../calls/readCall';
import { retriesOf } from '../failures/retries';
import { groupBy, lastAtMost } from '../common/lists';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import { shortened, shortService } from '../common/wording';
import { criticalPathOf } from './cachedPath';
import { subtreesOnPath, type PathSections } from './criticalPath';
import { isSkewedCallee } from './outliving';
import { ROUNDING } from './steps';

/**
 * - `operation`: the spans' own work, or their wait for something untraced.
 * - `link`: a call's time outside its callee.
 * - `retry-pause`: the pauses between the attempts at a call.
 * - `skewed`: a callee's time that its clock puts outside the call, and that so cannot be traced further.
 */
export type ShareType = 'operation' | 'link' | 'retry-pause' | 'skewed';

/** One of the places where a path's time goes. */
export interface Share {
  type: ShareType;
  label: string;
  time: Nanoseconds;
  /** The spans with the most time come first. For a link they are the calls, and for pauses the attempts after them. */
  spans: SpanIndex[];
  /** The time of each of `spans`. */
  times: Nanoseconds[];
  sections: number;
}

/** What one span adds to a share. */
interface Part {
  span: SpanIndex;
  time: Nanoseconds;
  sections: number;
}

interface Pause extends TimeRange {
  attempt: SpanIndex;
}

const UNMEASURED = Flag.NoStart | Flag.NoDuration | Flag.NegativeDuration | Flag.Anchor;

/** Gives the span that answered a call, under it or beside it, or `NO_SPAN` if there is none with measured times. */
export function calleeFinder(table: SpanTable, { guesses }: PathSections): (call: SpanIndex) => SpanIndex {
  const beside = new Map<SpanIndex, SpanIndex>();
  for (const [span, { reason, waiter }] of guesses) if (reason === 'callee') beside.set(waiter, span);
  return (call) => {
    const callee = beside.get(call) ?? calleeSpanOf(table, call);
    const isMeasured = callee !== NO_SPAN && !hasFlag(table, call, UNMEASURED) && !hasFlag(table, callee, UNMEASURED);
    return isMeasured ? callee : NO_SPAN;
  };
}

/** How much of a callee's time its clock puts outside its call. */
function displacedTime(table: SpanTable, call: SpanIndex, callee: SpanIndex): Nanoseconds {
  const early = table.start[call] - table.start[callee];
  if (early > ROUNDING) return Math.min(early, table.duration[callee]);
  return isSkewedCallee(table, callee)
    ? Math.min(endOf(table, callee) - endOf(table, call), table.duration[callee])
    : 0;
}

/** The pauses between retries, in time order, keyed by the parent of the attempts. */
async function pausesOf(trace: Trace, pace: Pace): Promise<Map<SpanIndex, Pause[]>> {
  const { table } = trace;
  const pauses = (await retriesOf(trace, pace)).flatMap(({ attempts }) =>
    attempts.slice(1).map((attempt, at) => ({ attempt, start: endOf(table, attempts[at]), end: table.start[attempt] })),
  );
  const parentOf = ({ attempt }: Pause): SpanIndex => table.parent[attempt];
  pauses.sort((a, b) => a.start - b.start);
  return new Map(groupBy(pauses, parentOf).map((ofParent) => [parentOf(ofParent[0]), ofParent]));
}

function linkLabel(table: SpanTable, call: SpanIndex, callee: SpanIndex): string {
  const from = shortService(table, call);
  if (table.service[call] === table.service[callee]) return `between ${from}'s client and server`;
  return `between ${from} and ${shortened(serviceOf(table, callee))}`;
}

/** Where the time of a path goes in some subtrees, the largest share first. The shares add up to its sections. */
async function sharesOf(trace: Trace, path: PathSections, subtrees: SpanIndex[], pace: Pace): Promise<Share[]> {
  const { table } = trace;
  const calleeOf = calleeFinder(table, path);
  const pausesUnder = await pausesOf(trace, pace);
  const parts: Record<ShareType, Part[]> = { operation: [], link: [], 'retry-pause': [], skewed: [] };
  const add = (type: ShareType, span: SpanIndex, time: Nanoseconds, sections: number): void => {
    const last = parts[type].at(-1);
    if (last?.span === span) [last.time, last.sections] = [last.time + time, last.sections + sections];
    else if (time > 0) parts[type].push({ span, time, sections });
  };
  const addSpan = (span: SpanIndex): void => {
    if (path.firstSection[span] === path.firstSection[span + 1]) return;
    const pauses = pausesUnder.get(span);
    const pauseStarts = pauses?.map(({ start }) => start);
    let [own, sections] = [0, 0];
    for (let at = path.firstSection[span]; at < path.firstSection[span + 1]; at++) {
      const [start, end] = [path.sectionStart[at], path.sectionEnd[at]];
      const pause = pauseStarts && pauses?.[lastAtMost(pauseStarts, start)];
      if (pause && end <= pause.end) add('retry-pause', pause.attempt, end - start, 1);
      else [own, sections] = [own + end - start, sections + 1];
    }
    const callee = calleeOf(span);
    if (callee === NO_SPAN) return add('operation', span, own, sections);
    const displaced = Math.min(own, displacedTime(table, span, callee));
    add('skewed', callee, displaced, 0);
    add('link', span, own - displaced, sections);
  };
  for (const top of subtrees) await pacedLoop(table.subtreeEnd[top] - top, pace, (offset) => addSpan(top + offset));

  const shares: Share[] = [];
  const rankOf = new Int32Array(table.count);
  for (const type of Object.keys(parts) as ShareType[]) {
    if (parts[type].length === 0) continue;
    const ranked = parts[type].sort((a, b) => b.time - a.time || a.span - b.span);
    const spans = ranked.map(({ span }) => span);
    spans.forEach((span, rank) => (rankOf[span] = rank));
    const addShare = (like: SpanIndex[], label: string): void => {
      const own = like
        .map((span) => rankOf[span])
        .sort((a, b) => a - b)
        .map((rank) => ranked[rank]);
      const times = own.map(({ time }) => time);
      const sections = own.reduce((sum, part) => sum + part.sections, 0);
      shares.push({
        type,
        label,
        time: times.reduce((a, b) => a + b),
        spans: own.map(({ span }) => span),
        times,
        sections,
      });
    };
    if (type === 'link') {
      const labelOf = (call: SpanIndex): string => linkLabel(table, call, calleeOf(call));
      const pairOf = (call: SpanIndex): number =>
        table.service[call] * table.services.length + table.service[calleeOf(call)];
      for (const calls of groupBy(spans, pairOf)) addShare(calls, labelOf(calls[0]));
      continue;
    }
    for (const { call, spans: like } of await callsOf(trace).group(spans, pace)) {
      const counted = callLabel(call) + (like.length > 1 ? ` ×${formatCount(like.length)}` : '');
      if (type === 'retry-pause') addShare(like, `pauses before retries of ${callLabel(call)}`);
      else addShare(like, type === 'skewed' ? `${counted} or below, whose clock is off` : counted);
    }
  }
  return shares.sort((a, b) => b.time - a.time || a.spans[0] - b.spans[0]);
}

/** Completes "80% is …". */
export const placeOf = ({ type, label }: Share): string => (type === 'link' ? label : `in ${label}`);

const known = new WeakMap<Trace, Share[]>();

/** The shares of the request's critical path, or of the part under `top`. The findings, the summary and MCP present these. */
export async function criticalShares(trace: Trace, pace: Pace = unpaced, top?: SpanIndex): Promise<Share[]> {
  const path = criticalPathOf(trace.table);
  if (top !== undefined && top !== path.request) return sharesOf(trace, path, [top], pace);
  const subtrees = subtreesOnPath(trace.table, path, path.request);
  if (!known.has(trace)) known.set(trace, await sharesOf(trace, path, subtrees, pace));
  return known.get(trace)!;
}

/** The shares of the work on a completion path, which leave out its waits. */
export const completionShares = (trace: Trace, completion: PathSections, pace: Pace): Promise<Share[]> =>
  sharesOf(trace, completion, childrenOf(trace.table, NO_SPAN), pace);
