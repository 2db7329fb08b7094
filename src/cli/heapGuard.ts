import { getHeapStatistics } from 'node:v8';
import { formatCount } from '../trace/wording';
import { CommandError } from './errors';

/**
 * The limits are for one file, and many files can still fill the heap. V8 collects garbage ever more often as it nears
 * its limit, so a heap this full is mostly live, and Node would soon abort with a native stack trace.
 */
const MAX_SHARE = 0.85;
/** The part of the limit that is for new objects, and takes none of ours for long. */
const YOUNG_GENERATION_BYTES = 48 * 1024 ** 2;
/** Asking V8 takes microseconds, which would add up over a million traces. */
const CALLS_BETWEEN_CHECKS = 64;

export function checkHeap(): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  const room = limit - YOUNG_GENERATION_BYTES;
  if (used < room * MAX_SHARE) return;
  const megabytes = Math.round(room / 1024 ** 2);
  throw new CommandError(
    `these traces need more than Node's heap of ${formatCount(megabytes)} MB; ` +
      `give fewer files, or set NODE_OPTIONS=--max-old-space-size=${megabytes * 2}`,
  );
}

let calls = 0;

/** A `Pace` for work whose memory grows with its input. */
export function watchHeap(): void {
  if (++calls % CALLS_BETWEEN_CHECKS === 0) checkHeap();
}
