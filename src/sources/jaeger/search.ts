import { asNanos, asObjects, asText, isObject, type JsonObject } from '../../formats/json/values';
import { normalizeTraceId } from '../../trace/ids';
import { UNKNOWN_SERVICE } from '../../trace/table';
import { epochMicros, HOUR } from '../../trace/time';
import { toGoDuration } from '../durations';
import { hasReason, isRouteMissing } from '../errors';
import type { StoreClient } from '../http';
import { distinctHits } from '../join';
import { closedPeriod, isoTime, type TraceQuery } from '../query';
import { hitsIn } from '../replies';
import type { Listed, RequestOptions, SearchHit, TraceSource } from '../source';
import { asCount, type ResultSummary } from '../summaries';
import type { Tags } from '../tags';
import { hasSummaries, listIn } from './routes';

/** Asks a `spoor serve` for times with all their digits, which Jaeger's own format has no room for. */
export const EXACT_TYPE = 'application/vnd.spoor.exact+json';

export const withExactTimes = (options: RequestOptions = {}): RequestOptions => ({
  ...options,
  headers: { ...options.headers, accept: `${EXACT_TYPE}, application/json, */*` },
});

const tagsText = (tags: Tags = {}): string => (Object.keys(tags).length > 0 ? JSON.stringify(tags) : '');

/** An entry of `/api/v3/trace-summaries`, which leaves out whatever is zero or empty. */
function summaryIn(entry: JsonObject): ResultSummary {
  const start = asNanos(entry.minStartTimeUnixNano, 1) ?? 0n;
  const end = asNanos(entry.maxEndTimeUnixNano, 1) ?? 0n;
  return {
    traceId: normalizeTraceId(asText(entry.traceId ?? entry.traceID)),
    rootService: asText(entry.rootServiceName),
    rootOperation: asText(entry.rootOperationName),
    start: epochMicros(start),
    duration: start > 0n && end > start ? Number(end - start) : 0,
    spans: asCount(entry.spanCount),
    errors: asCount(entry.errorSpanCount),
    orphans: asCount(entry.orphanSpanCount),
    services: asObjects(entry.services).map((service) => ({
      name: asText(service.name) || UNKNOWN_SERVICE,
      spans: asCount(service.spanCount),
      errors: asCount(service.errorSpanCount),
    })),
  };
}

/** Searches by the route that the server has: no single one filters by tags in every generation. */
export function searcher(client: StoreClient): TraceSource['search'] {
  async function classic(query: TraceQuery, options?: RequestOptions): Promise<Listed<SearchHit>> {
    const { service, operation, limit, minDuration = '', maxDuration = '' } = query;
    const durations = { minDuration: toGoDuration(minDuration), maxDuration: toGoDuration(maxDuration) };
    const conditions = { ...closedPeriod(query, HOUR), limit, ...durations, tags: tagsText(query.tags) };
    return hitsIn(
      client.name,
      await client.traces('traces', { service, operation, ...conditions }, withExactTimes(options)),
    );
  }

  async function summaries(query: TraceQuery, options?: RequestOptions): Promise<Listed<SearchHit>> {
    const { start, end } = closedPeriod(query, HOUR);
    const parameters = {
      'query.serviceName': query.service,
      'query.operationName': query.operation,
      'query.startTimeMin': isoTime(start),
      'query.startTimeMax': isoTime(end),
      'query.searchDepth': query.limit,
      'query.durationMin': toGoDuration(query.minDuration ?? ''),
      'query.durationMax': toGoDuration(query.maxDuration ?? ''),
      'query.attributes': tagsText(query.tags),
      // Our own addition, for a `spoor serve` before a Tempo.
      'query.traceql': query.traceQl,
    };
    const reply = await client.object('v3/trace-summaries', parameters, options);
    const { items, notices } = listIn(client.name, reply, 'summaries');
    const hits = items.filter(isObject).map((entry) => ({ summary: summaryIn(entry) }));
    return { items: distinctHits(hits.filter(({ summary }) => summary.traceId)), notices };
  }

  const detect = async (options?: RequestOptions): Promise<typeof classic> =>
    (known = (await hasSummaries(client, options)) ? summaries : classic);
  let known: typeof classic | undefined;

  return async (query, options) => {
    const wasKnown = known !== undefined;
    const route = known ?? (await detect(options));
    const found = route(query, options).catch(async (error: unknown) => {
      if (!isRouteMissing(error)) throw error;
      // The verdict no longer holds: it came from a login page, or Jaeger was replaced.
      known = undefined;
      const current = wasKnown ? await detect(options) : route;
      if (current === route) throw error;
      return current(query, options);
    });
    return found.catch((error: unknown) => (hasReason(error, 'not-found') ? { items: [] } : Promise.reject(error)));
  };
}
