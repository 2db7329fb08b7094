import { CallLog } from '../analysis/services/callLog';
import { servicePathGraphOf, type ServicePathGraph } from '../analysis/services/servicePathGraph';
import type { ServicePathOptions } from '../analysis/services/servicePaths';
import { buildServiceGraph, type ServiceGraph } from '../analysis/services/serviceGraph';
import type { Period } from '../sources/query';
import { traceKey } from '../trace/ids';
import type { SpanTable } from '../trace/table';
import { plural } from '../trace/wording';
import { mapOpenedTraces } from './files/fileTraces';
import { mapTraces } from './foundTraces';
import type { Job } from './job';
import { sampleServer } from './sampleServer';
import { noticesOf } from './searchJobs';
import { server } from './source';

type NotedGraph = ServiceGraph & { notices: string[] };

/** Progress counts bytes. */
export async function serverServiceGraph(period: Period, job: Job): Promise<NotedGraph> {
  const { items, notices = [] } = await (await server()).dependencies(period, job);
  return { ...buildServiceGraph(items), notices };
}

/** The argument is there to make the page ask again when the files change. */
export async function filesServiceGraph(_revision: number, job: Job): Promise<ServiceGraph> {
  const log = new CallLog();
  return log.graphOf(await mapOpenedTraces(job, ({ trace }, pace) => log.read(trace, pace)));
}

/** Progress counts traces. */
export async function tracesServiceGraph(traceIds: string[], job: Job): Promise<NotedGraph> {
  const log = new CallLog();
  const loaded = await mapTraces(traceIds, job, (trace, { pace }) => log.read(trace, pace));
  return { ...log.graphOf(loaded.values), notices: noticesOf(loaded) };
}

const MAX_MEASURED_TRACES = 2000;

/** For `spoor serve`, which has its traces at hand. Progress counts traces. */
export async function servedServiceGraph(period: Required<Period>, job: Job): Promise<NotedGraph> {
  const log = new CallLog();
  const query = { ...period, limit: MAX_MEASURED_TRACES };
  const { values, isComplete, notices } = await sampleServer(query, job, (trace, pace) => log.read(trace, pace));
  if (isComplete) return { ...log.graphOf(values), notices };
  const { items } = await (await server()).dependencies(period, { signal: job.signal });
  const sampled = `Latency, failures and the calls to peers are from a sample of ${plural(values.length, 'trace')}.`;
  return { ...log.graphOf(values, items), notices: [...notices, sampled] };
}

/** By `keyOf`, so that a change of options, a canceled run and Back fetch nothing twice. */
const tables = new Map<string, SpanTable>();

/** With the span count of its search result, so that a trace which has grown is fetched again. */
type ListedTrace = [traceId: string, spans: number];

const keyOf = ([traceId, spans]: ListedTrace): string => `${traceKey(traceId)} ${spans}`;

/** How many spans stay cached of the traces that are no longer asked for. */
const MAX_SPARE_SPANS = 500_000;

function forgetSpare(wanted: Set<string>): void {
  let spare = 0;
  for (const [key, { count }] of [...tables].reverse()) {
    if (!wanted.has(key) && (spare += count) > MAX_SPARE_SPANS) tables.delete(key);
  }
}

export interface ServicePathsRequest extends ServicePathOptions {
  traces: ListedTrace[];
}

export interface FoundServicePaths extends ServicePathGraph {
  /** Why some traces are missing. */
  notices: string[];
}

/** Progress counts traces. */
export async function pathGraph({ traces, ...options }: ServicePathsRequest, job: Job): Promise<FoundServicePaths> {
  forgetSpare(new Set(traces.map(keyOf)));
  const atHand = traces.flatMap((trace) => tables.get(keyOf(trace)) ?? []);
  const missing = traces.filter((trace) => !tables.has(keyOf(trace)));
  const keys = new Map(missing.map((trace) => [traceKey(trace[0]), keyOf(trace)]));
  const { values, misses } = await mapTraces(
    missing.map(([traceId]) => traceId),
    { ...job, pace: (done) => job.pace(atHand.length + done, traces.length) },
    ({ table }) => {
      tables.set(keys.get(traceKey(table.traceId)) ?? keyOf([table.traceId, table.count]), table);
      return table;
    },
  );
  const all = [...atHand, ...values];
  const notices = noticesOf({ values: all, misses });
  return { ...(await servicePathGraphOf(all, options, job.pace)), notices };
}
