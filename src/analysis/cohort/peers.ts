import type { Nanoseconds } from '../../trace/time';
import { pairKey } from './dictionary';
import type { Cohort, Digest, Operation } from './digest';

/** Where a duration stands among the spans of one operation. */
export interface Standing {
  count: number;
  median: Nanoseconds;
  p95: Nanoseconds;
  /** From 0 to 100: the share of the spans that are shorter, with half of those that are as long. */
  percentile: number;
}

/** Null if the traces have no such span. */
export function standingAmong(
  cohort: Cohort,
  digests: readonly Digest[],
  { service, name }: Operation,
  duration: Nanoseconds,
): Standing | null {
  const id = cohort.operations.find(pairKey(service, name));
  const uses = digests.flatMap(({ operations }) => operations.find(({ operation }) => operation === id) ?? []);
  if (uses.length === 0) return null;
  const count = uses.reduce((sum, use) => sum + use.count, 0);
  const spans = uses
    .flatMap((use) => use.durations.map((time) => ({ time, weight: use.count / use.durations.length })))
    .sort((a, b) => a.time - b.time);
  const quantile = (share: number): Nanoseconds => {
    let seen = 0;
    return (spans.find(({ weight }) => (seen += weight) >= share * count) ?? spans.at(-1)!).time;
  };
  const below = spans.reduce((sum, { time, weight }) => sum + (weight * (1 + Math.sign(duration - time))) / 2, 0);
  return { count, median: quantile(0.5), p95: quantile(0.95), percentile: (100 * below) / count };
}
