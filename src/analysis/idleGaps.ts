import { endOf, hasChildren, type SpanIndex, type SpanTable } from '../trace/table';
import type { TimeRange } from '../trace/time';

/** A shorter gap is not worth a break in the time axis. */
const LEAST_SHARE = 0.03;

/** Narrower than any gap that counts, so no gap can hide inside a bucket. */
const BUCKETS = 256;

/** The long stretches of `extent` in which no span from `from` up to `to` starts or ends, and no leaf is running. */
export function findIdleGaps(table: SpanTable, from: SpanIndex, to: SpanIndex, extent: TimeRange): TimeRange[] {
  const length = extent.end - extent.start;
  const firstStart = new Float64Array(BUCKETS + 1).fill(Infinity);
  const lastEnd = new Float64Array(BUCKETS + 1).fill(-Infinity);
  const markBusy = (start: number, end: number): void => {
    const bucket = Math.floor(((start - extent.start) / length) * BUCKETS);
    firstStart[bucket] = Math.min(firstStart[bucket], start);
    lastEnd[bucket] = Math.max(lastEnd[bucket], end);
  };
  for (let span = from; span < to; span++) {
    const [start, end] = [table.start[span], endOf(table, span)];
    markBusy(start, hasChildren(table, span) ? start : end);
    markBusy(end, end);
  }

  const gaps: TimeRange[] = [];
  let busyUntil = extent.start;
  firstStart.forEach((start, bucket) => {
    if (start === Infinity) return;
    if (start - busyUntil > length * LEAST_SHARE) gaps.push({ start: busyUntil, end: start });
    busyUntil = Math.max(busyUntil, lastEnd[bucket]);
  });
  return gaps;
}
