import { traceNotFound } from '../sources/errors';
import { firstTrace } from '../sources/join';
import type { SourceAddress } from '../sources/kinds';
import { openSource } from '../sources/openSource';
import type { Period } from '../sources/query';
import type { LoadedTrace, TraceSource } from '../sources/source';
import { mayBeInFiles } from './files/lookup';
import type { Job } from './job';

let opened: Promise<TraceSource>;

/** The page sends this before any job. */
export const connect = (address: SourceAddress): void => void (opened = openSource(address));

export const server = (): Promise<TraceSource> => opened;

/** From the opened files if they hold it, and otherwise from the server. */
export async function loadTrace(traceId: string, job: Job, hints?: Period): Promise<LoadedTrace> {
  const files: Pick<TraceSource, 'trace'> = {
    trace: async () =>
      (await mayBeInFiles(traceId)) ? (await import('./files/fileTraces')).traceFromFiles(traceId, job) : undefined,
  };
  const loaded = await firstTrace([files, await opened])(traceId, { ...job, ...hints });
  if (!loaded) throw traceNotFound(traceId);
  return loaded;
}
