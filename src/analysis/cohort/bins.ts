import type { Nanoseconds } from '../../trace/time';

// The number of bins grows with the root of the trace count. Fewer hide the shape, and more are too thin to select.
const MAX_BINS = 60;
const MIN_BINS = 12;

/** Round values that divide a decade into 20, 10, 3 and 1 nearly even steps. */
const DECADES = [
  [100, 110, 125, 140, 160, 180, 200, 225, 250, 280, 320, 360, 400, 450, 500, 560, 630, 700, 800, 900],
  [100, 125, 160, 200, 250, 320, 400, 500, 630, 800],
  [100, 200, 500],
  [100],
];

export interface Bins {
  /** Bin `i` is from `edges[i]` up to, but without, `edges[i + 1]`. The first also holds any durations of zero. */
  edges: Nanoseconds[];
  isLog: boolean;
}

function logEdges(least: Nanoseconds, most: Nanoseconds, wanted: number): Nanoseconds[] {
  const steps = DECADES.find(({ length }) => length * Math.log10(most / least) <= wanted) ?? DECADES.at(-1)!;
  const edges: Nanoseconds[] = [];
  for (let power = Math.floor(Math.log10(least)); !(edges.at(-1)! > most); power++) {
    edges.push(...steps.map((step) => Math.round(step * 10 ** (power - 2))));
  }
  const [first, last] = [edges.findLastIndex((edge) => edge <= least), edges.findIndex((edge) => edge > most)];
  return [...new Set(edges.slice(Math.max(0, first), last + 1))];
}

/** Bins with round edges, on a logarithmic scale where a long tail would press most traces into a few. */
export function binsOf(ascending: ArrayLike<Nanoseconds>): Bins {
  const { length } = ascending;
  const [least, median, most] = [ascending[0], ascending[length >> 1], ascending[length - 1]];
  const wanted = Math.max(MIN_BINS, Math.min(MAX_BINS, Math.round(6 * Math.sqrt(length))));
  if (median > 0 && most > median * 10) {
    const shortest = Array.from(ascending).find((duration) => duration > 0)!;
    return { edges: logEdges(shortest, most, wanted), isLog: true };
  }
  // No finer than the three digits that a duration is shown with.
  const finest = Math.max(1, (most - least) / wanted, most / 100);
  const power = 10 ** Math.floor(Math.log10(finest));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((one) => one >= finest)!;
  const [first, last] = [Math.floor(least / step), Math.floor(most / step) + 1];
  return { edges: Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step), isLog: false };
}

/** A duration outside the bins counts in the nearest. */
export function binOf({ edges }: Bins, duration: Nanoseconds): number {
  return Math.max(
    0,
    Math.min(
      edges.length - 2,
      edges.findLastIndex((edge) => edge <= duration),
    ),
  );
}
