import { once } from '../../trace/memoize';
import type { Nanoseconds } from '../../trace/time';
import { HIGH_PERCENTILE, higherOf, MIN_SAMPLES, otherSide, sizeOf, type Change } from './change';
import { Matched } from './matched';
import { bothSides, SIDES, type Side } from './report';
import { timePerCall, type Comparison, type Sample } from './samples';
import type { Thresholds } from './thresholds';

/** Whether the time of one call moved as a whole, or in some traces only, as when one instance of many is slow. */
export function timeChanges(comparison: Comparison, operation: number, limits: Thresholds): Change[] {
  // A call that fails is quicker or slower for that reason, which the failures tell better.
  const samples = new Matched(bothSides((side) => comparison[side].of(operation).filter(({ errors }) => errors === 0)));
  if (samples.size < MIN_SAMPLES) return [];
  const { type } = comparison.source.operations.all[operation];
  const kind = type === 'handler' || type === 'work' ? 'own-time' : 'link-time';
  const shared = { kind, operation, samples, valueOf: timePerCall } as const;
  const { timeFloor } = limits;
  const logOf = (time: Nanoseconds): number => Math.log(time + timeFloor);
  const quantile = samples.quantiles(timePerCall);
  const [median, high] = [quantile(0.5), quantile(HIGH_PERCENTILE)];
  // Most operations did not move, and need neither of these.
  const calls = once(() => samples.quantiles(({ count }) => count)(0.5));
  const request = once(() => samples.quantiles(({ digest }) => digest.duration)(0.5));
  const isFelt = (added: Nanoseconds, lower: Side, share = limits.minRequestShare): boolean =>
    added * calls()[lower] >= Math.max(limits.minAddedTime, request()[lower] * share);

  function shift(): Change {
    const higher = higherOf(median);
    const [lower, size] = [otherSide(higher), sizeOf(median, timeFloor)];
    const added = median[higher] - median[lower];
    const logTime = (sample: Sample): number => logOf(timePerCall(sample));
    const mean = samples.mean(logTime);
    const movesRequests =
      size >= Math.log(limits.minRequestRatio) &&
      request()[higher] >= request()[lower] * limits.minRequestRatio &&
      isFelt(added, lower, limits.minRequestRatio - 1);
    return {
      ...shared,
      higher,
      // Where times are either short or long, the median leaps from one to the other, and the mean does not.
      size: Math.min(size, Math.abs(mean.after - mean.before)),
      surprise: higherOf(mean) === higher ? samples.shiftSurprise(logTime, limits.minSpread) : 0,
      isLarge: movesRequests || (size >= Math.log(limits.minTimeRatio) && isFelt(added, lower)),
      measure: { unit: 'time', label: 'median', ...median },
      cut: Math.exp((logOf(median.before) + logOf(median.after)) / 2) - timeFloor,
    };
  }

  function tail(higher: Side): Change[] {
    const lower = otherSide(higher);
    // Rounded, since the title shows it.
    const cut = Number((high[lower] * limits.slowFactor + timeFloor).toPrecision(2));
    const isSlow = (sample: Sample): boolean => timePerCall(sample) > cut;
    const share = samples.mean((sample) => Number(isSlow(sample)));
    if (share[higher] <= share[lower]) return [];
    const slow = quantile(1 - share[higher] / 2)[higher];
    const gained = share[higher] - share[lower];
    return [
      {
        ...shared,
        higher,
        size: gained * (logOf(slow) - logOf(median[lower])),
        surprise: samples.shareSurprise(isSlow),
        isLarge: share[higher] >= share[lower] * limits.minShareRatio && isFelt(gained * (slow - median[lower]), lower),
        measure: { unit: 'share', label: 'share of slow traces', ...share },
        cut,
      },
    ];
  }

  return [shift(), ...SIDES.flatMap(tail)];
}

/** For each kind of request whose duration moved, the side on which it is slower. */
export function slowerRequests(comparison: Comparison, minSurprise: number, limits: Thresholds): Map<number, Side> {
  const requests = new Matched(bothSides((side) => comparison[side].requests.filter(({ errors }) => errors === 0)));
  const slower = new Map<number, Side>();
  for (const like of requests.byKind()) {
    const median = like.quantiles(timePerCall)(0.5);
    const isLarge =
      sizeOf(median, 0) >= Math.log(limits.minRequestRatio) &&
      Math.abs(median.after - median.before) >= limits.minAddedTime;
    const surprise = like.shiftSurprise(({ time }) => Math.log(time + limits.timeFloor), limits.minSpread);
    if (isLarge && surprise >= minSurprise) slower.set(like.items.after[0].kind, higherOf(median));
  }
  return slower;
}
