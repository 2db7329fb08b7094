import { float64s } from './columns';
import type { RecordIndex, SpanRecords } from './spanRecords';
import { endOf, Flag, isAsync, NO_SPAN, type SpanIndex, type SpanTable } from './table';
import { MICROSECOND, SECOND, type EpochNanos, type Nanoseconds } from './time';

/** Sorts first among siblings, which is where a span that takes its parent's start belongs. */
const UNKNOWN_START = -Infinity;

const A_YEAR_IN_SECONDS = 365 * 86_400;

/** The latest time that 64 bits of nanoseconds can hold, in the year 2554. */
const LAST_SECOND = 2 ** 64 / SECOND;

/** From here up, 64 bits of microseconds hold a negative number that was written as an unsigned one. */
const WRAPPED: Nanoseconds = 2 ** 63 * MICROSECOND;

/** 292 years, the most that a signed 64-bit count of nanoseconds can hold. */
const MAX_DURATION: Nanoseconds = 2 ** 63;

/** The earliest of the records that start between two times in seconds, or -1. */
function earliestRecord({ count, startSeconds, startNanos }: SpanRecords, after: number, before: number): RecordIndex {
  let first = -1;
  for (let record = 0; record < count; record++) {
    if (!(startSeconds[record] > after && startSeconds[record] < before)) continue;
    if (first < 0 || (startSeconds[record] - startSeconds[first] || startNanos[record] - startNanos[first]) < 0)
      first = record;
  }
  return first;
}

/** Start times as offsets from the earliest one. */
export function relativeStarts(records: SpanRecords): { startTime: EpochNanos; start: Float64Array } {
  const { count, startSeconds, startNanos } = records;
  // Among wall-clock times, one in 1970 or centuries ahead is unset or in the wrong unit, and would squeeze the rest
  // into a pixel. In a synthetic trace that counts from zero, it is an ordinary time.
  const onWallClock = startSeconds.subarray(0, count).some((at) => at > 10 * A_YEAR_IN_SECONDS && at < LAST_SECOND);
  const after = onWallClock ? A_YEAR_IN_SECONDS : -A_YEAR_IN_SECONDS;
  const before = onWallClock ? LAST_SECOND : WRAPPED / SECOND;
  const first = earliestRecord(records, after, before);
  if (first < 0) return { startTime: 0n, start: float64s(count).fill(UNKNOWN_START) };

  const [seconds, nanos] = [startSeconds[first], startNanos[first]];
  const start = float64s(count);
  for (let record = 0; record < count; record++) {
    const isKnown = startSeconds[record] > after && startSeconds[record] < before;
    start[record] = isKnown ? (startSeconds[record] - seconds) * SECOND + (startNanos[record] - nanos) : UNKNOWN_START;
  }
  return { startTime: BigInt(seconds) * 1_000_000_000n + BigInt(nanos), start };
}

/** Also returns whether some span with children is so short that it may be an anchor. */
function fillMissingTimes({ count, parent, subtreeEnd, start, duration, flags }: SpanTable): boolean {
  let hasInstantParent = false;
  for (let span = 0; span < count; span++) {
    if (!(duration[span] >= 0 && duration[span] < MAX_DURATION)) {
      const isWrapped = duration[span] >= WRAPPED && duration[span] <= 2 * WRAPPED;
      flags[span] |= duration[span] < 0 || isWrapped ? Flag.NegativeDuration : Flag.NoDuration;
      duration[span] = 0;
    }
    hasInstantParent ||= subtreeEnd[span] > span + 1 && duration[span] <= MICROSECOND;
    if (start[span] !== UNKNOWN_START) continue;
    flags[span] |= Flag.NoStart;
    if (parent[span] !== NO_SPAN) {
      start[span] = start[parent[span]];
      continue;
    }
    const known = start.subarray(span, subtreeEnd[span]).filter(Number.isFinite);
    start[span] = known.length > 0 ? known.reduce((a, b) => Math.min(a, b)) : 0;
  }
  return hasInstantParent;
}

function stretchAnchors({ count, parent, start, duration, flags }: SpanTable): void {
  const firstStart = float64s(count).fill(Infinity);
  const lastEnd = float64s(count).fill(-Infinity);
  for (let span = count - 1; span >= 0; span--) {
    if (duration[span] <= MICROSECOND && lastEnd[span] > start[span] + duration[span]) {
      start[span] = Math.min(start[span], firstStart[span]);
      duration[span] = lastEnd[span] - start[span];
      flags[span] |= Flag.Anchor;
    }
    const above = parent[span];
    if (above === NO_SPAN) continue;
    firstStart[above] = Math.min(firstStart[above], firstStart[span], start[span]);
    lastEnd[above] = Math.max(lastEnd[above], lastEnd[span], start[span] + duration[span]);
  }
}

function isOutsideParent(table: SpanTable, span: SpanIndex): boolean {
  const above = table.parent[span];
  if (above === NO_SPAN) return false;
  // Classic Jaeger rounds start and duration down separately, which can put an end 1 µs late.
  const endsLate = endOf(table, span) > endOf(table, above) + MICROSECOND && !isAsync(table, span);
  return endsLate || table.start[span] < table.start[above];
}

/** Sets `OutsideParent` and the trace's duration from the times now in the table, and last of all `allFlags`. */
export function measureExtents(table: SpanTable): void {
  const { count, flags } = table;
  let latestEnd = 0;
  let allFlags = 0;
  for (let span = 0; span < count; span++) {
    latestEnd = Math.max(latestEnd, endOf(table, span));
    flags[span] = (flags[span] & ~Flag.OutsideParent) | (isOutsideParent(table, span) ? Flag.OutsideParent : 0);
    allFlags |= flags[span];
  }
  table.traceDuration = latestEnd;
  table.allFlags = allFlags;
}

/** Gives every span of a new table a start and a duration that can be drawn, and flags what was odd. */
export function settleTimes(table: SpanTable): void {
  const mayHaveAnchors = fillMissingTimes(table);
  if (mayHaveAnchors) stretchAnchors(table);
  measureExtents(table);
}
