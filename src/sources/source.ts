import type { Dependency } from '../analysis/services/calls';
import type { Trace } from '../trace/buildTrace';
import type { Metric, MetricPoint, MetricQuery } from './jaeger/metrics';
import type { Capabilities } from './kinds';
import type { Period, TraceQuery } from './query';
import type { ResultSummary } from './summaries';

export interface RequestOptions {
  signal?: AbortSignal;
  /** Awaited after each chunk. What it throws ends the request. The total is null unless the server states it. */
  pace?: (receivedBytes: number, totalBytes: number | null) => void | Promise<void>;
  headers?: Record<string, string>;
}

export interface Listed<T> {
  items: T[];
  /** Why the list may not be what was expected. */
  notices?: string[];
}

export interface Operation {
  name: string;
  /** Lower case, and empty if unspecified. Missing where the store lists only names. */
  spanKind?: string;
}

export interface SearchHit {
  summary: ResultSummary;
  /** Where the source had the spans at hand. */
  trace?: Trace;
}

export interface LoadedTrace {
  trace: Trace;
  /** What the user should know although the trace opened. */
  notices: string[];
  /** The names of the opened files that it came from. */
  files?: string[];
  /** What those files were read as. */
  formats?: string[];
}

/**
 * Where traces come from: a store, a set in memory, or several of them joined. Lists are in no particular order. A method
 * fails with a `SourceError`, whose reason is `lacking` if the source has no such feature, or with the signal's reason.
 */
export interface TraceSource {
  /** Completes "This server reads …". */
  description: string;
  capabilities: Capabilities;
  /** Undefined if there is no such trace. A period is a hint of where in time to look. */
  trace(traceId: string, options?: RequestOptions & Period): Promise<LoadedTrace | undefined>;
  /** Several traces in one request, where that is known to work. Those that are not found are left out. */
  severalTraces?(traceIds: string[], options?: RequestOptions): Promise<Trace[]>;
  services(options?: RequestOptions): Promise<Listed<string>>;
  operations(service: string, options?: RequestOptions): Promise<Listed<Operation>>;
  search(query: TraceQuery, options?: RequestOptions): Promise<Listed<SearchHit>>;
  dependencies(period: Period, options?: RequestOptions): Promise<Listed<Dependency>>;
  /** Copies a trace to storage that keeps it longer. */
  archive?(traceId: string, options?: RequestOptions): Promise<void>;
  /** The points in time order, by operation. Those of the whole service are under the empty name. */
  metric?(metric: Metric, query: MetricQuery, options?: RequestOptions): Promise<Map<string, MetricPoint[]>>;
}
