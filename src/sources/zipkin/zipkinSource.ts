import { asText, type Json } from '../../formats/json/values';
import { normalizeTraceId } from '../../trace/ids';
import { DAY, HOUR, type Nanoseconds } from '../../trace/time';
import { searchAndCheck, searchFailed } from '../checkedSearch';
import { lacking, malformed, replyOf } from '../errors';
import type { Parameters, StoreClient } from '../http';
import { capabilitiesOf } from '../kinds';
import { traceMatcher } from '../matcher';
import { closedPeriod, type Period, type TraceQuery } from '../query';
import { callsIn, hitsIn, traceIn } from '../replies';
import type { Listed, RequestOptions, SearchHit, TraceSource } from '../source';
import { conditionsOf } from './conditions';

/** In milliseconds, rounded outward. Zipkin refuses zero for either. */
function timesOf(period: Period, usualLength: Nanoseconds): Parameters {
  const { start, end } = closedPeriod(period, usualLength);
  const endTs = Math.max(1, Math.ceil(end / 1000));
  return { endTs, lookback: Math.max(1, endTs - Math.floor(start / 1000)) };
}

/** Speaks Zipkin's API v2. */
export function zipkinSource(client: StoreClient): TraceSource {
  async function list(route: string, parameters: Parameters, options?: RequestOptions): Promise<Json[]> {
    const reply = await client.json(`v2/${route}`, parameters, options);
    if (!Array.isArray(reply)) throw malformed(client.name, client.url(`v2/${route}`), 'is not a JSON list');
    return reply;
  }

  function search(query: TraceQuery, options?: RequestOptions): Promise<Listed<SearchHit>> {
    const { parameters, unasked } = conditionsOf(query);
    const ask = async (limit: number): Promise<Listed<SearchHit>> =>
      hitsIn(client.name, await client.traces('v2/traces', { ...parameters, ...timesOf(query, HOUR), limit }, options));
    const keys = Object.keys(unasked);
    if (keys.length === 0) return ask(query.limit);
    const matches = traceMatcher({ service: query.service?.toLowerCase(), tags: unasked, limit: query.limit });
    return searchAndCheck(query.limit, ask, ({ trace }) => matches(trace!), keys.join(', '));
  }

  return {
    description: client.description,
    capabilities: capabilitiesOf('zipkin'),

    async trace(traceId, options) {
      const id = normalizeTraceId(traceId);
      try {
        return traceIn(client.name, traceId, await client.traces(`v2/trace/${encodeURIComponent(id)}`, {}, options));
      } catch (error) {
        // An unknown route is a plain 404 too. Only that for an unknown trace starts with its ID.
        const reply = replyOf(error);
        if (reply?.status !== 404 || !/^[\da-f]{16,32} /.test(reply.body)) throw error;
      }
    },

    services: async (options) => ({ items: (await list('services', {}, options)).map(asText) }),

    operations: async (serviceName, options) => ({
      items: (await list('spans', { serviceName }, options)).map((name) => ({ name: asText(name) })),
    }),

    async search(query, options) {
      if (query.traceQl) throw lacking('TraceQL');
      const needsCheck = query.withErrors && query.tags?.error !== 'true';
      return needsCheck ? searchFailed(query, (one) => search(one, options)) : search(query, options);
    },

    dependencies: async (period, options) => ({
      items: callsIn(await list('dependencies', timesOf(period, DAY), options)),
    }),
  };
}
