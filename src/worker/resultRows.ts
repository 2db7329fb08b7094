import type { Tokens } from '../analysis/agents/tokens';
import { hasTag, type SpanTest } from '../analysis/search/tagSearch';
import { pacedLoop, type Pace } from '../analysis/common/pacing';
import { selfTime } from '../analysis/timing/selfTime';
import { spanMatcher } from '../sources/matcher';
import type { TraceQuery } from '../sources/query';
import { summaryOfTable, type ResultSummary } from '../sources/summaries';
import { hasAgentSpans } from '../trace/agentMarks';
import type { Trace } from '../trace/buildTrace';
import { spanIdOf, type SpanIndex } from '../trace/table';
import type { Nanoseconds } from '../trace/time';
import { resultTokens } from './resultTokens';

/** What only a trace's spans can tell. */
export interface ResultDetails {
  /** The self time of each service's spans, longest first. */
  serviceTimes: { name: string; time: Nanoseconds }[];
  /** The first spans that meet the query. */
  matchedSpanIds: string[];
  hasMoreMatches: boolean;
  /** Only for an agent run that has counts. */
  tokens?: Tokens;
}

export interface ResultRow extends ResultSummary {
  /** Missing where the server sent only a summary. */
  details?: ResultDetails;
}

/** Keeps a link that lists them under a thousand characters. */
const MAX_MATCHES = 50;

/** Most stores want one span to meet every condition. Some let different spans meet them, or time the whole trace. */
async function matchingSpans(trace: Trace, query: TraceQuery, pace: Pace): Promise<SpanIndex[]> {
  const { table } = trace;
  const tagTests = Object.entries(query.tags ?? {}).map(([key, value]) => hasTag(trace, key, value));
  const meetsAll = spanMatcher({ ...query, start: undefined, end: undefined })(trace);
  const hasAnyTag: SpanTest = (span) => tagTests.some((has) => has(span));

  const matches: SpanIndex[] = [];
  for (const test of [meetsAll, hasAnyTag]) {
    if (!test || matches.length > 0) continue;
    await pacedLoop(table.count, pace, (span) => {
      if (matches.length <= MAX_MATCHES && test(span)) matches.push(span);
    });
  }
  return matches;
}

export async function describeTrace(trace: Trace, query: TraceQuery | undefined, pace: Pace): Promise<ResultRow> {
  const { table } = trace;
  const serviceTimes = table.services.map((name) => ({ name, time: 0 }));
  await pacedLoop(table.count, pace, (span) => (serviceTimes[table.service[span]].time += selfTime(table, span)));
  const matches = query ? await matchingSpans(trace, query, pace) : [];
  const details = {
    serviceTimes: serviceTimes.sort((a, b) => b.time - a.time),
    matchedSpanIds: matches.slice(0, MAX_MATCHES).map((span) => spanIdOf(table, span)),
    hasMoreMatches: matches.length > MAX_MATCHES,
    ...(hasAgentSpans(table) && (await resultTokens(trace, pace))),
  };
  return { ...summaryOfTable(table), details };
}
