import { Digests, type Digest } from '../../analysis/diagnosis/digests';
import { CallLog, type TraceCalls } from '../../analysis/services/callLog';
import { summaryOfTable, type ResultSummary } from '../../sources/summaries';
import type { Trace } from '../../trace/buildTrace';
import { traceKey } from '../../trace/ids';
import type { Job } from '../job';

/** All that a diagnosis keeps of a trace. */
export interface KeptTrace {
  digest: Digest;
  calls: TraceCalls;
  /** For the plot and the name filter, so without its services. */
  summary: ResultSummary;
  /** The IDs of the opened files that hold it. */
  fileIds: string[];
}

export interface Batch {
  traces: KeptTrace[];
  /** False if the store has more that match. */
  isComplete: boolean;
  notices: string[];
}

/** What has been read from one source, so that other sides, and Back, read nothing twice. */
export class KeptTraces {
  readonly digests = new Digests();
  readonly callLog = new CallLog();
  private readonly traces = new Map<string, KeptTrace>();
  private readonly batches = new Map<string, Batch>();

  async keep(trace: Trace, pace: Job['pace'], fileIds: string[] = []): Promise<KeptTrace> {
    const key = traceKey(trace.table.traceId);
    const known = this.traces.get(key);
    if (known?.summary.spans === trace.table.count) return known;
    const digest = await this.digests.add(trace, pace);
    const calls = await this.callLog.read(trace, pace);
    const kept = { digest, calls, fileIds, summary: { ...summaryOfTable(trace.table), services: [] } };
    this.traces.set(key, kept);
    return kept;
  }

  /** Only a batch that was read to its end is remembered, since part of a sample leaves out part of its period. */
  async batch(request: object, read: () => Promise<Batch>): Promise<Batch> {
    const key = JSON.stringify(request);
    const batch = this.batches.get(key) ?? (await read());
    this.batches.set(key, batch);
    return batch;
  }
}

/** A few, so that Back needs no new fetch. Each holds the digests of all its traces. */
const MAX_KEPT_SETS = 3;

/** The latest last. */
const sets = new Map<string, KeptTraces>();

export function keptFor(set: object): KeptTraces {
  const key = JSON.stringify(set);
  const kept = sets.get(key) ?? new KeptTraces();
  sets.delete(key);
  sets.set(key, kept);
  for (const old of [...sets.keys()].slice(0, -MAX_KEPT_SETS)) sets.delete(old);
  return kept;
}
