import { currentKey } from '../../trace/renamedKeys';
import { unpaced, type Pace } from '../common/pacing';
import {
  attributeCandidates,
  MIN_HOLDERS,
  operationCandidates,
  type Candidate,
  type Holder,
  type Trait,
} from './candidates';
import { exampleOf, MAX_EXAMPLES, type Cohort, type Example } from './digest';
import { logChance } from './fisher';
import type { Split } from './selection';

/** How many traces of the group, and of the rest, have a trait. */
export interface Tally {
  trait: Trait;
  hits: number;
  restHits: number;
}

export interface Difference extends Tally {
  /** The base-10 logarithm of the p-value, corrected for the number of candidates tried. */
  log10Chance: number;
  /** From the group, slowest first. */
  examples: Example[];
  /** The first of the traits that stand out too, but only through the same traces. */
  companions: Tally[];
  companionCount: number;
}

export interface Contrast {
  /** The strongest first. */
  attributes: Difference[];
  operations: Difference[];
  /** Candidates that hold for exactly the same traces count once. */
  tried: number;
  /**
   * There are too few traces: even a trait that all of the group and none of the rest have would not be significant.
   */
  isTooFew: boolean;
}

/** Stricter than the customary 0.05, since a user tries one selection after another. */
const LOG_LEVEL = Math.log(0.01);
/**
 * By how much a trait's share of the group must exceed its share of the rest. In a large set, even a trivial difference
 * is significant.
 */
const MIN_LEAD = 0.15;
/** Two traits say the same if this share of the traces that have either have both. */
const SAME_TRACES = 0.8;
// These keep the list short enough to read. The strongest come first.
const MAX_DIFFERENCES = 8;
const MAX_COMPANIONS = 12;
/** Bounds the work of grouping. */
const MAX_STANDING_OUT = 500;

type Scored = Candidate & Tally & { logChance: number };

const hitsAmong = ({ inGroup }: Split, holders: Holder[]): number =>
  holders.reduce((sum, { trace }) => sum + Number(inGroup[trace]), 0);

const tracesOf = ({ holders }: Candidate): Set<number> => new Set(holders.map(({ trace }) => trace));

const sharedBy = (traces: Set<number>, { holders }: Candidate): number =>
  holders.reduce((sum, { trace }) => sum + Number(traces.has(trace)), 0);

/** A value in any service makes it needless to list that value in each. */
function restates(a: Trait, b: Trait): boolean {
  return (
    a.kind === 'value' &&
    b.kind === 'value' &&
    currentKey(a.key) === currentKey(b.key) &&
    a.value === b.value &&
    a.absent === b.absent
  );
}

/** Takes the strongest in turn, and puts under it those that no longer stand out once its traces are set aside. */
function group(split: Split, standingOut: Scored[], logTried: number): Difference[] {
  const differences: Difference[] = [];
  let left = standingOut
    .map((one) => ({ ...one, text: JSON.stringify(one.trait) }))
    .sort((a, b) => a.logChance - b.logChance || a.precedence - b.precedence || (a.text < b.text ? -1 : 1))
    .slice(0, MAX_STANDING_OUT);
  while (left.length > 0 && differences.length < MAX_DIFFERENCES) {
    const strongest = tracesOf(left[0]);
    const alike = left.filter((other) => {
      const shared = sharedBy(strongest, other);
      return shared >= SAME_TRACES * (strongest.size + other.holders.length - shared);
    });
    const leader = alike.reduce((best, other) =>
      Math.floor(other.precedence) < Math.floor(best.precedence) && other.logChance < best.logChance * 0.75
        ? other
        : best,
    );
    const taken = tracesOf(leader);
    const standsAlone = (other: Scored): boolean => {
      const holders = other.holders.filter(({ trace }) => !taken.has(trace));
      const hits = hitsAmong(split, holders);
      const [groupSize, restSize] = [split.groupSize - leader.hits, split.restSize - leader.restHits];
      return logChance(hits, groupSize, holders.length - hits, restSize) + Math.log(other.cuts) + logTried <= LOG_LEVEL;
    };
    const explained = new Set(left.filter((other) => alike.includes(other) || !standsAlone(other)));
    const companions = [...explained].filter(
      (other, at, all) =>
        other !== leader && ![leader, ...all.slice(0, at)].some(({ trait }) => restates(trait, other.trait)),
    );
    left = left.filter((other) => !explained.has(other));
    const tally = ({ trait, hits, restHits }: Tally): Tally => ({ trait, hits, restHits });
    differences.push({
      ...tally(leader),
      log10Chance: (leader.logChance + logTried) / Math.LN10,
      examples: leader.holders
        .filter(({ trace }) => split.inGroup[trace])
        .slice(0, MAX_EXAMPLES)
        .map(({ trace, span }) => exampleOf(split.digests[trace], span)),
      companions: companions.slice(0, MAX_COMPANIONS).map(tally),
      companionCount: companions.length,
    });
  }
  return differences;
}

/** What the group has more often than the rest: Fisher's exact test, with Bonferroni's allowance for all that was tried. */
export async function contrast(cohort: Cohort, split: Split, pace: Pace = unpaced): Promise<Contrast> {
  const { groupSize, restSize, digests } = split;
  if (groupSize < MIN_HOLDERS || restSize === 0) return { attributes: [], operations: [], tried: 0, isTooFew: true };
  const patterns = new Set<string>();
  async function promising(candidates: Iterable<Candidate>): Promise<Scored[]> {
    const kept: Scored[] = [];
    for (const candidate of candidates) {
      await pace(0, 0);
      const { holders, cuts } = candidate;
      if (holders.length < MIN_HOLDERS || holders.length === digests.length) continue;
      patterns.add(holders.map(({ trace }) => trace).join());
      const hits = hitsAmong(split, holders);
      const restHits = holders.length - hits;
      if (hits < MIN_HOLDERS || hits / groupSize - restHits / restSize < MIN_LEAD) continue;
      const chance = logChance(hits, groupSize, restHits, restSize) + Math.log(cuts);
      if (chance <= LOG_LEVEL) kept.push({ ...candidate, hits, restHits, logChance: chance });
    }
    return kept;
  }
  const lists = [
    await promising(attributeCandidates(cohort, split)),
    await promising(operationCandidates(cohort, split)),
  ];
  const logTried = Math.log(Math.max(1, patterns.size));
  const [attributes, operations] = lists.map((list) =>
    group(
      split,
      list.filter((one) => one.logChance + logTried <= LOG_LEVEL),
      logTried,
    ),
  );
  const isTooFew = logChance(groupSize, groupSize, 0, restSize) + logTried > LOG_LEVEL;
  return { attributes, operations, tried: patterns.size, isTooFew };
}
