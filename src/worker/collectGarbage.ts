import type { SpanTable } from '../trace/table';

/** A smaller trace can wait for the browser's own garbage collection. */
const MIN_SPANS = 10_000;

/** Never written to, so it takes address space and no memory. */
const BALLAST_BYTES = 512 * 1024 * 1024;

/** It returns the buffer only so that the minifier keeps the allocation. */
function allocateBallast(): ArrayBuffer | null {
  try {
    return new ArrayBuffer(BALLAST_BYTES);
  } catch {
    // An allocation fails only after a collection, which is all that is wanted.
    return null;
  }
}

/**
 * Call it on the thread that lets go of a trace. Browsers collect garbage when much is allocated, so an idle thread
 * would keep a closed trace until it opens the next. This looks like such an allocation.
 */
export function collectGarbageOf(table: SpanTable | undefined, afterMs = 0): void {
  if (!table || table.count < MIN_SPANS) return;
  // Twice, since a collection that was already under way has counted the trace as alive.
  for (const delay of [afterMs, afterMs + 1000]) setTimeout(allocateBallast, delay);
}
