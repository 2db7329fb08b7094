/**
 * Long work calls this now and then, and waits for it. The caller uses it to report progress, to let other work in, and
 * to cancel by throwing.
 */
export type Pace = (done: number, total: number) => Promise<void> | void;

export const unpaced: Pace = () => undefined;

/** Calling `pace` on every step would slow down tight loops. Calling it more rarely would delay a cancellation. */
const STEPS_BETWEEN_PAUSES = 1024;

/** As `pacedLoop`, for work that is faster in batches. `step` gets those of a batch's indexes that are wanted. */
export async function pacedBatches(
  count: number,
  pace: Pace,
  isWanted: (index: number) => boolean,
  step: (indexes: number[]) => void,
): Promise<void> {
  for (let from = 0; from < count; from += STEPS_BETWEEN_PAUSES) {
    const to = Math.min(count, from + STEPS_BETWEEN_PAUSES);
    const indexes: number[] = [];
    for (let index = from; index < to; index++) if (isWanted(index)) indexes.push(index);
    if (indexes.length > 0) step(indexes);
    await pace(to, count);
  }
}

/** A loop from 0 up to `count` that can be watched and canceled. */
export async function pacedLoop(count: number, pace: Pace, step: (index: number) => void): Promise<void> {
  for (let from = 0; from < count; from += STEPS_BETWEEN_PAUSES) {
    const to = Math.min(count, from + STEPS_BETWEEN_PAUSES);
    for (let index = from; index < to; index++) step(index);
    await pace(to, count);
  }
}
