import { traceNotFound } from '../sources/errors';
import type { SourceAddress } from '../sources/kinds';
import { openSource } from '../sources/openSource';
import type { Period } from '../sources/query';
import type { LoadedTrace, TraceSource } from '../sources/source';
import type { Trace } from '../trace/buildTrace';
import { mayBeInFiles, mayHaveLogFiles } from './files/lookup';
import type { Job } from './job';

let address: SourceAddress;
let opened: TraceSource | undefined;

/** The page sends this before any job. */
export function connect(chosen: SourceAddress): void {
  [address, opened] = [chosen, undefined];
}

/** For a source that has no address. */
export function connectTo(source: TraceSource): void {
  opened = source;
}

/** A store's code is fetched on first use, and again if that failed. */
export async function server(): Promise<TraceSource> {
  const asked = address;
  const source = opened ?? (await openSource(asked));
  return asked === address ? (opened ??= source) : source;
}

/** From the opened files if they hold it, and otherwise from the server. Log records in the files join it either way. */
export async function loadTrace(traceId: string, job: Job, hints?: Period): Promise<LoadedTrace> {
  const files = (await mayBeInFiles(traceId)) ? await import('./files/fileTraces') : undefined;
  const ofFiles = await files?.traceFromFiles(traceId, job);
  if (ofFiles) return ofFiles;
  const loaded = await (await server()).trace(traceId, { ...job, ...hints });
  if (!loaded) throw traceNotFound(traceId);
  return files ? files.withFileLogs(loaded, job) : loaded;
}

/** For work over many traces of the server: gives each its log records from the opened files. */
export async function logJoiner(job: Job): Promise<(trace: Trace) => Trace | Promise<Trace>> {
  return (await mayHaveLogFiles()) ? (await import('./files/fileLogs')).fileLogJoiner(job) : (trace) => trace;
}
