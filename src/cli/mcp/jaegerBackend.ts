import { asObject, asObjects, asText } from '../../formats/json/values';
import { JaegerClient, type LoadedTrace } from '../../sources/client';
import { hasReason, JaegerError, refusal } from '../../sources/errors';
import { errorMessagesIn } from '../../sources/http';
import type { SearchQuery } from '../../sources/search';
import type { ResultSummary } from '../../sources/summaries';
import { traceKey } from '../../trace/ids';
import { DAY, epochMicros, epochMillis, HOUR, type Nanoseconds } from '../../trace/time';
import { isJaegerId } from '../api/lookups';
import { epochNow } from '../api/parameters';
import type { Period, TraceQuery } from '../api/traceQuery';
import { displayUrl } from '../net/upstream';
import { type Backend, type Listed } from './backend';
import { ToolError } from './toolError';

/** How many traces are looked through for failures that an `error=true` tag search does not find. */
const ERROR_SEARCH_DEPTH = 200;

/** A large trace is kept for the calls that follow. A small one is fetched each time, since it may have grown. */
const KEPT = { fromSpans: 10_000, forMs: 60_000 };

function closed({ start, end = epochNow() }: Period, length: Nanoseconds): Required<Period> {
  return { start: start ?? end - BigInt(length), end };
}

function toSearchQuery(query: TraceQuery): SearchQuery {
  const { start, end } = closed(query.period, HOUR);
  const duration = (nanos: Nanoseconds | undefined): string | undefined => (nanos ? `${BigInt(nanos)}ns` : undefined);
  return {
    service: query.service ?? '',
    operation: query.operation,
    tags: Object.fromEntries(query.tags),
    start: epochMicros(start),
    end: epochMicros(end),
    minDuration: duration(query.minDuration),
    maxDuration: duration(query.maxDuration),
    limit: query.limit,
  };
}

/** The client's advice is for someone in a browser. */
function inToolWords(error: JaegerError, address: string): string {
  const check =
    'Ask the user to check that it is running, and that --jaeger names its query service (often port 16686).';
  if (error.reason === 'unreachable') return `Jaeger at ${address} cannot be reached. ${check}`;
  if (hasReason(error as unknown, 'html', 'unsupported')) return `There is no Jaeger API at ${address}. ${check}`;
  if (error.reason !== 'unauthorized') return error.message;
  return `Jaeger at ${address} denied access (HTTP ${error.status}). Ask the user for an address that needs no sign-in.`;
}

export function jaegerBackend(url: URL): Backend {
  const address = displayUrl(url);
  const client = new JaegerClient(`${address}/`);
  const fail = (error: unknown): never => {
    throw error instanceof JaegerError ? new ToolError(inToolWords(error, address)) : error;
  };
  let kept: { key: string; loaded: LoadedTrace; timer: NodeJS.Timeout } | undefined;

  async function find(query: SearchQuery, signal: AbortSignal): Promise<Required<Listed<ResultSummary>>> {
    const { hits, notices } = await client.search(query, { signal }).catch(fail);
    return { items: hits.map(({ summary }) => summary), notices };
  }

  /**
   * The tag misses a trace that fails in another span than the matching one, and the memory store of v2.8 to v2.16 reads
   * it backwards. So its results are checked, and filled up from a search without it.
   */
  async function findFailed(query: SearchQuery, signal: AbortSignal): Promise<Listed<ResultSummary>> {
    const hasFailed = ({ errors }: ResultSummary): boolean => errors > 0;
    const tagged = await find({ ...query, tags: { ...query.tags, error: 'true' } }, signal);
    const items = tagged.items.filter(hasFailed);
    if (items.length >= query.limit) return { ...tagged, items };
    const limit = Math.max(query.limit, ERROR_SEARCH_DEPTH);
    const any = await find({ ...query, limit }, signal);
    const notices = [...new Set([...tagged.notices, ...any.notices])];
    if (any.items.length >= limit) {
      notices.push(`Only ${limit} of the matching traces were checked for errors. Shorter periods may show more.`);
    }
    return { items: [...items, ...any.items.filter(hasFailed)], notices };
  }

  return {
    description: `the Jaeger at ${address}`,
    services: async (signal) => ({ items: await client.services({ signal }).catch(fail) }),
    async operations(service, signal) {
      // Every generation has this route, and it gives the kinds. Other stores may have only the classic one.
      const reply = await client
        .json('v3/operations', { service }, { signal })
        .then((v3) => ('data' in asObject(v3) ? undefined : v3))
        .catch((error: unknown) => (hasReason(error, 'html', 'unsupported', 'not-found') ? undefined : fail(error)));
      const body = asObject(reply ?? (await client.json('operations', { service }, { signal }).catch(fail)));
      const [listed, errors] = [asObjects(body.operations ?? body.data), errorMessagesIn(body)];
      if (listed.length === 0 && errors.length > 0) fail(refusal(200, errors.join('; ')));
      return { items: listed.map(({ name, spanKind }) => ({ name: asText(name), spanKind: asText(spanKind) })) };
    },
    search(query, signal) {
      const tags = new Map([...query.tags].filter(([key, value]) => key !== 'error' || value !== 'true'));
      const wantsErrors = query.withErrors || tags.size < query.tags.size;
      return (wantsErrors ? findFailed : find)(toSearchQuery({ ...query, tags }), signal);
    },
    async dependencies(period, signal) {
      const { start, end } = closed(period, DAY);
      const times = { endTs: epochMillis(end), lookback: epochMillis(end - start) };
      return { items: await client.dependencies(times, { signal }).catch(fail) };
    },
    async trace(traceId, signal) {
      const key = traceKey(traceId);
      if (kept?.key === key) return kept.loaded;
      const loaded = await client.getTrace(traceId, { signal }).catch((error: unknown) => {
        const isUnknown = hasReason(error, 'not-found') || (hasReason(error, 'bad-request') && !isJaegerId(traceId));
        return isUnknown ? undefined : fail(error);
      });
      if (loaded && loaded.trace.table.count >= KEPT.fromSpans) {
        clearTimeout(kept?.timer);
        kept = { key, loaded, timer: setTimeout(() => (kept = undefined), KEPT.forMs).unref() };
      }
      return loaded;
    },
  };
}
