import type { ClockMove } from '../analysis/timing/clockSkew';
import { completionPathOf, criticalPathOf } from '../analysis/criticalPath/cachedPath';
import type { CompletionPath } from '../analysis/criticalPath/completionPath';
import type { CriticalPath } from '../analysis/criticalPath/criticalPath';
import { lacking } from '../sources/errors';
import type { Period } from '../sources/query';
import { overviewOf, type TraceOverview } from '../trace/overview';
import { resourceOf } from '../trace/readSpan';
import { findAttribute } from '../trace/span';
import type { SpanTable } from '../trace/table';
import { collectGarbageOf } from './collectGarbage';
import type { Job } from './job';
import { correctedHandle, openTraces, type TraceHandle } from './openTraces';
import { loadTrace, server } from './source';

/** What the page holds of a trace. Attributes and events stay in the worker, behind `handle`. */
export interface OpenedTrace {
  notices: string[];
  /** The names of the files that it came from; none if it came from the server. */
  files: string[];
  /** What those files were read as. */
  formats: string[];
  handle: TraceHandle;
  table: SpanTable;
  criticalPath: CriticalPath;
  completionPath: CompletionPath | null;
  overview: TraceOverview;
  isSample: boolean;
  /** What the correction of clock skew moved. Only a corrected trace has it. */
  clockMoves?: ClockMove[];
}

/** The period helps some stores find the trace. */
export async function openTrace(
  { handle, traceId, ...hints }: { handle: TraceHandle; traceId: string } & Period,
  job: Job,
): Promise<OpenedTrace> {
  const { trace, notices, files = [], formats = [] } = await loadTrace(traceId, job, hints);
  job.signal.throwIfAborted();
  const { table } = trace;
  openTraces.set(handle, trace);
  const isSample = findAttribute(resourceOf(trace, table.mainRoot).attributes, 'spoor.sample') !== undefined;
  const paths = { criticalPath: criticalPathOf(table), completionPath: completionPathOf(table) };
  return { notices, files, formats, handle, table, ...paths, overview: overviewOf(table), isSample };
}

export function closeTrace(handle: TraceHandle): void {
  collectGarbageOf(openTraces.get(handle)?.table);
  openTraces.delete(handle);
  openTraces.delete(correctedHandle(handle));
}

export async function archiveTrace(traceId: string, { signal }: Job): Promise<void> {
  const source = await server();
  if (!source.archive) throw lacking('archive');
  return source.archive(traceId, { signal });
}
