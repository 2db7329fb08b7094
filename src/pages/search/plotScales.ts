import type { ResultSummary } from '../../sources/summaries';
import { DAY, HOUR, MINUTE, SECOND } from '../../trace/time';
import { fromWallClock, zoneOffset } from '../period/zonedTime';

export interface Scale {
  domain: [number, number];
  ticks: number[];
  isLog: boolean;
  /** From 0 at the low end of the domain to 1 at the high end. */
  toShare: (value: number) => number;
  fromShare: (share: number) => number;
}

function scaleOf(domain: [number, number], ticks: number[], isLog = false): Scale {
  const [forward, back] = isLog ? [Math.log, Math.exp] : [Number, Number];
  const [low, high] = domain.map((edge) => forward(edge));
  return {
    domain,
    ticks,
    isLog,
    toShare: (value) => (forward(Math.max(value, domain[0])) - low) / (high - low),
    fromShare: (share) => back(low + share * (high - low)),
  };
}

function extent(values: number[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

const steps = (from: number, count: number, step: number): number[] =>
  Array.from({ length: count }, (_, index) => from + index * step);

const CLOCK_STEPS = [
  ...[1, 2, 5, 10, 15, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12, 24].map((count) => count * HOUR),
];

/** A round length of time, in nanoseconds, of at least `least`. */
function roundStep(least: number): number {
  const onClock = least > SECOND ? CLOCK_STEPS.find((step) => step >= least) : undefined;
  const unit = least > SECOND ? DAY : 1;
  const power = unit * 10 ** Math.floor(Math.log10(Math.max(1, least / unit)));
  return onClock ?? [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least)!;
}

const MONTH_MICROS = (30.5 * DAY) / 1000;

/** The first of every month, quarter, half year, or so many years, between two moments. */
function calendarTicks(low: number, high: number, minStep: number, zone: string): number[] {
  const least = minStep / MONTH_MICROS;
  const step = [1, 3, 6, 12, 24, 60, 120].find((months) => months >= least) ?? Math.ceil(least / 120) * 120;
  const [first, last] = [low, high].map((micros) => new Date(micros / 1000).getUTCFullYear() * 12);
  return steps(first - (first % step), Math.floor((last - first + 12) / step) + 2, step)
    .map(
      (month) =>
        fromWallClock(`${Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, '0')}-01T00:00`, zone) * 1000,
    )
    .filter((tick) => tick >= low && tick <= high);
}

/** In microseconds since 1970, with ticks on round times of the zone. */
export function startScale(rows: { start: number }[], maxTicks: number, zone: string): Scale {
  const [first, last] = extent(rows.map(({ start }) => start));
  const margin = Math.max((last - first) * 0.02, last === first ? 2e6 : 1000);
  const [low, high] = [first - margin, last + margin];
  const step = Math.max(1000, roundStep(((high - low) * 1000) / maxTicks) / 1000);
  const offset = (zoneOffset(low / 1000, zone) || 0) * 1000;
  const from = Math.ceil((low + offset) / step) * step - offset;
  // The label of a tick at the very end would be cut off.
  const end = high - (high - low) * 0.04;
  const onCalendar = step > MONTH_MICROS ? calendarTicks(low, end, (high - low) / maxTicks, zone) : [];
  return scaleOf(
    [low, high],
    onCalendar.length > 0 ? onCalendar : steps(from, Math.floor((end - from) / step) + 1, step),
  );
}

/** Logarithmic where a few slow traces would press the others onto the axis. */
export function durationScale(rows: ResultSummary[]): Scale {
  const durations = rows.map(({ duration }) => duration).filter((duration) => duration > 0);
  const [shortest, longest] = durations.length > 0 ? extent(durations) : [0, 1000];
  const median = Float64Array.from(durations).sort()[durations.length >> 1];
  if (longest > median * 20) {
    const domain: [number, number] = [shortest / 1.5, longest * 1.5];
    const [low, high] = [Math.ceil(Math.log10(domain[0])), Math.floor(Math.log10(domain[1]))];
    const stride = Math.ceil((high - low + 1) / 5);
    const ticks = steps(low, Math.floor((high - low) / stride) + 1, stride).map((power) => 10 ** power);
    return scaleOf(domain, ticks, true);
  }
  const step = roundStep(longest / 4);
  const count = Math.ceil(longest / step);
  return scaleOf([0, count * step], steps(0, count + 1, step));
}
