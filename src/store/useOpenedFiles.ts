import { useEffect, useSyncExternalStore } from 'react';
import { runJob } from '../worker/client';
import type { FileListing, FileTraceSummary } from '../worker/files/fileJobs';
import type { ListedTraces } from '../worker/files/summaries';
import { summariesIn } from '../worker/files/traceIndex';
import { createJob } from '../worker/job';
import { toFailure, type Failure, type Progress } from '../worker/protocol';
import { useConfig } from './useConfig';
import { onRecovery } from './workerRecovery';

interface OpenedFilesState {
  /** The newest listing. It stays while the next one is made. */
  latest?: FileListing;
  pending: boolean;
  /** Only where an index has to be made again. */
  progress?: Progress;
  failure?: Failure;
}

// A listing of 100,000 traces is too large for the Redux store. All who use it share this one, and Back finds it ready.
let state: OpenedFilesState = { pending: true };
let revision = 0;
let listing: { revision: number; controller: AbortController } | undefined;
const listeners = new Set<() => void>();

function publish(news: Omit<OpenedFilesState, 'latest'>, latest = state.latest): void {
  state = { ...news, latest };
  for (const listener of listeners) listener();
}

const TRACES_BETWEEN_PAUSES = 1000;

async function unpack(listed: ListedTraces[], signal: AbortSignal): Promise<FileTraceSummary[]> {
  const job = createJob(signal, () => undefined);
  const traces: FileTraceSummary[] = [];
  for (const { index, fileIds, isListed } of listed) {
    let at = 0;
    for (const summary of summariesIn(index)) {
      if (isListed?.[at] !== 0) traces.push(Object.assign(summary, { fileIds }));
      if (++at % TRACES_BETWEEN_PAUSES === 0) await job.pace(0, null);
    }
  }
  // So that rendering the list does not share a task with the last slice.
  await new Promise((resolve) => setTimeout(resolve));
  return traces;
}

async function fetchListing(signal: AbortSignal, onProgress: (progress: Progress) => void): Promise<FileListing> {
  const known = state.latest?.problems.length === 0 ? state.latest : undefined;
  const listedIds = known?.files.map(({ id }) => id) ?? null;
  const { listed, ...rest } = await runJob('listFiles', listedIds, { signal, onProgress });
  return { ...rest, traces: listed ? await unpack(listed, signal) : known!.traces };
}

function list(): void {
  if (listing?.revision === revision) return;
  listing?.controller.abort();
  const mine = (listing = { revision, controller: new AbortController() });
  const report: typeof publish = (news, latest) => {
    if (listing === mine) publish({ ...news, pending: news.pending || mine.revision !== revision }, latest);
  };
  fetchListing(mine.controller.signal, (progress) => report({ pending: true, progress })).then(
    (latest) => report({ pending: false }, latest),
    (error: unknown) => report({ pending: false, failure: toFailure(error) }),
  );
}

export const cancelListing = (): void => listing?.controller.abort();

function refresh(): void {
  revision++;
  // Drops the listing once nothing shows it, since it would be out of date when next shown.
  if (listeners.size === 0) state = { pending: true };
  publish({ pending: true });
}

function joinOtherTabs(): BroadcastChannel | undefined {
  try {
    return Object.assign(new BroadcastChannel('spoor.files'), { onmessage: refresh });
  } catch {
    // Where storage is blocked, there is nothing to share.
    return undefined;
  }
}

const otherTabs = joinOtherTabs();
onRecovery(refresh);

/** Call it after opening, storing or removing files. */
export function announceFilesChanged(): void {
  refresh();
  otherTabs?.postMessage(null);
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Changes whenever the opened files do, in any tab. Put it in the arguments of a job that reads them. */
export const useFilesRevision = (): number => useSyncExternalStore(subscribe, () => revision);

const TURNED_OFF: OpenedFilesState = { pending: false };

/** The opened files and the summaries of their traces. With `disableFileUploadControl` there is never a listing. */
export function useOpenedFiles(): OpenedFilesState {
  const enabled = !useConfig().disableFileUploadControl;
  const current = useFilesRevision();
  useEffect(() => void (enabled && list()), [enabled, current]);
  return useSyncExternalStore(subscribe, () => (enabled ? state : TURNED_OFF));
}
