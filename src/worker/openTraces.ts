import type { Trace } from '../trace/buildTrace';

/** Names a trace that the worker holds. The page picks it, so it can close a trace whose opening it canceled. */
export type TraceHandle = number;

/** Names the copy of a trace whose clocks are corrected. */
export const correctedHandle = (handle: TraceHandle): TraceHandle => -handle;

export const openTraces = new Map<TraceHandle, Trace>();

export function traceOf(handle: TraceHandle): Trace {
  const trace = openTraces.get(handle);
  if (!trace) throw new Error('This trace is no longer open, as the background worker stopped.');
  return trace;
}
