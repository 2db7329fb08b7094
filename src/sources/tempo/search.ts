import { asNanos, asObject, asObjects, asText, type JsonObject } from '../../formats/json/values';
import { normalizeTraceId } from '../../trace/ids';
import { epochMicros, HOUR, MILLISECOND, type Nanoseconds } from '../../trace/time';
import { formatCount } from '../../trace/wording';
import { hasReason, SourceError } from '../errors';
import type { Parameters, StoreClient } from '../http';
import { inParallel } from '../inParallel';
import { closedPeriod, type Period } from '../query';
import type { SearchHit, TraceSource } from '../source';
import { asCount, hitOf, type ResultSummary } from '../summaries';
import { toTraceQl } from './traceQl';

const NEWEST_FIRST = 'with (most_recent=true)';

const NO_ROOT = '<root span not yet received>';

/** In seconds, rounded outward. Tempo takes zero as no time at all. */
export function timesOf(period: Period, usualLength: Nanoseconds): Parameters {
  const { start, end } = closedPeriod(period, usualLength);
  return { start: Math.max(1, Math.floor(start / 1e6)), end: Math.floor(end / 1e6) + 1 };
}

/** A hit leaves out whatever is zero or empty, the zeros that lead its ID included. */
function summaryIn(hit: JsonObject): ResultSummary {
  const services = Object.entries(asObject(hit.serviceStats)).map(([name, counts]) => ({
    name,
    spans: asCount(asObject(counts).spanCount),
    errors: asCount(asObject(counts).errorCount),
  }));
  const hasRoot = hit.rootServiceName !== NO_ROOT;
  return {
    traceId: normalizeTraceId(asText(hit.traceID).padStart(32, '0')),
    rootService: hasRoot ? asText(hit.rootServiceName) : '',
    rootOperation: asText(hit.rootTraceName),
    start: epochMicros(asNanos(hit.startTimeUnixNano, 1) ?? 0n),
    duration: asCount(hit.durationMs) * MILLISECOND,
    spans: services.reduce((sum, { spans }) => sum + spans, 0),
    errors: services.reduce((sum, { errors }) => sum + errors, 0),
    orphans: 0,
    services,
  };
}

/** Without counts, without a root, or shorter than the millisecond that Tempo counts in. */
const saysTooLittle = ({ spans, rootService, duration }: ResultSummary): boolean =>
  spans === 0 || !rootService || duration === 0;

export function searcher(client: StoreClient, fetchTrace: TraceSource['trace']): TraceSource['search'] {
  return async (query, options) => {
    const { limit } = query;
    const plain = query.traceQl || toTraceQl(query);
    let q = query.traceQl || `${plain} ${NEWEST_FIRST}`;
    const ask = (): Promise<JsonObject> =>
      client.object('search', { q, limit, spss: 1, ...timesOf(query, HOUR) }, options);
    const reply = await ask().catch((error: unknown) => {
      // An older Tempo knows no hints.
      if (q === plain || !hasReason(error, 'bad-request')) throw error;
      q = plain;
      return ask();
    });

    const summaries = asObjects(reply.traces).map(summaryIn);
    const notices = new Set<string>();
    const items = await inParallel(summaries, async (summary): Promise<SearchHit> => {
      if (!saysTooLittle(summary)) return { summary };
      const loaded = await fetchTrace(summary.traceId, { ...options, pace: undefined }).catch((error: unknown) => {
        if (!(error instanceof SourceError)) throw error;
      });
      if (!loaded) notices.add('Some of these traces could not be loaded, so their counts or durations are missing.');
      return loaded ? hitOf(loaded.trace) : { summary };
    });

    const { completedJobs, totalJobs } = asObject(reply.metrics);
    const [done, all] = [asCount(completedJobs), asCount(totalJobs)];
    if (items.length < limit && done < all) {
      const share = `${formatCount(done)} of its ${formatCount(all)} parts`;
      notices.add(`Tempo finished only ${share} of this search, so results may be missing. Try a shorter period.`);
    }
    if (items.length >= limit && !/most_recent\s*=\s*true/.test(q)) {
      const advice = query.traceQl ? ` For those, end the query in: ${NEWEST_FIRST}` : '';
      notices.add(`These are the first traces that Tempo found, which need not be the newest.${advice}`);
    }
    return { items, notices: [...notices] };
  };
}
