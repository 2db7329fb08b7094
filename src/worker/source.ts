import { traceNotFound } from '../sources/errors';
import { firstTrace } from '../sources/join';
import type { SourceAddress } from '../sources/kinds';
import { openSource } from '../sources/openSource';
import type { Period } from '../sources/query';
import type { LoadedTrace, TraceSource } from '../sources/source';
import { mayBeInFiles } from './files/lookup';
import type { Job } from './job';

let address: SourceAddress;
let opened: TraceSource | undefined;

/** The page sends this before any job. */
export function connect(chosen: SourceAddress): void {
  [address, opened] = [chosen, undefined];
}

/** A store's code is fetched on first use, and again if that failed. */
export async function server(): Promise<TraceSource> {
  const asked = address;
  const source = opened ?? (await openSource(asked));
  return asked === address ? (opened ??= source) : source;
}

/** From the opened files if they hold it, and otherwise from the server. */
export async function loadTrace(traceId: string, job: Job, hints?: Period): Promise<LoadedTrace> {
  const files: Pick<TraceSource, 'trace'> = {
    trace: async () =>
      (await mayBeInFiles(traceId)) ? (await import('./files/fileTraces')).traceFromFiles(traceId, job) : undefined,
  };
  const store: typeof files = { trace: async (...args) => (await server()).trace(...args) };
  const loaded = await firstTrace([files, store])(traceId, { ...job, ...hints });
  if (!loaded) throw traceNotFound(traceId);
  return loaded;
}
