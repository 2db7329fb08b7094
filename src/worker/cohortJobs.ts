import { contrast, type Contrast } from '../analysis/cohort/contrast';
import { Cohort, exampleOf, MAX_EXAMPLES, type Example } from '../analysis/cohort/digest';
import { peerTableOf, type PeerTable } from '../analysis/cohort/peers';
import {
  ALL_ROOTS,
  rootsOf,
  slowestTenth,
  splitBy,
  tracesOfRoot,
  usualRoot,
  type DurationRange,
  type Root,
  type Split,
} from '../analysis/cohort/selection';
import { sumCriticalPaths, type Side, type SummedPath } from '../analysis/cohort/summedPath';
import { traceKey } from '../trace/ids';
import type { Nanoseconds } from '../trace/time';
import { openedTraces } from './files/fileTraces';
import { mapTraces, type Miss } from './foundTraces';
import type { Job } from './job';

/** A few, so that Back needs no new fetch. Each holds the digests of all its traces. */
const MAX_KEPT_SETS = 3;

/** By the page's key for the set, the latest last. Back finds its digests here. */
const sets = new Map<string, { ids: string; cohort: Cohort }>();

function cohortOf(key: string): Cohort {
  const set = sets.get(key);
  if (!set) throw new Error('These traces are no longer at hand. Try again.');
  return set.cohort;
}

/**
 * Digests the traces that the set still lacks, and returns those that could not be had. What it has done stays if it is
 * canceled or fails. Progress counts traces.
 */
export async function gatherCohort(
  request: { key: string; traceIds: string[]; inFiles: boolean },
  job: Job,
): Promise<Miss[]> {
  const { key, traceIds } = request;
  const ids = traceIds.join();
  const cohort = sets.get(key)?.ids === ids ? cohortOf(key) : new Cohort();
  sets.delete(key);
  sets.set(key, { ids, cohort });
  for (const old of [...sets.keys()].slice(0, -MAX_KEPT_SETS)) sets.delete(old);

  const lacking = traceIds.filter((traceId) => !cohort.has(traceId));
  const report = (left: number): ReturnType<Job['pace']> => job.pace(traceIds.length - left, traceIds.length);
  if (lacking.length === 0) return [];
  if (!request.inFiles) {
    const counted: Job = { signal: job.signal, pace: (done) => report(lacking.length - done) };
    return (await mapTraces(lacking, counted, (trace, { pace }) => cohort.add(trace, pace))).misses;
  }
  const wanted = new Map(lacking.map((traceId) => [traceKey(traceId), traceId]));
  const pace = (): ReturnType<Job['pace']> => report(wanted.size);
  for await (const { trace } of openedTraces({ signal: job.signal, pace })) {
    if (!wanted.has(traceKey(trace.table.traceId))) continue;
    await cohort.add(trace, pace);
    wanted.delete(traceKey(trace.table.traceId));
    if (wanted.size === 0) break;
  }
  return [...wanted.values()].map((traceId) => ({ traceId, reason: 'not-found', message: 'Its file was removed.' }));
}

export interface CohortRequest {
  key: string;
  /** A root operation's label or `ALL_ROOTS`. Anything else means the usual one. */
  root: string;
  /** The slowest tenth, if there is none. */
  range?: DurationRange;
}

export interface CohortAnalysis extends Contrast {
  /** How many traces are at hand, whatever their root. */
  loaded: number;
  roots: Root[];
  root: string;
  /** Of the root's traces, ascending. */
  durations: Nanoseconds[];
  failed: number;
  sampled: number;
  range: DurationRange;
  isSelection: boolean;
  groupSize: number;
  restSize: number;
  /** The slowest of the group, and some from the middle of the rest. */
  groupExamples: Example[];
  restExamples: Example[];
}

function divide(request: CohortRequest): { split: Split } & Pick<CohortAnalysis, 'roots' | 'root' | 'range'> {
  const cohort = cohortOf(request.key);
  const roots = rootsOf(cohort);
  const isKnown = request.root === ALL_ROOTS || roots.some(({ label }) => label === request.root);
  const root = isKnown ? request.root : usualRoot(roots);
  const digests = tracesOfRoot(cohort, root);
  const range = request.range ?? slowestTenth(digests);
  return { roots, root, range, split: splitBy(digests, range) };
}

export async function analyzeCohort(request: CohortRequest, job: Job): Promise<CohortAnalysis> {
  const { split, ...choice } = divide(request);
  const { digests, inGroup, groupSize, restSize } = split;
  const examples = (ofGroup: boolean, from: number): Example[] =>
    digests
      .filter((_, trace) => inGroup[trace] === ofGroup)
      .slice(from, from + MAX_EXAMPLES)
      .map((digest) => exampleOf(digest));
  return {
    ...choice,
    ...(await contrast(cohortOf(request.key), split, job.pace)),
    loaded: choice.roots.reduce((sum, { traces }) => sum + traces, 0),
    durations: digests.map(({ duration }) => duration).reverse(),
    failed: digests.filter(({ failed }) => failed).length,
    sampled: digests.filter(({ isSampled }) => isSampled).length,
    isSelection: request.range !== undefined,
    groupSize,
    restSize,
    groupExamples: examples(true, 0),
    restExamples: examples(false, Math.max(0, (restSize - MAX_EXAMPLES) >> 1)),
  };
}

export function cohortPath(request: CohortRequest & { side: Side }): SummedPath {
  return sumCriticalPaths(cohortOf(request.key), divide(request).split, request.side);
}

/** `loaded` is there to make the page ask again when the set grows. */
export function cohortPeers({ key, root }: CohortRequest & { loaded: number }, job: Job): Promise<PeerTable> {
  return peerTableOf(cohortOf(key), tracesOfRoot(cohortOf(key), root), job.pace);
}
