import { hasAgentSpans } from '../../trace/agentMarks';
import type { Trace } from '../../trace/buildTrace';
import { readRecord } from '../../trace/readSpan';
import { Flag, hasFlag, isAsync, NO_SPAN, type SpanIndex } from '../../trace/table';
import type { UnflaggedFailures } from '../agents/failures';
import { callsOf, type CallGroup } from '../calls/calls';
import { calleeSpanOf } from '../calls/readCall';
import { failureReason } from '../findings/failureReason';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import { retriesOf } from './retries';

/** The failures that began in one call, as opposed to being passed on to it. Those that spread come first. */
export interface Origin extends CallGroup {
  /** One of them reached a root, or a span beyond the call's own client. */
  spread: boolean;
}

/**
 * How the failures of a trace relate. A failure spreads no higher than a span that was retried with success, or that
 * was not waited for.
 */
export interface Failures {
  /** Those that spread first, and then the longest. */
  origins: Origin[];
  /** Failed spans that may only pass on a failure from below. */
  passedOn: SpanIndex[];
  /** The highest failing span that this one's failure may have reached: itself, if no other. */
  reachOf: (span: SpanIndex) => SpanIndex;
  /** Whether a retry, of it or of a span that it reached, succeeded. */
  isRecovered: (span: SpanIndex) => boolean;
  reasonOf: (span: SpanIndex) => string;
}

/** An ordinary trace does not wait for the code that reads agent runs. */
async function findUnflagged(trace: Trace, pace: Pace): Promise<UnflaggedFailures> {
  return hasAgentSpans(trace.table) ? (await import('../agents/failures')).unflaggedFailures(trace, pace) : new Map();
}

async function findFailures(trace: Trace, pace: Pace): Promise<Failures> {
  const { table } = trace;
  const { count, parent, duration } = table;
  const unflagged = await findUnflagged(trace, pace);
  const failed = (span: SpanIndex): boolean => hasFlag(table, span, Flag.Error) || unflagged.has(span);
  const retries = await retriesOf(trace, pace);
  const recovered = new Set(retries.flatMap(({ attempts, succeeded }) => (succeeded ? attempts : [])));
  const passesUp = (span: SpanIndex): boolean =>
    parent[span] !== NO_SPAN && !recovered.has(span) && !isAsync(table, span);

  const inherits = new Uint8Array(count);
  await pacedLoop(count, pace, (step) => {
    const span = count - 1 - step;
    if ((failed(span) || inherits[span]) && passesUp(span)) inherits[parent[span]] = 1;
  });
  const top = new Int32Array(count).fill(NO_SPAN);
  const [began, passedOn]: SpanIndex[][] = [[], []];
  await pacedLoop(count, pace, (span) => {
    if (passesUp(span)) top[span] = top[parent[span]];
    if (!failed(span)) return;
    if (top[span] === NO_SPAN) top[span] = span;
    (inherits[span] ? passedOn : began).push(span);
  });

  const isRecovered = (span: SpanIndex): boolean => recovered.has(top[span]);
  const spread = (span: SpanIndex): boolean => {
    const staysInCall = top[span] === span || (top[span] === parent[span] && calleeSpanOf(table, top[span]) === span);
    return parent[top[span]] === NO_SPAN || !(staysInCall || isRecovered(span));
  };
  const origins = (await callsOf(trace).group(began, pace))
    .map(({ call, spans }) => ({
      call,
      spans: [...spans.filter(spread), ...spans.filter((span) => !spread(span))],
      spread: spans.some(spread),
      time: spans.reduce((sum, span) => sum + duration[span], 0),
    }))
    .sort((a, b) => Number(b.spread) - Number(a.spread) || b.time - a.time);
  const reasonOf = (span: SpanIndex): string => unflagged.get(span)?.() ?? failureReason(readRecord(trace, span));
  return { origins, passedOn, reachOf: (span) => top[span], isRecovered, reasonOf };
}

const known = new WeakMap<Trace, Failures>();

/** Where the failures of a trace began. The findings, the summary and MCP all present this. */
export async function failuresOf(trace: Trace, pace: Pace = unpaced): Promise<Failures> {
  if (!known.has(trace)) known.set(trace, await findFailures(trace, pace));
  return known.get(trace)!;
}
