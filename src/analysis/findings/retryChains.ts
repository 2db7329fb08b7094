import type { Trace } from '../../trace/buildTrace';
import { readRecord } from '../../trace/readSpan';
import { attributeText } from '../../trace/span';
import { Flag, hasFlag, isAsync, NO_SPAN, type SpanIndex } from '../../trace/table';
import { pacedLoop, type Pace } from '../pacing';
import { startsAfter, type Operations } from './operations';

/** One request, made two or more times. All attempts but the last failed. */
export interface Retry {
  attempts: SpanIndex[];
  succeeded: boolean;
}

/** More failures in a row than this are a loop over items, unless the spans count their attempts. */
const MOST_UNCOUNTED_ATTEMPTS = 10;
const MOST_ATTEMPTS = 100;
/** Room for a pause, or for fetching a new token. */
const MOST_SIBLINGS_BETWEEN = 2;

const COUNTER_KEY = /(resend|retry|retries|attempt)s?([._]?(count|number|num|no))?$/i;
/** What may differ between the attempts at one request: the outcome, the connection, and IDs made for each. */
const INCIDENTAL_KEY = new RegExp(
  [
    'error|exception|status|response|result|output|usage|resend|retr(y|ies)|attempt|duration|elapsed|latency',
    '^(otel|internal|thread|net|network|sampler)\\.|^peer\\.(ip|port|address)|^ip$',
    '(request|correlation|invocation)[._-]?id$',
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
export async function findRetries(trace: Trace, { next, previous }: Operations, pace: Pace): Promise<Retry[]> {
  const { table } = trace;
  const failed = (span: SpanIndex): boolean => hasFlag(table, span, Flag.Error);

  function mayBeRetried(span: SpanIndex): boolean {
    if (span === NO_SPAN || !failed(span) || next[span] === NO_SPAN) return false;
    let sibling = table.subtreeEnd[span];
    for (let between = 0; between < MOST_SIBLINGS_BETWEEN && sibling !== next[span]; between++) {
      sibling = table.subtreeEnd[sibling];
    }
    return sibling === next[span] && startsAfter(table, sibling, span) && !isAsync(table, span);
  }

  /** If calls look the same even after a success, then looking the same after a failure proves nothing. */
  function looksLikeNeighbours(attempts: SpanIndex[], request: Request): boolean {
    const neighbours = [previous[attempts[0]], next[attempts.at(-1)!]];
    return neighbours.some((other) => other !== NO_SPAN && isSameRequest(request, requestOf(trace, other)));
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
      if (isCounted || (attempts.length <= MOST_UNCOUNTED_ATTEMPTS && !looksLikeNeighbours(attempts, requests[from]))) {
        retries.push({ attempts, succeeded: !failed(streak[to - 1]) });
      }
    }
  }

  await pacedLoop(table.count, pace, (span) => {
    if (!mayBeRetried(span) || mayBeRetried(previous[span])) return;
    const streak = [span];
    while (streak.length <= MOST_ATTEMPTS && mayBeRetried(streak.at(-1)!)) streak.push(next[streak.at(-1)!]);
    if (streak.length <= MOST_ATTEMPTS) addRetriesOf(streak);
  });
  return retries;
}
