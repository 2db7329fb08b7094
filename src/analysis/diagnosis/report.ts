/** What a diagnosis says. All of it is plain JSON, and any text in it may come from traces. */
import type { Nanoseconds } from '../../trace/time';
import type { Example } from '../cohort/digest';

export const SIDES = ['before', 'after'] as const;

export type Side = (typeof SIDES)[number];

export type Sides<T> = Record<Side, T>;

export const bothSides = <T>(of: (side: Side) => T): Sides<T> => ({ before: of('before'), after: of('after') });

export type Verdict = 'changed' | 'nothing-changed' | 'too-few-traces';

/**
 * - `own-time`: an operation's time outside its children.
 * - `link-time`: a call's time outside its callee, which is all of it if the callee is not traced, or a wait in a queue.
 * - `failures`: failures that began in an operation.
 * - `calls-appeared`, `calls-vanished`, `call-count`: whether, and how often, a handler does something.
 * - `log-appeared`, `log-vanished`: whether a log statement runs under a handler.
 */
export type EvidenceKind =
  | 'own-time'
  | 'link-time'
  | 'failures'
  | 'calls-appeared'
  | 'calls-vanished'
  | 'call-count'
  | 'log-appeared'
  | 'log-vanished';

/** The numbers in a title. Times are nanoseconds for one call, and a share is from 0 to 1. */
export interface Measure extends Sides<number> {
  unit: 'time' | 'count' | 'share';
  /** Such as `median` or `share of traces`. */
  label: string;
}

/** How many traces of each side fall in each bin. Bin `i` is from `edges[i]` up to, but without, `edges[i + 1]`. */
export interface Distribution extends Sides<number[]> {
  unit: 'time' | 'count';
  /** What is on the axis, such as `own time`. */
  label: string;
  edges: number[];
  isLog: boolean;
}

/** An attribute's value that goes with a change. */
export interface Concentration {
  /** `within`: the change is in the traces that have it, and not in the others. `new`: it was rare or absent before. */
  type: 'within' | 'new';
  service: string;
  key: string;
  value: string;
  /** A sentence with the numbers. */
  text: string;
}

/** One line of a log statement, cut short if it is long. */
export interface LogLine {
  text: string;
  level?: 'debug' | 'info' | 'warn' | 'error';
}

export interface Evidence {
  kind: EvidenceKind;
  /** A sentence without its full stop, which names the service and gives the numbers. */
  title: string;
  /** Where the spans are: for a call, the caller. */
  service: string;
  operation: string;
  /** For a call: a service, or else a host or a kind of database. */
  callee?: string;
  /** Slower, failing more, logging a new error, or making more calls at a cost in time. */
  worse: boolean;
  /** False for a lead that is too small, or could be chance. */
  significant: boolean;
  measure: Measure;
  /** How many traces the numbers rest on. */
  traces: Sides<number>;
  distribution: Distribution;
  /** A typical trace of each side, of the same kind of request where there is one, and the span to look at. */
  examples: Sides<Example>;
  /** The commonest reason that the failures give. */
  reason?: string;
  /** The statement that appeared or vanished, as the example that has it wrote it. */
  line?: LogLine;
  concentration?: Concentration;
}

/** One kind of request, in the traces that pass through a change. */
export interface RequestCost {
  /** `service: operation` of the root. */
  request: string;
  traces: Sides<number>;
  median: Sides<Nanoseconds>;
  failedShare: Sides<number>;
}

/** What a suspect's changes mean for the requests at the roots of the traces. */
export interface Cost {
  /** A sentence without its full stop. */
  text: string;
  /** Of the traces after, the share that pass through the changes. */
  share: number;
  /** The mean time that the changes add to the critical path of such a request. Negative if they save time. */
  addedTime: Nanoseconds;
  /** The share of such requests whose root failed. */
  failedShare: Sides<number>;
  /** The few kinds that are hit hardest. */
  requests: RequestCost[];
}

export interface Suspect {
  service: string;
  title: string;
  worse: boolean;
  /** False for a weak lead. Those come last. */
  significant: boolean;
  /** The strongest first, and never empty. Draw the first one's distribution and offer its examples. */
  evidence: Evidence[];
  /** Weaker evidence that is left out. */
  moreEvidence: number;
  cost: Cost;
}

/** A node of the service map that is a suspect. `rank` counts from 1. */
export interface ChangedService {
  service: string;
  rank: number;
  worse: boolean;
}

/** A link of the service map, with its strongest change. `to` may be a database or a host. */
export interface ChangedLink {
  from: string;
  to: string;
  kind: EvidenceKind;
  title: string;
  measure: Measure;
  worse: boolean;
}

export interface Diagnosis {
  verdict: Verdict;
  changed: boolean;
  /** Some significant change is for the worse. */
  worse: boolean;
  /** The verdict as a sentence. */
  summary: string;
  traces: Sides<number>;
  /** Ranked, each service once. Unless `changed`, they are only weak leads. */
  suspects: Suspect[];
  /** Significant changes only. */
  map: { services: ChangedService[]; links: ChangedLink[] };
  /** Sentences on what limits the answer, or changed without being a suspect, such as the mix of requests. */
  notes: string[];
}
