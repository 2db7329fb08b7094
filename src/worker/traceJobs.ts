import type { ClockMove } from '../analysis/clockSkew';
import { criticalPathOf } from '../analysis/criticalPath/cachedPath';
import type { CriticalPath } from '../analysis/criticalPath/criticalPath';
import { JaegerClient } from '../sources/client';
import type { Trace } from '../trace/buildTrace';
import { overviewOf, type TraceOverview } from '../trace/overview';
import { resourceOf } from '../trace/readSpan';
import { findAttribute } from '../trace/span';
import type { SpanTable } from '../trace/table';
import { collectGarbageOf } from './collectGarbage';
import { mayBeInFiles } from './files/lookup';
import type { Job } from './job';
import { correctedHandle, openTraces, type TraceHandle } from './openTraces';

export interface TraceRequest {
  baseUrl: string;
  traceId: string;
  /** Epoch microseconds that help some stores find the trace. */
  start?: number;
  end?: number;
}

export interface LoadedTrace {
  trace: Trace;
  notices: string[];
  /** The names of the files that it came from; none if it came from the server. */
  files: string[];
}

/** What the page holds of a trace. Attributes and events stay in the worker, behind `handle`. */
export interface OpenedTrace extends Omit<LoadedTrace, 'trace'> {
  handle: TraceHandle;
  table: SpanTable;
  criticalPath: CriticalPath;
  overview: TraceOverview;
  isSample: boolean;
  /** What the correction of clock skew moved. Only a corrected trace has it. */
  clockMoves?: ClockMove[];
}

/** From the opened files if they hold it, and otherwise from the server. */
export async function loadTrace({ baseUrl, traceId, start, end }: TraceRequest, job: Job): Promise<LoadedTrace> {
  if (await mayBeInFiles(traceId)) {
    const loaded = await (await import('./files/fileTraces')).traceFromFiles(traceId, job);
    if (loaded) return loaded;
  }
  const options = { signal: job.signal, onChunk: job.pace, start, end };
  return { ...(await new JaegerClient(baseUrl).getTrace(traceId, options)), files: [] };
}

export async function openTrace(request: TraceRequest & { handle: TraceHandle }, job: Job): Promise<OpenedTrace> {
  const { trace, ...source } = await loadTrace(request, job);
  job.signal.throwIfAborted();
  const { handle } = request;
  const { table } = trace;
  openTraces.set(handle, trace);
  const isSample = findAttribute(resourceOf(trace, table.mainRoot).attributes, 'spoor.sample') !== undefined;
  return { ...source, handle, table, criticalPath: criticalPathOf(table), overview: overviewOf(table), isSample };
}

export function closeTrace(handle: TraceHandle): void {
  collectGarbageOf(openTraces.get(handle)?.table);
  openTraces.delete(handle);
  openTraces.delete(correctedHandle(handle));
}

export function archiveTrace({ baseUrl, traceId }: TraceRequest, { signal }: Job): Promise<void> {
  return new JaegerClient(baseUrl).archive(traceId, { signal });
}
