import type { Progress } from './protocol';

/** What a running job can use. */
export interface Job {
  signal: AbortSignal;
  /** Call it often and wait for it: it reports progress, lets other jobs in, and throws once this one is canceled. */
  pace: (done: number, total: number | null) => Promise<void> | void;
}

/** A job yields this often. Longer would delay other jobs and cancellations, and shorter adds overhead. */
const SLICE_MS = 25;
const REPORT_EVERY_MS = 250;

/** A turn of the event loop, without the 4 ms that nested timers are held to. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

export function createJob(signal: AbortSignal, report: (progress: Progress) => void): Job {
  let lastPause = performance.now();
  let lastReport = lastPause;
  return {
    signal,
    pace(done, total) {
      signal.throwIfAborted();
      const now = performance.now();
      if (now - lastPause < SLICE_MS) return;
      if (now - lastReport >= REPORT_EVERY_MS) {
        lastReport = now;
        report({ done, total });
      }
      return nextTask().then(() => {
        lastPause = performance.now();
        signal.throwIfAborted();
      });
    },
  };
}

type Handler<Args, Result> = (args: Args, job: Job) => Result | Promise<Result>;

/** A job whose code is fetched on first use, so that it does not hold up opening a trace. */
export function lazyJob<Args, Result>(
  load: () => Promise<Handler<Args, Result>>,
): (args: Args, job: Job) => Promise<Result> {
  return async (args, job) => (await load())(args, job);
}
