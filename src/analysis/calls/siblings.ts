import { endOf, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { MICROSECOND } from '../../trace/time';
import { JITTER_SHARE, operationKey } from '../criticalPath/steps';
import { pacedLoop, type Pace } from '../common/pacing';

/** For each span the nearest later and earlier sibling of the same service and name, or `NO_SPAN`. */
interface LikeSiblings {
  next: Int32Array;
  previous: Int32Array;
}

export async function findLikeSiblings(table: SpanTable, pace: Pace): Promise<LikeSiblings> {
  const { count, parent, subtreeEnd } = table;
  const next = new Int32Array(count).fill(NO_SPAN);
  const previous = next.slice();
  const lastSeen = new Map<number, SpanIndex>();
  await pacedLoop(count, pace, (span) => {
    for (let child = span + 1; child < subtreeEnd[span]; child = subtreeEnd[child]) {
      const last = lastSeen.get(operationKey(table, child));
      if (last !== undefined && parent[last] === span) [previous[child], next[last]] = [last, child];
      lastSeen.set(operationKey(table, child), child);
    }
  });
  return { next, previous };
}

/** Whether `later` starts once `earlier` is over, give or take rounding and jitter. */
export function startsAfter(table: SpanTable, later: SpanIndex, earlier: SpanIndex): boolean {
  const overlap = endOf(table, earlier) - table.start[later];
  const slack = Math.max(table.duration[earlier] * JITTER_SHARE, MICROSECOND);
  return overlap <= 0 || (overlap <= slack && table.start[later] > table.start[earlier]);
}
