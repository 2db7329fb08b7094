import type { Sides } from '../../analysis/diagnosis/report';
import type { TimeSpan, TimeSplit } from '../../analysis/diagnosis/split';
import type { SampleQuery } from '../../sources/samplePeriod';

/** Where the traces come from. A new `revision` reads them again. */
export type TraceSet = { revision: number } & (
  | { type: 'files'; fileId?: string }
  | { type: 'listed'; traceIds: string[] }
  /** The query's `limit` is for one side. */
  | { type: 'store'; query: SampleQuery }
);

export interface AttributeChoice extends Sides<string[]> {
  by: 'attribute';
  /** Empty for the likeliest attribute. */
  key: string;
  /** Empty for any. */
  service: string;
}

/** How the traces are divided. What is left out or empty is proposed. */
export type SideChoice =
  | { by: 'time'; split?: TimeSplit }
  | { by: 'periods'; periods?: Sides<TimeSpan> }
  | ({ by: 'files' } & Sides<string[]>)
  | AttributeChoice
  | { by: 'failure' };

export interface DiagnosisRequest {
  set: TraceSet;
  /** Words that must all be in a trace's name. */
  words: string;
  choice: SideChoice;
}
