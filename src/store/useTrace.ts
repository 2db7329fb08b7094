import { useEffect } from 'react';
import { traceKey } from '../trace/ids';
import { collectGarbageOf } from '../worker/collectGarbage';
import { toFailure, type Failure, type Progress } from '../worker/protocol';
import type { OpenedTrace } from '../worker/traceJobs';
import { useAppDispatch, useAppSelector } from './hooks';
import { takeOpening, type Opening } from './opening';
import type { AppDispatch } from './store';
import { tracesSlice } from './traces';
import { recoverWorker, useRecoveries } from './workerRecovery';

const { requested, progressed, opened, failed, released } = tracesSlice.actions;

/** An open trace. Its table is too large for the Redux store and not serializable, so the store holds only a handle. */
interface OpenTraceEntry {
  traceId: string;
  users: number;
  pending?: Opening;
  shown?: { opening: Opening; trace: OpenedTrace };
}

/** Time for the next page to show before the garbage collector runs. */
const NEXT_PAGE_MS = 1000;

const entries = new Map<string, OpenTraceEntry>();

// After a recovery the trace gets another entry. The prefix also keeps an ID such as `constructor` harmless as a key.
const keyOf = (traceId: string, recoveries: number): string => `${recoveries}:${traceKey(traceId)}`;

async function load(dispatch: AppDispatch, traceId: string, key: string): Promise<void> {
  const entry = entries.get(key);
  if (!entry) return;
  entry.pending?.close();
  const opening = (entry.pending = takeOpening(traceId, new URLSearchParams(location.search)));
  opening.onProgress = (progress) => dispatch(progressed({ key, progress }));
  dispatch(requested({ key }));
  try {
    const trace = await opening.result;
    if (entry.pending !== opening) return;
    entry.shown?.opening.close();
    entry.shown = { opening, trace };
    dispatch(opened({ key, handle: trace.handle }));
  } catch (error) {
    if (entry.pending !== opening) return;
    dispatch(failed({ key, failure: toFailure(error) }));
  }
  entry.pending = undefined;
}

function hold(dispatch: AppDispatch, traceId: string, key: string): () => void {
  const entry = entries.get(key) ?? { traceId, users: 0 };
  entry.users++;
  if (!entries.has(key)) {
    entries.set(key, entry);
    void load(dispatch, traceId, key);
  }
  const releaseIfUnused = (): void => {
    if (entry.users > 0 || entries.get(key) !== entry) return;
    entries.delete(key);
    entry.pending?.close();
    entry.shown?.opening.close();
    collectGarbageOf(entry.shown?.trace.table, NEXT_PAGE_MS);
    entry.pending = entry.shown = undefined;
    dispatch(released({ key }));
  };
  return () => {
    entry.users--;
    // A moment later, so that the next page can take the trace over.
    setTimeout(releaseIfUnused, 100);
  };
}

/** Loads all the traces that are in use again. */
export function reloadTraces(dispatch: AppDispatch): void {
  for (const [key, { traceId }] of entries) void load(dispatch, traceId, key);
}

export interface TraceState {
  /** Stays while the trace is loaded again, and if that fails. */
  trace: OpenedTrace | undefined;
  loading: boolean;
  /** In bytes. */
  progress: Progress | undefined;
  failure: Failure | undefined;
  reload: () => void;
  cancel: () => void;
}

/** Opens a trace from the opened files or the server, and keeps it open while the component is there. */
export function useTrace(traceId: string | null): TraceState {
  const dispatch = useAppDispatch();
  const recoveries = useRecoveries();
  const key = traceId ? keyOf(traceId, recoveries) : '';
  const status = useAppSelector((state) => state.traces[key]);
  useEffect(() => (traceId ? hold(dispatch, traceId, key) : undefined), [dispatch, traceId, key]);
  return {
    trace: status?.handle === undefined ? undefined : entries.get(key)?.shown?.trace,
    loading: status?.loading ?? Boolean(traceId),
    progress: status?.progress,
    failure: status?.failure,
    reload() {
      if (!recoverWorker()) void load(dispatch, traceId ?? '', key);
    },
    cancel: () => entries.get(key)?.pending?.close(),
  };
}
