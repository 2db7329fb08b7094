import { Digests } from '../analysis/diagnosis/digests';
import { diagnoseOverTime, type TimedDiagnosis } from '../analysis/diagnosis/overTime';
import { samplePeriod, type SampleOptions, type SampleQuery } from './samplePeriod';
import type { TraceSource } from './source';

/** `limit` is for each side. Without `at`, which lies in the period, the moment is proposed. */
export async function diagnosePeriod(
  source: TraceSource,
  { at, ...query }: SampleQuery & { at?: number },
  options: SampleOptions = {},
): Promise<TimedDiagnosis> {
  const parts = at === undefined ? [{ limit: query.limit * 2 }] : [{ end: at }, { start: at }];
  const [digests, notes] = [new Digests(), new Set<string>()];
  for (const part of parts) {
    const sample = await samplePeriod(
      source,
      { ...query, ...part },
      (trace) => digests.add(trace, options.pace),
      options,
    );
    if (!sample.isComplete)
      notes.add('The traces are a sample, spread over the period, so their shares are estimates.');
    for (const notice of sample.notices) notes.add(notice);
  }
  const diagnosis = await diagnoseOverTime(digests, digests.all, at, options.pace);
  return { ...diagnosis, notes: [...diagnosis.notes, ...notes] };
}
