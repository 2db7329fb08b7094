import { runJob } from '../worker/client';
import type { TraceHandle } from '../worker/openTraces';
import type { Progress } from '../worker/protocol';
import type { OpenedTrace } from '../worker/traceJobs';

/** A trace on its way from the worker, or held there. */
export interface Opening {
  traceId: string;
  handle: TraceHandle;
  result: Promise<OpenedTrace>;
  onProgress?: (progress: Progress) => void;
  /** Stops the loading, or frees the trace in the worker. */
  close: () => void;
}

let lastHandle = 0;
let prefetched: Opening | undefined;

function startOpening(traceId: string, params: URLSearchParams): Opening {
  const controller = new AbortController();
  const handle = ++lastHandle;
  const hint = (name: string): number | undefined => Number(params.get(name)) || undefined;
  const request = { handle, traceId, start: hint('start'), end: hint('end') };
  const opening: Opening = {
    traceId,
    handle,
    result: runJob('openTrace', request, {
      signal: controller.signal,
      onProgress: (progress) => opening.onProgress?.(progress),
    }),
    close() {
      controller.abort();
      runJob('closeTrace', handle).catch(() => undefined);
    },
  };
  return opening;
}

/** Starts on a trace before anything is there to show it. */
export function prefetchTrace(traceId: string, params: URLSearchParams): void {
  prefetched?.close();
  prefetched = startOpening(traceId, params);
  // Whoever takes it over reports the failure.
  prefetched.result.catch(() => undefined);
}

export function takeOpening(traceId: string, params: URLSearchParams): Opening {
  const ready = prefetched;
  prefetched = undefined;
  if (ready?.traceId === traceId) return ready;
  ready?.close();
  return startOpening(traceId, params);
}
