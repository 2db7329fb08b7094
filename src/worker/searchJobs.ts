import { exportJaeger } from '../formats/jaeger/exportJaeger';
import { JaegerClient } from '../sources/client';
import type { SearchQuery } from '../sources/search';
import { plural } from '../trace/wording';
import { keepFound, mapTraces, type Miss, type TraceList } from './foundTraces';
import type { Job } from './job';
import { describeTrace, type ResultRow } from './resultRows';

export interface Found {
  rows: ResultRow[];
  notices: string[];
}

const clients = new Map<string, JaegerClient>();

/** One for each server, so that its generation is detected once. */
export function clientOf(baseUrl: string): JaegerClient {
  if (!clients.has(baseUrl)) clients.set(baseUrl, new JaegerClient(baseUrl));
  return clients.get(baseUrl)!;
}

export function listServices({ baseUrl }: { baseUrl: string }, { signal }: Job): Promise<string[]> {
  return clientOf(baseUrl).services({ signal });
}

export function listOperations(request: { baseUrl: string; service: string }, { signal }: Job): Promise<string[]> {
  return clientOf(request.baseUrl).operations(request.service, { signal });
}

/** Progress counts bytes. */
export async function search({ baseUrl, query }: { baseUrl: string; query: SearchQuery }, job: Job): Promise<Found> {
  let received = 0;
  const onChunk: Job['pace'] = (done, total) => job.pace((received = done), total);
  const { hits, notices } = await clientOf(baseUrl).search(query, { signal: job.signal, onChunk });
  const pace = (): ReturnType<Job['pace']> => job.pace(received, received);
  const rows: ResultRow[] = [];
  for (const { summary, trace } of hits) rows.push(trace ? await describeTrace(trace, query, pace) : summary);
  job.signal.throwIfAborted();
  keepFound(hits.flatMap(({ trace }) => trace ?? []));
  return { rows, notices };
}

const MOST_NAMED_MISSES = 5;

/** With nothing to show, the first miss is the job's failure. */
export function noticesOf({ values, misses }: { values: unknown[]; misses: Miss[] }): string[] {
  if (misses.length === 0) return [];
  if (values.length === 0) throw misses[0];
  const named = misses.slice(0, MOST_NAMED_MISSES).map(({ traceId }) => traceId);
  const list = named.join(', ') + (misses.length > named.length ? ', …' : '');
  return [`${plural(misses.length, 'trace')} could not be loaded (${list}). ${misses[0].message}`];
}

export async function listTraces(list: TraceList, job: Job): Promise<Found> {
  const loaded = await mapTraces(list, job, (trace, step) => describeTrace(trace, undefined, step.pace), {
    fresh: true,
  });
  return { rows: loaded.values, notices: noticesOf(loaded) };
}

/** Fills in results that came as summaries. Those that cannot be loaded are left out. */
export async function describeResults(request: TraceList & { query: SearchQuery }, job: Job): Promise<ResultRow[]> {
  return (await mapTraces(request, job, (trace, step) => describeTrace(trace, request.query, step.pace))).values;
}

/** The traces as one reply of Jaeger's API. */
export async function bundleTraces(list: TraceList, job: Job): Promise<{ file: Blob; notices: string[] }> {
  const loaded = await mapTraces(list, job, (trace) => trace);
  const notices = noticesOf(loaded);
  const pieces: string[] = [];
  for (const piece of exportJaeger(loaded.values)) {
    pieces.push(piece);
    await job.pace(list.traceIds.length, list.traceIds.length);
  }
  return { file: new Blob(pieces, { type: 'application/json' }), notices };
}
