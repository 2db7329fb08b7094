import { samplePeriod, type SampleQuery } from '../sources/samplePeriod';
import type { TraceSource } from '../sources/source';
import type { Trace } from '../trace/buildTrace';
import type { Job } from './job';
import { logJoiner, server } from './source';

/** The receiver holds its traces in memory, where one listing does the work of many searches. */
const listedAtOnce = (source: TraceSource): TraceSource =>
  source.capabilities.isLive ? { ...source, capabilities: { ...source.capabilities, isFixedSet: true } } : source;

/** Runs `read` on traces from all over the query's period. Progress counts traces. */
export async function sampleServer<T>(
  query: SampleQuery,
  job: Job,
  read: (trace: Trace, pace: Job['pace']) => Promise<T>,
): Promise<{ values: T[]; isComplete: boolean; notices: string[] }> {
  const values: T[] = [];
  const pace = (): ReturnType<Job['pace']> => job.pace(values.length, Math.max(values.length, query.limit));
  const withLogs = await logJoiner({ ...job, pace });
  const take = async (trace: Trace): Promise<unknown> => values.push(await read(await withLogs(trace), pace));
  const { isComplete, notices } = await samplePeriod(listedAtOnce(await server()), query, take, { ...job, pace });
  return { values, isComplete, notices };
}
