import { median } from '../common/lists';
import { unpaced, type Pace } from '../common/pacing';
import { diagnose } from './diagnose';
import type { Digest, Digests } from './digests';
import { proposeSplit } from './moment';
import type { Diagnosis } from './report';
import { splitDigests, type TimeSplit } from './split';

export interface TimedDiagnosis extends Diagnosis {
  split?: TimeSplit & { isProposed: boolean };
}

/** Diagnoses one set of traces at a moment, in microseconds since 1970, or else where things seem to have changed. */
export async function diagnoseOverTime(
  source: Digests,
  digests: readonly Digest[],
  at: number | undefined,
  pace: Pace = unpaced,
): Promise<TimedDiagnosis> {
  if (digests.length === 0) return diagnose(source, { before: [], after: [] });
  const proposed = at === undefined ? await proposeSplit(source, digests, pace) : undefined;
  const split = proposed ?? { by: 'moment', at: at ?? median(digests.map(({ start }) => start)) };
  const diagnosis = await diagnose(source, splitDigests(source, digests, split), pace);
  if (at === undefined && !proposed) {
    diagnosis.notes.unshift('No moment stands out, so the first half of the traces is compared with the second.');
  }
  return { ...diagnosis, split: { ...split, isProposed: proposed !== undefined } };
}
