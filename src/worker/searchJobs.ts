import { exportJaeger } from '../formats/jaeger/exportJaeger';
import type { TraceQuery } from '../sources/query';
import { plural } from '../trace/wording';
import { keepFound, mapTraces, type Miss } from './foundTraces';
import type { Job } from './job';
import { describeTrace, type ResultRow } from './resultRows';
import { server } from './source';

export interface Found {
  rows: ResultRow[];
  notices: string[];
}

const sortedNames = (names: string[]): string[] =>
  [...new Set(names)].filter(Boolean).sort((a, b) => a.localeCompare(b));

export async function listServices(_: null, { signal }: Job): Promise<string[]> {
  return sortedNames((await (await server()).services({ signal })).items);
}

export async function listOperations(service: string, { signal }: Job): Promise<string[]> {
  const { items } = await (await server()).operations(service, { signal });
  return sortedNames(items.map(({ name }) => name));
}

/** Progress counts bytes. */
export async function search(query: TraceQuery, job: Job): Promise<Found> {
  let received = 0;
  const onChunk: Job['pace'] = (done, total) => job.pace((received = done), total);
  const { items: hits, notices = [] } = await (await server()).search(query, { signal: job.signal, pace: onChunk });
  const pace = (): ReturnType<Job['pace']> => job.pace(received, received);
  const rows: ResultRow[] = [];
  for (const { summary, trace } of hits) rows.push(trace ? await describeTrace(trace, query, pace) : summary);
  job.signal.throwIfAborted();
  keepFound(hits.flatMap(({ trace }) => trace ?? []));
  return { rows, notices };
}

const MAX_NAMED_MISSES = 5;

/** With nothing to show, the first miss is the job's failure. */
export function noticesOf({ values, misses }: { values: unknown[]; misses: Miss[] }): string[] {
  if (misses.length === 0) return [];
  if (values.length === 0) throw misses[0];
  const named = misses.slice(0, MAX_NAMED_MISSES).map(({ traceId }) => traceId);
  const list = named.join(', ') + (misses.length > named.length ? ', …' : '');
  return [`${plural(misses.length, 'trace')} could not be loaded (${list}). ${misses[0].message}`];
}

export async function listTraces(traceIds: string[], job: Job): Promise<Found> {
  const loaded = await mapTraces(traceIds, job, (trace, step) => describeTrace(trace, undefined, step.pace), {
    fresh: true,
  });
  return { rows: loaded.values, notices: noticesOf(loaded) };
}

/** Fills in results that came as summaries. Those that cannot be loaded are left out. */
export async function describeResults(
  { traceIds, query }: { traceIds: string[]; query: TraceQuery },
  job: Job,
): Promise<ResultRow[]> {
  return (await mapTraces(traceIds, job, (trace, step) => describeTrace(trace, query, step.pace))).values;
}

/** The traces as one reply of Jaeger's API. */
export async function bundleTraces(traceIds: string[], job: Job): Promise<{ file: Blob; notices: string[] }> {
  const loaded = await mapTraces(traceIds, job, (trace) => trace);
  const notices = noticesOf(loaded);
  const pieces: string[] = [];
  for (const piece of exportJaeger(loaded.values)) {
    pieces.push(piece);
    await job.pace(traceIds.length, traceIds.length);
  }
  return { file: new Blob(pieces, { type: 'application/json' }), notices };
}
