import { endOf, hasChildren, type SpanIndex, type SpanTable } from '../../trace/table';
import type { TimeRange } from '../../trace/time';

/**
 * A gap is shrunk only if it is this share of the time left once the longer gaps are gone. A shorter one is not worth a
 * break in the axis.
 */
const MIN_SHARE = 0.08;
/** More breaks would make the axis hard to read. */
const MAX_GAPS = 16;

/** Gaps are found between buckets, with exact edges; one shorter than a bucket may be missed. */
const BUCKETS = 16_384;

/** Longest first, as far down the list as some gap still stands out against what would be left. */
function worthShrinking(gaps: TimeRange[], length: number): TimeRange[] {
  const longest = gaps.sort((a, b) => b.end - b.start - (a.end - a.start)).slice(0, MAX_GAPS);
  let left = length;
  const standsOut = longest.map(({ start, end }) => end - start > (left -= end - start) * MIN_SHARE);
  return longest.slice(0, standsOut.lastIndexOf(true) + 1).sort((a, b) => a.start - b.start);
}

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
    if (start > busyUntil) gaps.push({ start: busyUntil, end: start });
    busyUntil = Math.max(busyUntil, lastEnd[bucket]);
  });
  return worthShrinking(gaps, length);
}
