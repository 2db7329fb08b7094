import { useSyncExternalStore } from 'react';
import { onWorkerStop } from '../worker/client';

// A worker that stops takes the open traces with it, so asking again for the one job that failed cannot help.
// Everything is asked for again instead, but only at the user's word: what stopped the worker may stop the next too.
let recoveries = 0;
let hasStopped = false;
const listeners = new Set<() => void>();

onWorkerStop(() => (hasStopped = true));

/** Call it when the user tries something again. Unless the worker has stopped, it does nothing and gives false. */
export function recoverWorker(): boolean {
  if (!hasStopped) return false;
  hasStopped = false;
  recoveries++;
  for (const listener of listeners) listener();
  return true;
}

export function onRecovery(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Changes when all that the worker held has to be loaded again. */
export const useRecoveries = (): number => useSyncExternalStore(onRecovery, () => recoveries);
