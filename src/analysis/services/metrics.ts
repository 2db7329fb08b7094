/** In time order. `time` is in milliseconds since 1970, and null is a moment for which there is no number. */
export type Series = { time: number; value: number | null }[];

const MINUTE_MS = 60_000;
const STEPS_MS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * MINUTE_MS);
const DAY_MS = 1440 * MINUTE_MS;

/** Wide enough to hold several samples at any usual scrape interval. */
const MIN_WINDOW_MS = 10 * MINUTE_MS;

export interface Resolution {
  /** Between points. */
  step: number;
  /** The window that each point sums up. It is never shorter than the step, or a spike could fall between points. */
  ratePer: number;
}

export function resolutionFor(lookback: number, maxPoints: number): Resolution {
  const least = lookback / maxPoints;
  const step = STEPS_MS.find((round) => round >= least) ?? Math.ceil(least / DAY_MS) * DAY_MS;
  return { step, ratePer: Math.max(MIN_WINDOW_MS, step) };
}

/** A store leaves out the points that it lacks. This puts a null where they would be, so that no line bridges them. */
export function withGaps(series: Series, step: number): Series {
  return series.flatMap((point, index) => {
    const skips = index > 0 && point.time - series[index - 1].time > 1.5 * step;
    return skips ? [{ time: series[index - 1].time + step, value: null }, point] : [point];
  });
}

export interface ChartRow {
  time: number;
  values: (number | null)[];
}

/** Several series on one time axis, with a row for every step of a gap, so that the pointer finds it empty. */
export function chartRows(all: readonly Series[], step: number): ChartRow[] {
  const rows = new Map<number, ChartRow>();
  const blank = (time: number): ChartRow => ({ time, values: all.map(() => null) });
  all.forEach((series, column) => {
    for (const { time, value } of series) {
      if (!rows.has(time)) rows.set(time, blank(time));
      rows.get(time)!.values[column] = value;
    }
  });
  const present = [...rows.values()].sort((a, b) => a.time - b.time);
  // Coarser where a stray point lies far from the others.
  const stride = Math.max(step, ((present.at(-1)?.time ?? 0) - (present[0]?.time ?? 0)) / 2000);
  return present.flatMap((row, index) => {
    const gap = (present[index + 1]?.time ?? row.time) - row.time;
    const missing = gap > 1.5 * step ? Math.max(1, Math.round(gap / stride) - 1) : 0;
    return [row, ...Array.from({ length: missing }, (_, at) => blank(row.time + (gap * (at + 1)) / (missing + 1)))];
  });
}

/** Of the points that have a number. Null if none has. */
export function meanOf(series: Series, weightAt: (time: number) => number = () => 1): number | null {
  let [sum, weights] = [0, 0];
  for (const { time, value } of series) {
    if (value === null) continue;
    sum += value * weightAt(time);
    weights += weightAt(time);
  }
  return weights > 0 ? sum / weights : null;
}

export const peakOf = (series: Series): number | null =>
  series.reduce<number | null>((peak, { value }) => (value === null ? peak : Math.max(value, peak ?? value)), null);

/** Weighted by the request rate, so that one failure in a quiet minute does not count like a busy minute's thousand. */
export function errorShareOf(errors: Series, calls: Series): number | null {
  const rates = new Map(calls.map(({ time, value }) => [time, value]));
  return meanOf(errors, (time) => rates.get(time) ?? 0) ?? meanOf(errors);
}

export interface Trend {
  mean: number | null;
  series: Series;
}

export interface OperationMetrics {
  name: string;
  /** The 95th percentile, in milliseconds. */
  latency: Trend;
  /** Per second. */
  calls: Trend;
  /** As a share of the calls. */
  errors: Trend;
  /** Mean latency times mean rate, as a share of the largest such product. */
  impact: number | null;
}

type ByOperation = ReadonlyMap<string, Series>;

/** Every operation that any of the three metrics names. */
export function operationMetrics(
  metrics: Record<'latency' | 'calls' | 'errors', ByOperation>,
  step: number,
): OperationMetrics[] {
  const all = [metrics.latency, metrics.calls, metrics.errors];
  const operations = [...new Set(all.flatMap((metric) => [...metric.keys()]))].sort().map((name) => {
    const [latency, calls, errors] = all.map((metric): Trend => {
      const series = withGaps(metric.get(name) ?? [], step);
      return { series, mean: meanOf(series) };
    });
    errors.mean = errorShareOf(errors.series, calls.series);
    const impact = latency.mean === null || calls.mean === null ? null : latency.mean * calls.mean;
    return { name, latency, calls, errors, impact };
  });
  const largest = operations.reduce((most, { impact }) => Math.max(most, impact ?? 0), 0);
  return operations.map((operation) => ({ ...operation, impact: operation.impact && operation.impact / largest }));
}
