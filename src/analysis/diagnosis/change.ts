import type { Level } from '../logs/logLevels';
import type { Matched } from './matched';
import type { EvidenceKind, Measure, Side, Sides } from './report';
import type { Sample } from './samples';

/** A difference in one operation, which may yet be chance. */
export interface Change {
  kind: EvidenceKind;
  operation: number;
  /** The side that has more of it. */
  higher: Side;
  /** -log10 of the p-value. See `Matched`. */
  surprise: number;
  /** How far it moved, as the logarithm of a ratio, so that changes of all kinds can be ranked together. */
  size: number;
  /** Large enough to matter. Whether it is beyond chance is judged separately. */
  isLarge: boolean;
  measure: Measure;
  samples: Matched<Sample>;
  valueOf(sample: Sample): number;
  /** Samples with a value above this are like the higher side, and the others like the lower. */
  cut: number;
  /** The kinds of request that the numbers cover, if not all that reach the handler. */
  kinds?: number[];
  /** For a log statement, whose `operation` is its handler. `use` is an entry of `LogDigests.uses` that has it. */
  statement?: { level: Level; use: number };
}

/** With one trace on a side, there is no variance to judge by. */
export const MIN_SAMPLES = 2;

/** Two traces that agree may have met the same pause, so they are a lead and no more. */
export const MIN_SIGNIFICANT_SAMPLES = 3;

/** The end of the ordinary range. A higher percentile of some dozens of traces would be their one outlier. */
export const HIGH_PERCENTILE = 0.9;

export const otherSide = (side: Side): Side => (side === 'before' ? 'after' : 'before');

export const higherOf = ({ before, after }: Sides<number>): Side => (after > before ? 'after' : 'before');

/** The absolute log ratio of the sides. `floor` is added to both, so that a change from zero has a finite size. */
export const sizeOf = ({ before, after }: Sides<number>, floor: number): number =>
  Math.abs(Math.log((after + floor) / (before + floor)));

export const isTimeChange = ({ kind }: Change): boolean => kind === 'own-time' || kind === 'link-time';

export const isLogChange = ({ statement }: Change): boolean => statement !== undefined;

/** A change in what a handler does, which includes what it logs. */
export const isCallChange = (change: Change): boolean => !isTimeChange(change) && change.kind !== 'failures';

/**
 * For ranking. Surprise counts only logarithmically, so a busy operation does not outrank a rare one that changed more.
 */
export const strengthOf = ({ size, surprise }: Change): number => size * Math.log1p(surprise);
