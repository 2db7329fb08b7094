import type { Nanoseconds } from '../../trace/time';
import { groupBy } from '../common/lists';
import type { Cohort, Digest, Operation } from './digest';

/** In place of a root operation's label, which always holds a colon. */
export const ALL_ROOTS = 'all';

/** From `from` up to, but without, `to`. */
export interface DurationRange {
  from: Nanoseconds;
  to: Nanoseconds;
}

export interface Root {
  label: string;
  traces: number;
  time: Nanoseconds;
}

export const operationLabel = ({ service, name }: Operation): string => `${service}: ${name}`;

/** The commonest first. */
export function rootsOf(cohort: Cohort): Root[] {
  const labels = cohort.operations.entries.map(operationLabel);
  return groupBy(cohort.digests, ({ root }) => labels[root])
    .map((digests) => ({
      label: labels[digests[0].root],
      traces: digests.length,
      time: digests.reduce((sum, { duration }) => sum + duration, 0),
    }))
    .sort((a, b) => b.traces - a.traces || b.time - a.time);
}

const MIN_TO_ANALYZE = 5;

/**
 * The root that takes the most time in all, which passes over frequent health checks, among those with enough traces,
 * which passes over a lone batch job. Where names hardly repeat, all roots.
 */
export function usualRoot(roots: readonly Root[]): string {
  if (roots.length === 1) return roots[0].label;
  const enough = Math.max(MIN_TO_ANALYZE, Math.min(30, (roots[0]?.traces ?? 0) / 4));
  return roots.filter(({ traces }) => traces >= enough).sort((a, b) => b.time - a.time)[0]?.label ?? ALL_ROOTS;
}

/** Slowest first. */
export function tracesOfRoot(cohort: Cohort, root: string): Digest[] {
  const isWanted = cohort.operations.entries.map((one) => root === ALL_ROOTS || operationLabel(one) === root);
  return cohort.digests.filter((digest) => isWanted[digest.root]);
}

/** Traces of one duration stay together, and some always remain to compare with. `digests` are slowest first. */
export function slowestTenth(digests: readonly Digest[]): DurationRange {
  const last = digests[Math.ceil(digests.length / 10) - 1]?.duration ?? 0;
  return { from: last === digests.at(-1)?.duration ? last + 1 : last, to: Infinity };
}

export const isInRange = (duration: Nanoseconds, { from, to }: DurationRange): boolean =>
  duration >= from && duration < to;

/** Traces, slowest first, divided into a group and the rest. */
export interface Split {
  digests: Digest[];
  inGroup: boolean[];
  groupSize: number;
  restSize: number;
}

export function splitBy(digests: Digest[], range: DurationRange): Split {
  const inGroup = digests.map(({ duration }) => isInRange(duration, range));
  const groupSize = inGroup.filter(Boolean).length;
  return { digests, inGroup, groupSize, restSize: digests.length - groupSize };
}
