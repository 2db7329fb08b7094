import type { Trace } from '../trace/buildTrace';
import { traceKey } from '../trace/ids';
import type { Job } from './job';
import { toFailure, type Failure } from './protocol';
import { loadTrace } from './traceJobs';

export interface TraceList {
  baseUrl: string;
  traceIds: string[];
}

export interface Miss extends Failure {
  traceId: string;
}

/** As many as a browser opens connections to one host. */
const AT_A_TIME = 6;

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
  { baseUrl, traceIds }: TraceList,
  job: Job,
  read: (trace: Trace, job: Job) => T | Promise<T>,
  { fresh = false } = {},
): Promise<{ values: T[]; misses: Miss[] }> {
  const values: T[][] = traceIds.map(() => []);
  const misses: Miss[] = [];
  let [next, done] = [0, 0];
  const step: Job = { signal: job.signal, pace: () => job.pace(done, traceIds.length) };

  async function work(): Promise<void> {
    while (next < traceIds.length) {
      const index = next++;
      const traceId = traceIds[index];
      let trace = fresh ? undefined : found.get(traceKey(traceId));
      try {
        trace ??= (await loadTrace({ baseUrl, traceId }, step)).trace;
      } catch (error) {
        misses.push({ ...toFailure(error), traceId });
      }
      if (trace) values[index].push(await read(trace, step));
      await job.pace(++done, traceIds.length);
    }
  }
  await Promise.all(Array.from({ length: AT_A_TIME }, work));
  return { values: values.flat(), misses };
}
