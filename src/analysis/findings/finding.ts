import type { Trace } from '../../trace/buildTrace';
import type { SpanIndex, SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import type { Calls } from '../calls/calls';
import type { CompletionPath } from '../criticalPath/completionPath';
import type { CriticalPath } from '../criticalPath/criticalPath';
import type { Share } from '../criticalPath/shares';
import type { Retry } from '../failures/retries';
import type { Pace } from '../common/pacing';

export const FINDING_KINDS = [
  'completion',
  'critical-path',
  'errors',
  'error-logs',
  'n-plus-one',
  'serial-calls',
  'retries',
  'link',
  'gap',
  'clock-skew',
  'missing-spans',
] as const;

export type FindingKind = (typeof FINDING_KINDS)[number];

/** Whether a kind says where the time went, rather than that something is wrong. */
export const isHeadline = (kind: FindingKind): boolean => kind === 'critical-path' || kind === 'completion';

/** `error`: a failure that spread. `warning`: worth acting on. `info`: context. */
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
  /** Whether a span is under `root`, or under an orphan that joins its path. */
  isInRequest: (span: SpanIndex) => boolean;
  /** Where the time of the request's critical path goes. */
  shares: Share[];
  completion: CompletionPath | null;
  calls: Calls;
  retries: Retry[];
  pace: Pace;
}

export interface Finder {
  find: (survey: Survey) => Candidate[] | Promise<Candidate[]>;
  /** Completes "12 more …", for the candidates that get no line of their own. */
  others: string;
}
