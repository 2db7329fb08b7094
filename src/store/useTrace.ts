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
interface Holding {
  traceId: string;
  users: number;
  pending?: Opening;
  shown?: { opening: Opening; trace: OpenedTrace };
}

/** Time for the next page to show before the garbage collector runs. */
const NEXT_PAGE_MS = 1000;

const holdings = new Map<string, Holding>();

// After a recovery the trace is another holding. The prefix also keeps an ID such as `constructor` harmless as a key.
const keyOf = (traceId: string, recoveries: number): string => `${recoveries}:${traceKey(traceId)}`;

async function load(dispatch: AppDispatch, traceId: string, key: string): Promise<void> {
  const holding = holdings.get(key);
  if (!holding) return;
  holding.pending?.close();
  const opening = (holding.pending = takeOpening(traceId, new URLSearchParams(location.search)));
  opening.onProgress = (progress) => dispatch(progressed({ key, progress }));
  dispatch(requested({ key }));
  try {
    const trace = await opening.result;
    if (holding.pending !== opening) return;
    holding.shown?.opening.close();
    holding.shown = { opening, trace };
    dispatch(opened({ key, handle: trace.handle }));
  } catch (error) {
    if (holding.pending !== opening) return;
    dispatch(failed({ key, failure: toFailure(error) }));
  }
  holding.pending = undefined;
}

function hold(dispatch: AppDispatch, traceId: string, key: string): () => void {
  const holding = holdings.get(key) ?? { traceId, users: 0 };
  holding.users++;
  if (!holdings.has(key)) {
    holdings.set(key, holding);
    void load(dispatch, traceId, key);
  }
  const releaseIfUnused = (): void => {
    if (holding.users > 0 || holdings.get(key) !== holding) return;
    holdings.delete(key);
    holding.pending?.close();
    holding.shown?.opening.close();
    collectGarbageOf(holding.shown?.trace.table, NEXT_PAGE_MS);
    holding.pending = holding.shown = undefined;
    dispatch(released({ key }));
  };
  return () => {
    holding.users--;
    // A moment later, so that the next page can take the trace over.
    setTimeout(releaseIfUnused, 100);
  };
}

/** Loads all the traces that are in use again. */
export function reloadTraces(dispatch: AppDispatch): void {
  for (const [key, { traceId }] of holdings) void load(dispatch, traceId, key);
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
    trace: status?.handle === undefined ? undefined : holdings.get(key)?.shown?.trace,
    loading: status?.loading ?? Boolean(traceId),
    progress: status?.progress,
    failure: status?.failure,
    reload() {
      if (!recoverWorker()) void load(dispatch, traceId ?? '', key);
    },
    cancel: () => holdings.get(key)?.pending?.close(),
  };
}
