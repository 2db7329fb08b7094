import { float64s, int32s, uint8s } from '../../trace/columns';
import { NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { NO_NODE, CallPathTree } from '../callTree/callPathTree';
import { pruneCallTree } from '../callTree/pruneCallTree';
import { sortedBy, upTo } from '../common/order';
import { pacedLoop, type Pace } from '../common/pacing';
import { criticalTime, findCriticalPath } from '../criticalPath/criticalPath';
import { selfTime } from '../timing/selfTime';

// These limits bound the memory that is kept for one trace.
const MAX_OPERATIONS = 1000;
const MAX_PATHS = 1000;

/** What one trace has of one operation, while its spans are gone through. */
interface Tally {
  best: SpanIndex;
  critical: Nanoseconds;
  self: Nanoseconds;
  durations: number[];
}

/** Each span's own time on the critical path, and its place in the list of the trace's operations. */
interface SpanColumns {
  critical: Float64Array;
  tallyOf: Int32Array;
}

export async function tallySpans(table: SpanTable, pace: Pace): Promise<SpanColumns & { tallies: Tally[] }> {
  const { count, duration } = table;
  const path = findCriticalPath(table);
  const [critical, tallyOf] = [float64s(count), int32s(count)];
  const tallies: Tally[] = [];
  const placeOfPair = new Map<number, number>();
  await pacedLoop(count, pace, (span) => {
    const own = (critical[span] = criticalTime(path, span));
    const pair = table.name[span] * table.services.length + table.service[span];
    const place = (tallyOf[span] = placeOfPair.get(pair) ?? tallies.length);
    if (place === tallies.length) {
      placeOfPair.set(pair, place);
      tallies.push({ best: span, critical: own, self: selfTime(table, span), durations: [duration[span]] });
      return;
    }
    const tally = tallies[place];
    tally.critical += own;
    tally.self += selfTime(table, span);
    tally.durations.push(duration[span]);
    if ((own - critical[tally.best] || duration[span] - duration[tally.best]) > 0) tally.best = span;
  });
  return { critical, tallyOf, tallies };
}

/**
 * The call paths that lead to critical time, labeled as in `tallyOf`, with the own time of each. Where there are too
 * many, the time of one that is left out goes to its nearest ancestor that is kept.
 */
export async function criticalPaths(
  { count, parent }: SpanTable,
  { critical, tallyOf }: SpanColumns,
  pace: Pace,
): Promise<{ parent: ArrayLike<number>; label: number[]; times: number[] }> {
  const leadsToTime = uint8s(count);
  for (let span = count - 1; span >= 0; span--) {
    if (critical[span] > 0) leadsToTime[span] = 1;
    if (leadsToTime[span] && parent[span] !== NO_SPAN) leadsToTime[parent[span]] = 1;
  }
  const [tree, nodeOf, own] = [new CallPathTree(), int32s(count), [] as number[]];
  for (let span = 0; span < count; span++) {
    if (!leadsToTime[span]) continue;
    const node = (nodeOf[span] = tree.nodeFor(
      parent[span] === NO_SPAN ? NO_NODE : nodeOf[parent[span]],
      tallyOf[span],
    ));
    own[node] = (own[node] ?? 0) + critical[span];
  }
  if (tree.count <= MAX_PATHS) return { parent: tree.parent, label: tree.label, times: own };

  const { nodes, placeOf } = await pruneCallTree(
    { parent: tree.parent, total: tree.subtreeSums(own) },
    MAX_PATHS,
    pace,
  );
  const times = Array.from(nodes, () => 0);
  placeOf.forEach((place, node) => place !== NO_NODE && (times[place] += own[node]));
  return { parent: tree.renumber(nodes).parent, label: Array.from(nodes, (node) => tree.label[node]), times };
}

export async function mostCritical(tallies: Tally[], pace: Pace): Promise<Tally[]> {
  if (tallies.length <= MAX_OPERATIONS) return tallies;
  const ranked = await sortedBy(upTo(tallies.length), (place) => tallies[place].critical, true, pace);
  return Array.from(ranked.subarray(0, MAX_OPERATIONS), (place) => tallies[place]);
}
