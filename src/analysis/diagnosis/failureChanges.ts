import { higherOf, MIN_SAMPLES, otherSide, sizeOf, type Change } from './change';
import { Matched } from './matched';
import { bothSides, SIDES } from './report';
import type { Comparison, Sample } from './samples';
import type { Thresholds } from './thresholds';

/** For ranking: failures that go from none to one trace in ten count as much as a time that grows elevenfold. */
const SHARE_FLOOR = 0.01;

/** Whether failures begin in an operation more often, or less. Those that it only passes on do not count. */
export function failureChanges(comparison: Comparison, operation: number, limits: Thresholds): Change[] {
  if (!SIDES.some((side) => comparison[side].hasFailures(operation))) return [];
  // The share is of all the handler's traces, because a call counts as another operation when nobody answers it.
  const inHandler = new Matched<Sample>(bothSides((side) => comparison[side].inHandler(operation)));
  // The handler itself may be new.
  const samples =
    inHandler.size >= MIN_SAMPLES
      ? inHandler
      : new Matched<Sample>(bothSides((side) => comparison[side].inRequests(operation)));
  if (samples.size < MIN_SAMPLES) return [];
  const fails = ({ failures }: Sample): boolean => failures > 0;
  const share = samples.mean((sample) => Number(fails(sample)));
  const higher = higherOf(share);
  const lower = otherSide(higher);
  return [
    {
      kind: 'failures',
      operation,
      higher,
      surprise: samples.shareSurprise(fails),
      size: sizeOf(share, SHARE_FLOOR),
      // As odds, so that a rise from 60% to 100% counts too.
      isLarge: share[higher] * (1 - share[lower]) >= share[lower] * (1 - share[higher]) * limits.minShareRatio,
      measure: { unit: 'share', label: 'share of traces', ...share },
      samples,
      valueOf: ({ failures }) => failures,
      cut: 0,
    },
  ];
}
