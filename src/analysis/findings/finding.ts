import type { Trace } from '../../trace/buildTrace';
import type { SpanIndex, SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import type { CriticalPath } from '../criticalPath/criticalPath';
import type { Pace } from '../pacing';
import type { Operations } from './operations';
import type { Retry } from './retryChains';

export const FINDING_KINDS = [
  'critical-path',
  'errors',
  'n-plus-one',
  'serial-calls',
  'retries',
  'gap',
  'clock-skew',
  'missing-spans',
] as const;

export type FindingKind = (typeof FINDING_KINDS)[number];

/** `error`: a failure that spread. `warning`: a contained failure, or time that may be saved. `info`: context. */
export type Severity = 'error' | 'warning' | 'info';

export interface Description {
  /** One line that stands on its own, with what matters most first. */
  title: string;
  /** What was measured, and what to make of it. Each line stands on its own. */
  evidence: string[];
}

/** Plain data, so it can cross to another thread. */
export interface Finding extends Description {
  /** Unique in its trace: the kind, then `-2`, `-3` and so on. The query `finding=ID` matches its spans. */
  id: string;
  kind: FindingKind;
  severity: Severity;
  /** At least one, in the order to look at them. */
  spans: Int32Array;
}

/** A finding before it is ranked. Only those that make the list are described, since that may decode spans. */
export interface Candidate extends Pick<Finding, 'kind' | 'severity'> {
  /** The time at stake, which ranks findings of one severity. */
  time: Nanoseconds;
  spans: SpanIndex[];
  describe: () => Description;
}

/** What is worked out once for all finders. */
export interface Survey {
  trace: Trace;
  table: SpanTable;
  path: CriticalPath;
  /** The root that stands for the request. */
  root: SpanIndex;
  operations: Operations;
  retries: Retry[];
  pace: Pace;
}

export interface Finder {
  find: (survey: Survey) => Candidate[] | Promise<Candidate[]>;
  /** Completes "12 more …", for the candidates that get no line of their own. */
  others: string;
}
