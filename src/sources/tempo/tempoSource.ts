import { asObjects, asText } from '../../formats/json/values';
import { normalizeTraceId } from '../../trace/ids';
import { DAY } from '../../trace/time';
import { hasReason, isRouteMissing, lacking, replyOf } from '../errors';
import type { StoreClient } from '../http';
import { capabilitiesOf } from '../kinds';
import { traceIn } from '../replies';
import type { RequestOptions, TraceSource } from '../source';
import { searcher, timesOf } from './search';
import { toTraceQl } from './traceQl';

/** How far back names are listed. Without a period, Tempo lists only those of its newest data. */
const NAMES_PERIOD = 2 * DAY;

/** Speaks Tempo's HTTP API. */
export function tempoSource(client: StoreClient): TraceSource {
  async function valuesOf(tag: string, q: string, options?: RequestOptions): Promise<string[]> {
    const path = `v2/search/tag/${tag}/values`;
    const reply = await client.object(path, { q, ...timesOf({}, NAMES_PERIOD) }, options).catch((error: unknown) => {
      // Tempo's operator may allow only shorter periods.
      if (!hasReason(error, 'bad-request')) throw error;
      return client.object(path, { q }, options);
    });
    return asObjects(reply.tagValues).map(({ value }) => asText(value));
  }

  const services: TraceSource['services'] = async (options) => ({
    items: await valuesOf('resource.service.name', '', options),
  });

  // No period is passed on, since Tempo would drop the spans outside it.
  const trace: TraceSource['trace'] = async (traceId, options) => {
    const path = `traces/${encodeURIComponent(normalizeTraceId(traceId))}`;
    try {
      return traceIn(client.name, traceId, await client.traces(`v2/${path}`, {}, options));
    } catch (error) {
      if (!isRouteMissing(error)) throw error;
    }
    try {
      return traceIn(client.name, traceId, await client.traces(path, {}, options));
    } catch (error) {
      if (replyOf(error)?.status !== 404) throw error;
      // The older route answers for an unknown trace as any server does for an unknown route.
      await services({ ...options, pace: undefined });
    }
  };

  return {
    description: client.description,
    capabilities: capabilitiesOf('tempo'),
    trace,
    services,
    operations: async (service, options) => ({
      items: (await valuesOf('name', toTraceQl({ service }), options)).map((name) => ({ name })),
    }),
    search: searcher(client, trace),
    dependencies: () => Promise.reject(lacking('counts of the calls between services')),
  };
}
