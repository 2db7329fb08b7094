import { asList, asObjects, asText, isObject, type Json, type JsonObject } from '../formats/json/values';
import type { TraceInput } from '../formats/readTraces';
import { buildTrace, type Trace } from '../trace/buildTrace';
import { normalizeTraceId, sameTrace } from '../trace/ids';
import { hasReason, isRouteMissing, JaegerError, malformed, refusal, sentence } from './errors';
import { apiUrl, errorMessagesIn, requestJson, requestTraces, type Parameters, type RequestOptions } from './http';
import {
  classicParameters,
  isoTime,
  resultOfSummaries,
  resultOfTraces,
  summaryParameters,
  type SearchQuery,
  type SearchResult,
} from './search';
import { asCount } from './summaries';

/** `classic` is up to v2.18. `summaries` is from v2.19, whose v3 routes can do all that the classic ones did. */
export type Generation = 'classic' | 'summaries';

export interface Dependency {
  parent: string;
  child: string;
  callCount: number;
}

export interface TraceOptions extends RequestOptions {
  /** Hints of where in time to look, in microseconds since 1970. */
  start?: number;
  end?: number;
}

export interface LoadedTrace {
  trace: Trace;
  /** What the user should know although the trace opened. */
  notices: string[];
}

const sortedNames = (names: (Json | undefined)[]): string[] =>
  [...new Set(names.map(asText))].filter(Boolean).sort((a, b) => a.localeCompare(b));

function traceNotFound(traceId: string): JaegerError {
  const advice = 'It may have expired, not have been sampled, or still be on its way. Check the ID, or search for it.';
  return new JaegerError('not-found', `Trace ${traceId} was not found. ${advice}`, 404);
}

function pickTrace(traceId: string, { parts, notices, serverErrors }: TraceInput): LoadedTrace {
  if (parts.length === 0) {
    const fault = serverErrors.find(({ code, message }) => code !== 404 && !/not found/i.test(message));
    throw fault ? refusal(fault.code || 500, fault.message) : traceNotFound(traceId);
  }
  // A store may know a trace by another ID than the one asked for, such as its lower half.
  const part = parts.find((one) => sameTrace(one.traceId, traceId)) ?? parts[0];
  const said = serverErrors.map(({ message }) => `Jaeger reported: ${sentence(message)} Spans may be missing.`);
  return { trace: buildTrace([part]), notices: [...notices, ...said] };
}

/** Speaks to every Jaeger from v1.57 on. Its methods fail with a `JaegerError`, or with the signal's reason. */
export class JaegerClient {
  private detection?: Promise<Generation>;

  /** `baseUrl` is absolute and ends with a slash; `api/` is below it. */
  constructor(readonly baseUrl: string) {}

  /** Any JSON route below `api/`. */
  json(path: string, parameters?: Parameters, options?: RequestOptions): Promise<Json> {
    return requestJson(apiUrl(this.baseUrl, path, parameters), options);
  }

  async getTrace(traceId: string, options: TraceOptions = {}): Promise<LoadedTrace> {
    const { start, end } = options;
    const path = `traces/${encodeURIComponent(normalizeTraceId(traceId))}`;
    const fromV3 = (classicError: unknown): Promise<TraceInput> => {
      if (!isRouteMissing(classicError)) throw classicError;
      const url = apiUrl(this.baseUrl, `v3/${path}`, { start_time: isoTime(start), end_time: isoTime(end) });
      return requestTraces(url, options).catch((error: unknown) => {
        throw isRouteMissing(error) ? classicError : error;
      });
    };
    try {
      return pickTrace(traceId, await requestTraces(apiUrl(this.baseUrl, path, { start, end }), options).catch(fromV3));
    } catch (error) {
      throw hasReason(error, 'not-found') ? traceNotFound(traceId) : error;
    }
  }

  /** Copies a trace to Jaeger's archive storage. */
  async archive(traceId: string, options: TraceOptions = {}): Promise<void> {
    const { start, end } = options;
    const url = apiUrl(this.baseUrl, `archive/${encodeURIComponent(normalizeTraceId(traceId))}`, { start, end });
    await requestJson(url, options, 'POST').catch((error: unknown) => {
      throw hasReason(error, 'not-found') ? traceNotFound(traceId) : error;
    });
  }

  /** Asked once. A failure is not remembered. */
  generation(signal?: AbortSignal): Promise<Generation> {
    const detection = (this.detection ??= this.detect());
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const fail = (reason: unknown): void => {
        // Whoever gives up on a probe that hangs must not meet it again.
        if (this.detection === detection) this.detection = undefined;
        reject(reason);
      };
      const abort = (): void => fail(signal?.reason);
      signal?.addEventListener('abort', abort);
      void detection.then(resolve, fail).finally(() => signal?.removeEventListener('abort', abort));
    });
  }

  /** Sorted by name. */
  services(options: RequestOptions = {}): Promise<string[]> {
    return this.byGeneration(options, {
      classic: async () => sortedNames(await this.list('services', 'data', {}, options)),
      summaries: async () => sortedNames(await this.list('v3/services', 'services', {}, options)),
    });
  }

  /** The names of a service's spans, sorted. */
  operations(service: string, options: RequestOptions = {}): Promise<string[]> {
    const names = async (path: string, key: string): Promise<string[]> =>
      sortedNames((await this.list(path, key, { service }, options)).map((one) => (isObject(one) ? one.name : one)));
    // The name goes in the query, since proxies undo an escaped slash in a path.
    return this.byGeneration(options, {
      classic: () => names('operations', 'data'),
      summaries: () => names('v3/operations', 'operations'),
    });
  }

  async search(query: SearchQuery, options: RequestOptions = {}): Promise<SearchResult> {
    try {
      return await this.byGeneration(options, {
        classic: async () =>
          resultOfTraces(await requestTraces(apiUrl(this.baseUrl, 'traces', classicParameters(query)), options)),
        summaries: async () =>
          resultOfSummaries(await this.object('v3/trace-summaries', summaryParameters(query), options)),
      });
    } catch (error) {
      if (hasReason(error, 'not-found')) return { hits: [], notices: [] };
      throw error;
    }
  }

  /** Both times are in milliseconds. */
  async dependencies(period: { endTs: number; lookback: number }, options: RequestOptions = {}): Promise<Dependency[]> {
    return asObjects(await this.list('dependencies', 'data', { ...period }, options)).map((edge) => ({
      parent: asText(edge.parent),
      child: asText(edge.child),
      callCount: asCount(edge.callCount),
    }));
  }

  private async detect(): Promise<Generation> {
    try {
      // Other stores with a Jaeger API may answer any route with an empty classic envelope.
      const reply = await this.json('v3/trace-summaries');
      return isObject(reply) && !('data' in reply) ? 'summaries' : 'classic';
    } catch (error) {
      if (hasReason(error, 'bad-request')) return 'summaries';
      if (isRouteMissing(error) || hasReason(error, 'not-found')) return 'classic';
      throw error;
    }
  }

  /** A missing route means that the verdict no longer holds: it came from a login page, or Jaeger was replaced. */
  private async byGeneration<T>(
    { signal }: RequestOptions,
    requests: Record<Generation, () => Promise<T>>,
  ): Promise<T> {
    const wasKnown = this.detection !== undefined;
    const generation = await this.generation(signal);
    try {
      return await requests[generation]();
    } catch (error) {
      if (!isRouteMissing(error)) throw error;
      this.detection = undefined;
      const current = wasKnown ? await this.generation(signal) : generation;
      if (current === generation) throw error;
      return requests[current]();
    }
  }

  private async object(path: string, parameters: Parameters, options: RequestOptions): Promise<JsonObject> {
    const reply = await this.json(path, parameters, options);
    if (!isObject(reply)) throw malformed(apiUrl(this.baseUrl, path), 'is not a JSON object');
    return reply;
  }

  /** An empty list may be null, or left out. */
  private async list(path: string, key: string, parameters: Parameters, options: RequestOptions): Promise<Json[]> {
    const reply = await this.object(path, parameters, options);
    const [list, errors] = [asList(reply[key]), errorMessagesIn(reply)];
    if (list.length === 0 && errors.length > 0) throw refusal(200, errors.join('; '));
    return list;
  }
}
