import { useSyncExternalStore } from 'react';
import type { FileListing } from '../worker/files/fileJobs';
import { useConfig } from './useConfig';
import { useJob, type JobState } from './useJob';

let revision = 0;
const listeners = new Set<() => void>();

function refresh(): void {
  revision++;
  for (const listener of listeners) listener();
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

/** The opened files and the summaries of their traces. With `disableFileUploadControl` there is never a result. */
export function useOpenedFiles(): JobState<FileListing> {
  const current = useFilesRevision();
  return useJob('listFiles', useConfig().disableFileUploadControl ? null : { revision: current });
}
