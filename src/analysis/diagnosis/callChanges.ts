import { HIGH_PERCENTILE, higherOf, MIN_SAMPLES, otherSide, sizeOf, type Change } from './change';
import { Matched } from './matched';
import { bothSides, SIDES, type Sides } from './report';
import type { Comparison, HandlerSample } from './samples';
import type { Thresholds } from './thresholds';

/** For ranking: a call that always ran and now never does counts as much as a time that grows elevenfold. */
const SHARE_FLOOR = 0.1;

const callsPerRun = ({ count, runs }: HandlerSample): number => count / runs.count;
const isMade = ({ count }: HandlerSample): boolean => count > 0;

function presenceChange(operation: number, all: Sides<HandlerSample[]>, limits: Thresholds): Change[] {
  // Requests that never lead to the call would only water its share down.
  const kinds = new Set([...all.before, ...all.after].filter(isMade).map(({ kind }) => kind));
  const samples = new Matched(bothSides((side) => all[side].filter(({ kind }) => kinds.has(kind))));
  if (samples.size < MIN_SAMPLES) return [];
  const share = samples.mean((sample) => Number(isMade(sample)));
  const higher = higherOf(share);
  const lower = otherSide(higher);
  // On one side the call must be a rule, made nearly always or hardly ever, that the other side breaks.
  const isNearlyAlways = 1 - share[higher] < share[lower];
  const exceptions = isNearlyAlways ? bothSides((side) => 1 - share[side]) : share;
  const isRule = Math.min(exceptions.before, exceptions.after) <= limits.maxExceptions;
  return [
    {
      kind: higher === 'after' ? 'calls-appeared' : 'calls-vanished',
      operation,
      higher,
      surprise: samples.shareSurprise(isMade),
      size: sizeOf(exceptions, SHARE_FLOOR),
      isLarge: isRule && share[higher] - share[lower] >= limits.maxExceptions * limits.minShareRatio,
      measure: { unit: 'share', label: 'share of traces', ...share },
      samples,
      valueOf: callsPerRun,
      cut: 0,
      kinds: all.after.some(({ kind }) => !kinds.has(kind))
        ? [...new Set(samples.items.after.map(({ kind }) => kind))]
        : undefined,
    },
  ];
}

function countChange(operation: number, all: Sides<HandlerSample[]>, limits: Thresholds): Change[] {
  const samples = new Matched(bothSides((side) => all[side].filter(isMade)));
  if (samples.size < MIN_SAMPLES) return [];
  const quantile = samples.quantiles(callsPerRun);
  const median = quantile(0.5);
  if (median.before === median.after) return [];
  const higher = higherOf(median);
  const lower = otherSide(higher);
  // Counts within the other side's range may be only other inputs.
  const cut = quantile(HIGH_PERCENTILE)[lower];
  return [
    {
      kind: 'call-count',
      operation,
      higher,
      surprise: samples.shareSurprise((sample) => callsPerRun(sample) > cut),
      size: sizeOf(median, 0),
      isLarge: median[higher] >= median[lower] * limits.minCountRatio && median[higher] > cut,
      measure: { unit: 'count', label: 'median', ...median },
      samples,
      valueOf: callsPerRun,
      cut,
    },
  ];
}

/** Whether a handler began or ceased to do something, or does it another number of times. */
export function callChanges(comparison: Comparison, operation: number, limits: Thresholds): Change[] {
  if (comparison.source.operations.all[operation].type === 'handler') return [];
  // A handler that fails stops early, and a call that fails is tried again. The failures tell both better.
  const all = bothSides((side) =>
    comparison[side].inHandler(operation).filter(({ errors, runs }) => errors + runs.errors === 0),
  );
  // Most operations run equally often in every trace.
  const usual = all.after.length > 0 ? callsPerRun(all.after[0]) : 0;
  if (SIDES.every((side) => all[side].every((sample) => callsPerRun(sample) === usual))) return [];
  return [...presenceChange(operation, all, limits), ...countChange(operation, all, limits)];
}
