import type { Json } from '../formats/json/values';
import type { TraceInput } from '../formats/readTraces';
import { buildTrace, type Trace } from '../trace/buildTrace';
import { normalizeTraceId, sameTrace } from '../trace/ids';
import { formatIsoTime } from '../trace/time';
import { hasReason, isRouteMissing, JaegerError, refusal, sentence } from './errors';
import { apiUrl, requestJson, requestTraces, type Parameters, type RequestOptions } from './http';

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

const isoTime = (micros: number | undefined): string | undefined =>
  micros === undefined ? undefined : formatIsoTime(BigInt(Math.round(micros)) * 1000n);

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
}
