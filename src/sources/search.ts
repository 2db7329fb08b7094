import { asObjects, type JsonObject } from '../formats/json/values';
import type { TraceInput } from '../formats/readTraces';
import type { Trace } from '../trace/buildTrace';
import { traceKey } from '../trace/ids';
import { formatIsoTime } from '../trace/time';
import { TraceSet } from '../trace/traceSet';
import { toGoDuration } from './durations';
import { refusal, sentence } from './errors';
import { errorMessagesIn, type Parameters } from './http';
import { summaryOfReply, summaryOfTable, type ResultSummary } from './summaries';
import type { Tags } from './tags';

export interface SearchQuery {
  /** Empty for all services, which only the newest Jaeger allows. */
  service: string;
  operation?: string;
  tags?: Tags;
  /** Microseconds since 1970. */
  start: number;
  end: number;
  /** Anything that `parseDuration` reads. */
  minDuration?: string;
  maxDuration?: string;
  limit: number;
}

export interface SearchHit {
  summary: ResultSummary;
  /** Where the reply had the spans. */
  trace?: Trace;
}

export interface SearchResult {
  /** In the server's order, which means nothing. */
  hits: SearchHit[];
  /** Why some results may be missing. */
  notices: string[];
}

export const isoTime = (micros: number | undefined): string | undefined =>
  micros === undefined ? undefined : formatIsoTime(BigInt(Math.round(micros)) * 1000n);

const tagsText = (tags: Tags = {}): string => (Object.keys(tags).length > 0 ? JSON.stringify(tags) : '');

export function classicParameters(query: SearchQuery): Parameters {
  const { service, operation, start, end, limit, minDuration = '', maxDuration = '' } = query;
  const durations = { minDuration: toGoDuration(minDuration), maxDuration: toGoDuration(maxDuration) };
  return { service, operation, start, end, limit, ...durations, tags: tagsText(query.tags) };
}

/** Only for `trace-summaries`: v3 servers that lack that route would ignore the attributes without a word. */
export function summaryParameters(query: SearchQuery): Parameters {
  return {
    'query.serviceName': query.service,
    'query.operationName': query.operation,
    'query.startTimeMin': isoTime(query.start),
    'query.startTimeMax': isoTime(query.end),
    'query.searchDepth': query.limit,
    'query.durationMin': toGoDuration(query.minDuration ?? ''),
    'query.durationMax': toGoDuration(query.maxDuration ?? ''),
    'query.attributes': tagsText(query.tags),
  };
}

const hitOf = (trace: Trace): SearchHit => ({ summary: summaryOfTable(trace.table), trace });

/** Errors beside results are notices. Errors alone must not pass for "nothing found". */
function resultOf(hits: SearchHit[], errors: string[], notices: string[] = []): SearchResult {
  const said = [...new Set(errors)].slice(0, 5);
  if (hits.length === 0 && said.length > 0) throw refusal(200, said.join('; '));
  const reported = said.map((message) => `Jaeger reported: ${sentence(message)} Results may be missing.`);
  return { hits, notices: [...notices, ...reported] };
}

export function resultOfTraces({ parts, notices, serverErrors }: TraceInput): SearchResult {
  const errors = serverErrors.map(({ message, traceId }) => (traceId ? `${message} (${traceId})` : message));
  return resultOf(Array.from(new TraceSet(parts), hitOf), errors, notices);
}

export function resultOfSummaries(reply: JsonObject): SearchResult {
  const summaries = asObjects(reply.summaries).map(summaryOfReply);
  const byTrace = new Map(summaries.map((summary) => [traceKey(summary.traceId), { summary }]));
  byTrace.delete('');
  return resultOf([...byTrace.values()], errorMessagesIn(reply));
}
