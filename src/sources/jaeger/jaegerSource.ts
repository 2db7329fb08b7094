import { asText, isObject } from '../../formats/json/values';
import type { TraceInput } from '../../formats/readTraces';
import { normalizeTraceId } from '../../trace/ids';
import { DAY } from '../../trace/time';
import type { Trace } from '../../trace/buildTrace';
import { TraceSet } from '../../trace/traceSet';
import { hasReason, isRouteMissing, lacking, replyOf, traceNotFound } from '../errors';
import { searchFailed } from '../checkedSearch';
import { parseOrUndefined, type StoreClient } from '../http';
import { capabilitiesOf } from '../kinds';
import { closedPeriod, isoTime } from '../query';
import { callsIn, traceIn } from '../replies';
import type { RequestOptions, TraceSource } from '../source';
import { searchEveryService } from './everyService';
import { seriesIn } from './metrics';
import { mayLackRoute, requestList, routeChooser } from './routes';
import { searcher, withExactTimes } from './search';

const idInPath = (traceId: string): string => encodeURIComponent(normalizeTraceId(traceId));

/** Not every store has Jaeger's envelope, but a 404 in JSON on a trace's route is about the trace. */
function isUnknownTrace(error: unknown): boolean {
  const reply = replyOf(error);
  return reply?.status === 404 && parseOrUndefined(reply.body) !== undefined;
}

/** Speaks to every Jaeger from v1.57 on, to other stores with its API, and to `spoor serve`. */
export function jaegerSource(client: StoreClient): TraceSource {
  const capabilities = capabilitiesOf(client.address.kind);
  const [servicesRoute, operationsRoute, searchOnce] = [routeChooser(), routeChooser(), searcher(client)];

  const services: TraceSource['services'] = async (options) => {
    const { items, notices } = await servicesRoute(
      () => requestList(client, ['v3/services', 'services'], {}, options),
      () => requestList(client, ['services', 'data'], {}, options),
    );
    return { items: items.map(asText).filter(Boolean), notices };
  };

  const search: TraceSource['search'] = (query, options) =>
    searchOnce(query, options).catch(async (error: unknown) => {
      // Most Jaegers refuse a search without a service.
      if (query.service || capabilities.allServices || !hasReason(error, 'bad-request')) throw error;
      const unpaced = { ...options, pace: undefined };
      const { items } = await services(unpaced);
      return searchEveryService(items, query.limit, (service) => searchOnce({ ...query, service }, unpaced));
    });

  /** Where the services can be listed, a missing route means a missing feature, and not a missing API. */
  const failAsLacking =
    (feature: string, options?: RequestOptions) =>
    async (error: unknown): Promise<never> => {
      if (!mayLackRoute(error)) throw error;
      await services({ ...options, pace: undefined }).catch(() => Promise.reject(error));
      throw lacking(feature);
    };

  async function severalTraces(traceIds: string[], options?: RequestOptions): Promise<Trace[]> {
    return [...new TraceSet((await client.traces('traces', { traceID: traceIds }, withExactTimes(options))).parts)];
  }

  return {
    description: client.description,
    capabilities,
    services,
    // Not every store with Jaeger's API takes several IDs.
    ...(client.address.isServed && { severalTraces }),

    async trace(traceId, { start, end, ...options } = {}) {
      const path = `traces/${idInPath(traceId)}`;
      const fromV3 = (classicError: unknown): Promise<TraceInput> => {
        if (!isRouteMissing(classicError) || isUnknownTrace(classicError)) throw classicError;
        const hints = { start_time: isoTime(start), end_time: isoTime(end) };
        return client.traces(`v3/${path}`, hints, options).catch((error: unknown) => {
          throw mayLackRoute(error) ? classicError : error;
        });
      };
      try {
        const input = await client.traces(path, { start, end }, withExactTimes(options)).catch(fromV3);
        return traceIn(client.name, traceId, input);
      } catch (error) {
        if (!isUnknownTrace(error)) throw error;
      }
    },

    async operations(service, options) {
      // The name goes in the query where it can, since proxies undo an escaped slash in a path.
      const { items, notices } = await operationsRoute(
        () => requestList(client, ['v3/operations', 'operations'], { service }, options),
        () => requestList(client, ['operations', 'data'], { service }, options),
        () => requestList(client, [`services/${encodeURIComponent(service)}/operations`, 'data'], {}, options),
      );
      const operations = items.map((one) =>
        isObject(one) ? { name: asText(one.name), spanKind: asText(one.spanKind) } : { name: asText(one) },
      );
      return { items: operations, notices };
    },

    async search(query, options) {
      if (query.traceQl && !capabilities.traceQl) throw lacking('TraceQL');
      return query.withErrors ? searchFailed(query, (one) => search(one, options)) : search(query, options);
    },

    async dependencies(period, options) {
      const { start, end } = closedPeriod(period, DAY);
      const times = { endTs: Math.round(end / 1000), lookback: Math.round((end - start) / 1000) };
      const { items, notices } = await requestList(client, ['dependencies', 'data'], times, options).catch(
        failAsLacking('counts of the calls between services', options),
      );
      return { items: callsIn(items), notices };
    },

    async archive(traceId, options) {
      await client.json(`archive/${idInPath(traceId)}`, {}, options, 'POST').catch((error: unknown) => {
        if (hasReason(error, 'not-found')) throw traceNotFound(traceId);
        return failAsLacking('archive', options)(error);
      });
    },

    async metric(metric, query, options) {
      const reply = await client
        .object(`metrics/${metric}`, { ...query }, options)
        .catch(failAsLacking('metrics', options));
      return seriesIn(client.name, reply, query);
    },
  };
}
