import type { Trace } from '../../trace/buildTrace';
import { readRecord } from '../../trace/readSpan';
import { attributeText } from '../../trace/span';
import { Flag, hasFlag, isAsync, NO_SPAN, type SpanIndex } from '../../trace/table';
import { callsOf } from '../calls/calls';
import { calleeSpanOf } from '../calls/readCall';
import { findLikeSiblings, startsAfter } from '../calls/siblings';
import { pacedLoop, type Pace } from '../common/pacing';

/** One request, made two or more times. All attempts but the last failed. */
export interface Retry {
  attempts: SpanIndex[];
  succeeded: boolean;
}

/** More failures in a row than this are a loop over items, unless the spans count their attempts. */
const MAX_UNCOUNTED_ATTEMPTS = 10;
/** A longer streak is not taken for retries, even if its spans count their attempts. */
const MAX_ATTEMPTS = 100;
/** How many other spans may lie between two attempts: enough for a pause, or for fetching a new token. */
const MAX_SIBLINGS_BETWEEN = 2;

const COUNTER_KEY = /(resend|retry|retries|attempt)s?([._]?(count|number|num|no))?$/i;
/** What may differ between the attempts at one request: the outcome, the connection, and IDs made for each. */
const INCIDENTAL_KEY = new RegExp(
  [
    'error|exception|status|response|result|output|usage|resend|retr(y|ies)|attempt|duration|elapsed|latency',
    '^(otel|internal|thread|net|network|sampler|client|source)\\.|^peer\\.(ip|port|address)|^ip$',
    '(request|correlation|invocation|span)[._-]?id$|traceparent',
  ].join('|'),
  'i',
);

interface Request {
  /** The attributes that say what was asked for. */
  identity: Map<string, string>;
  /** Which attempt it says it is, or 0. */
  counter: number;
}

function requestOf(trace: Trace, span: SpanIndex): Request {
  const request: Request = { identity: new Map(), counter: 0 };
  for (const { key, value } of readRecord(trace, span).attributes) {
    if (COUNTER_KEY.test(key) && !/max|limit/i.test(key)) request.counter ||= Number(value) || 0;
    if (!INCIDENTAL_KEY.test(key) && !request.identity.has(key)) request.identity.set(key, attributeText(value));
  }
  return request;
}

/** A failed attempt may lack attributes that are set on success, so only those that both have are compared. */
const isSameRequest = (a: Request, b: Request): boolean =>
  [...a.identity].every(([key, value]) => (b.identity.get(key) ?? value) === value);

/** Finds like siblings of which each starts after the one before it failed, and asks for the same thing. */
async function findRetries(trace: Trace, pace: Pace): Promise<Retry[]> {
  const { table } = trace;
  const calls = callsOf(trace);
  const { next, previous } = await findLikeSiblings(table, pace);
  const failed = (span: SpanIndex): boolean => hasFlag(table, span, Flag.Error);
  const wasAnswered = (span: SpanIndex): boolean => calleeSpanOf(table, span) !== NO_SPAN;
  // An attempt that reached no server cannot name its callee, so only its attributes can tell.
  const mayBeSameCall = (a: SpanIndex, b: SpanIndex): boolean =>
    wasAnswered(a) !== wasAnswered(b) || calls.idOf(a) === calls.idOf(b);

  function nextAttempt(span: SpanIndex): SpanIndex {
    if (!failed(span) || isAsync(table, span)) return NO_SPAN;
    let like = next[span];
    let sibling = table.subtreeEnd[span];
    for (let between = 0; between <= MAX_SIBLINGS_BETWEEN && like !== NO_SPAN; between++) {
      if (sibling === like) {
        if (!startsAfter(table, like, span)) break;
        if (mayBeSameCall(span, like)) return like;
        like = next[like];
      }
      sibling = table.subtreeEnd[sibling];
    }
    return NO_SPAN;
  }

  /** If calls look the same even after a success, then looking the same after a failure proves nothing. */
  function looksLikeNeighbors(attempts: SpanIndex[], request: Request): boolean {
    return [previous[attempts[0]], next[attempts.at(-1)!]].some(
      (other) =>
        other !== NO_SPAN && mayBeSameCall(attempts[0], other) && isSameRequest(request, requestOf(trace, other)),
    );
  }

  const retries: Retry[] = [];
  function addRetriesOf(streak: SpanIndex[]): void {
    const requests = streak.map((span) => requestOf(trace, span));
    for (let from = 0, to = 1; from < streak.length; from = to++) {
      const isCounted = requests[to]?.counter > requests[from].counter;
      const goesOn = (): boolean =>
        isSameRequest(requests[to - 1], requests[to]) &&
        (!isCounted || requests[to].counter > requests[to - 1].counter);
      while (to < streak.length && goesOn()) to++;
      const attempts = streak.slice(from, to);
      if (attempts.length < 2) continue;
      if (isCounted || (attempts.length <= MAX_UNCOUNTED_ATTEMPTS && !looksLikeNeighbors(attempts, requests[from]))) {
        retries.push({ attempts, succeeded: !failed(streak[to - 1]) });
      }
    }
  }

  const isInStreak = new Uint8Array(table.count);
  await pacedLoop(table.count, pace, (first) => {
    if (!failed(first)) return;
    const streak: SpanIndex[] = [];
    for (let span = first; span !== NO_SPAN && !isInStreak[span]; span = nextAttempt(span)) {
      isInStreak[span] = 1;
      streak.push(span);
    }
    if (streak.length > 1 && streak.length <= MAX_ATTEMPTS) addRetriesOf(streak);
  });
  return retries;
}

const known = new WeakMap<Trace, Retry[]>();

export async function retriesOf(trace: Trace, pace: Pace): Promise<Retry[]> {
  if (!(trace.table.allFlags & Flag.Error)) return [];
  if (!known.has(trace)) known.set(trace, await findRetries(trace, pace));
  return known.get(trace)!;
}
