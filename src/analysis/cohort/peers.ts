import type { Nanoseconds } from '../../trace/time';
import { unpaced, type Pace } from '../common/pacing';
import { append } from './dictionary';
import type { Cohort, Digest, Operation, OperationUse } from './digest';

/** The durations of one operation's spans over many traces. */
export interface Peers extends Operation {
  count: number;
  median: Nanoseconds;
  p95: Nanoseconds;
  /** Ascending: all of them, or evenly spaced ranks where there are many. */
  ranks: Nanoseconds[];
}

/** Small enough to be stored in the browser. */
export interface PeerTable {
  operations: Peers[];
  /** False if rare operations are left out. */
  isComplete: boolean;
}

// These keep a `PeerTable` small enough for the browser's storage.
const MAX_OPERATIONS = 2000;
const MAX_RANKS = 1000;
const MAX_RANKS_IN_ALL = 50_000;

function peersOf(uses: OperationUse[], maxRanks: number): Omit<Peers, keyof Operation> {
  const count = uses.reduce((sum, use) => sum + use.count, 0);
  const spans = uses
    .flatMap((use) => use.durations.map((time) => ({ time, weight: use.count / use.durations.length })))
    .sort((a, b) => a.time - b.time);
  /** `shares` are ascending. */
  const quantiles = (shares: number[]): Nanoseconds[] => {
    let [at, seen] = [0, spans[0].weight];
    return shares.map((share) => {
      while (seen < share * count && at < spans.length - 1) seen += spans[++at].weight;
      return spans[at].time;
    });
  };
  const length = Math.min(count, maxRanks);
  const [median, p95] = quantiles([0.5, 0.95]);
  return { count, median, p95, ranks: quantiles(Array.from({ length }, (_, at) => (at + 0.5) / length)) };
}

export async function peerTableOf(
  cohort: Cohort,
  digests: readonly Digest[],
  pace: Pace = unpaced,
): Promise<PeerTable> {
  const byOperation = new Map<number, OperationUse[]>();
  for (const { operations } of digests) for (const use of operations) append(byOperation, use.operation, use);
  const kept = [...byOperation].sort(([, a], [, b]) => b.length - a.length).slice(0, MAX_OPERATIONS);
  const maxRanks = Math.min(MAX_RANKS, Math.floor(MAX_RANKS_IN_ALL / kept.length));
  const operations: Peers[] = [];
  for (const [id, uses] of kept) {
    await pace(operations.length, kept.length);
    const { service, name } = cohort.operations.entries[id];
    operations.push({ service, name, ...peersOf(uses, maxRanks) });
  }
  return { operations, isComplete: kept.length === byOperation.size };
}

/** From 0 to 100: the share of the peers that are shorter, with half of those that are as long. */
export function percentileAmong({ ranks }: Peers, duration: Nanoseconds): number {
  return (50 * ranks.reduce((sum, time) => sum + 1 + Math.sign(duration - time), 0)) / ranks.length;
}
