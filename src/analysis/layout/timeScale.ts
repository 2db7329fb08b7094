import { endOf, type SpanIndex, type SpanTable } from '../../trace/table';
import { DAY, HOUR, MINUTE, SECOND, type Nanoseconds, type TimeRange } from '../../trace/time';

/** The narrowest range that one can zoom to. */
const MIN_LENGTH: Nanoseconds = 10;

/** What a shrunk gap takes, as a share of all the time that is not idle. */
const GAP_SHARE = 0.025;

/** From the first start to the last end of the spans from `from` up to `to`. Never empty. */
export function extentOf(table: SpanTable, from: SpanIndex, to: SpanIndex): TimeRange {
  if (to - from === table.count) return { start: 0, end: Math.max(table.traceDuration, MIN_LENGTH) };
  let [start, end] = [Infinity, -Infinity];
  for (let span = from; span < to; span++) {
    start = Math.min(start, table.start[span]);
    end = Math.max(end, endOf(table, span));
  }
  return { start, end: Math.max(end, start + MIN_LENGTH) };
}

/** Lays a range of time out on an axis from 0 to 1. It is linear, except that `gaps` are shrunk. */
export class TimeScale {
  /** What each gap's length counts as. */
  private readonly gapLength: number;
  private readonly origin: number;
  private readonly length: number;

  constructor(
    /** All the time there is to look at. */
    readonly extent: TimeRange,
    /** The part of it on the axis. */
    readonly range: TimeRange = extent,
    readonly gaps: readonly TimeRange[] = [],
  ) {
    const busy = gaps.reduce((rest, gap) => rest - (gap.end - gap.start), extent.end - extent.start);
    this.gapLength = Math.max(MIN_LENGTH, busy * GAP_SHARE);
    this.origin = this.shrink(range.start);
    this.length = this.shrink(range.end) - this.origin;
  }

  get zoomed(): boolean {
    return this.range.start > this.extent.start || this.range.end < this.extent.end;
  }

  /** Below 0 or above 1 for a time outside the range. */
  fractionOf(time: Nanoseconds): number {
    return (this.shrink(time) - this.origin) / this.length;
  }

  timeAt(fraction: number): Nanoseconds {
    let time = this.origin + fraction * this.length;
    for (const { start, end } of this.gaps) {
      if (time <= start) break;
      const kept = Math.min(this.gapLength, end - start);
      time += Math.min(1, (time - start) / kept) * (end - start - kept);
    }
    return time;
  }

  withRange(range: TimeRange): TimeScale {
    return new TimeScale(this.extent, range, this.gaps);
  }

  /** The range between two places on the axis, moved or cut to fit the extent. */
  rangeBetween(from: number, to: number): TimeRange {
    const [least, most] = [this.fractionOf(this.extent.start), this.fractionOf(this.extent.end)];
    const width = Math.min(Math.abs(to - from), most - least);
    const left = Math.max(least, Math.min(from, to, most - width));
    const start = Math.min(Math.round(this.timeAt(left)), this.extent.end - MIN_LENGTH);
    return { start, end: Math.max(Math.round(this.timeAt(left + width)), start + MIN_LENGTH) };
  }

  /** The range `factor` times as long that keeps the time at `pivot` in its place. */
  zoomedBy(factor: number, pivot: number): TimeRange {
    const allowed = Math.max(factor, MIN_LENGTH / this.length);
    return this.rangeBetween(pivot * (1 - allowed), pivot + (1 - pivot) * allowed);
  }

  private shrink(time: Nanoseconds): number {
    let shrunk = time;
    for (const { start, end } of this.gaps) {
      if (time <= start) break;
      const removed = Math.max(0, end - start - this.gapLength);
      shrunk -= Math.min(1, (time - start) / (end - start)) * removed;
    }
    return shrunk;
  }
}

const CLOCK_STEPS = [
  ...[10, 15, 30].map((seconds) => seconds * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
];

function roundStep(least: Nanoseconds): Nanoseconds {
  const clockStep = least > 5 * SECOND ? CLOCK_STEPS.find((step) => step >= least) : undefined;
  if (clockStep) return clockStep;
  const unit = least > 5 * SECOND ? DAY : 1;
  const power = unit * 10 ** Math.max(0, Math.floor(Math.log10(least / unit)));
  return [1, 2, 5, 10].map((digit) => digit * power).find((step) => step >= least)!;
}

/** Round times for a ruler, at least `spacing` of the axis apart, and none inside a gap. */
export function ticksOf(scale: TimeScale, spacing: number): Nanoseconds[] {
  const { range } = scale;
  const gaps = scale.gaps.filter(({ start, end }) => end > range.start && start < range.end);
  const stretches = [{ end: range.start }, ...gaps]
    .map(({ end: start }, index) => ({ start, end: gaps[index]?.start ?? range.end }))
    .filter(({ start, end }) => end > start);
  const ticks: Nanoseconds[] = [];
  for (const { start, end } of stretches.length > 0 ? stretches : [range]) {
    const step = roundStep((spacing * (end - start)) / (scale.fractionOf(end) - scale.fractionOf(start)));
    const first = Math.ceil(start / step);
    for (let count = 0; (first + count) * step <= end && count * spacing <= 1; count++) {
      const time = (first + count) * step;
      const previous = ticks.at(-1);
      const clear = previous === undefined || scale.fractionOf(time) - scale.fractionOf(previous) > spacing * 0.99;
      if (clear) ticks.push(time);
    }
  }
  return ticks;
}
