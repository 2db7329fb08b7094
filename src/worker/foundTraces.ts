import { inParallel } from '../sources/inParallel';
import type { Trace } from '../trace/buildTrace';
import { traceKey } from '../trace/ids';
import type { Job } from './job';
import { toFailure, type Failure } from './protocol';
import { loadTrace, logJoiner } from './source';

export interface Miss extends Failure {
  traceId: string;
}

/** The traces of the latest search, where its reply had their spans, so that they need not be fetched again. */
let found = new Map<string, Trace>();

export function keepFound(traces: readonly Trace[]): void {
  found = new Map(traces.map((trace) => [traceKey(trace.table.traceId), trace]));
}

/**
 * Runs `read` on each trace, fetching those that are not at hand. Progress counts traces. The values are in the order
 * of the IDs; a trace that cannot be had is a miss, and does not stop the others.
 */
export async function mapTraces<T>(
  traceIds: string[],
  job: Job,
  read: (trace: Trace, job: Job) => T | Promise<T>,
  { fresh = false } = {},
): Promise<{ values: T[]; misses: Miss[] }> {
  const misses: Miss[] = [];
  let done = 0;
  const step: Job = { signal: job.signal, pace: () => job.pace(done, traceIds.length) };
  const withLogs = await logJoiner(step);
  const values = await inParallel(traceIds, async (traceId): Promise<T[]> => {
    const atHand = fresh ? undefined : found.get(traceKey(traceId));
    let trace: Trace | undefined;
    try {
      trace = atHand ? await withLogs(atHand) : (await loadTrace(traceId, step)).trace;
    } catch (error) {
      misses.push({ ...toFailure(error), traceId });
    }
    const value = trace ? [await read(trace, step)] : [];
    await job.pace(++done, traceIds.length);
    return value;
  });
  return { values: values.flat(), misses };
}
