import { setImmediate } from 'node:timers/promises';
import type { Pace } from '../analysis/common/pacing';

/** Long work yields this often. Longer would delay other requests, and shorter adds overhead. */
const TURN_MS = 20;

/** Lets a server's other requests in during long work, and ends the work once `signal` aborts. */
export function takingTurns(signal?: AbortSignal): Pace {
  let turnEnds = performance.now() + TURN_MS;
  return () => {
    signal?.throwIfAborted();
    if (performance.now() < turnEnds) return undefined;
    return setImmediate().then(() => void (turnEnds = performance.now() + TURN_MS));
  };
}
