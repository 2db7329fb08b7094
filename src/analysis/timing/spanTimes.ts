import type { SpanTable } from '../../trace/table';
import { criticalPathOf } from '../criticalPath/cachedPath';
import { criticalTime } from '../criticalPath/criticalPath';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import { Match, scopeBounds, type Scope } from '../layout/rows';
import { selfTime } from './selfTime';

/** For each span. Shared with the cache, so they must not be changed or transferred. */
export interface SpanTimes {
  self: Float64Array;
  critical: Float64Array;
}

const known = new WeakMap<SpanTable, SpanTimes>();

export async function spanTimes(table: SpanTable, pace: Pace = unpaced): Promise<SpanTimes> {
  if (known.has(table)) return known.get(table)!;
  const path = criticalPathOf(table);
  const times = { self: new Float64Array(table.count), critical: new Float64Array(table.count) };
  await pacedLoop(table.count, pace, (span) => {
    times.self[span] = selfTime(table, span);
    times.critical[span] = criticalTime(path, span);
  });
  known.set(table, times);
  return times;
}

/** The spans in focus that the filter matches, without the ancestors that a tree needs. Ascending. */
export function matchingSpans(table: SpanTable, scope: Scope): Int32Array {
  const [from, to] = scopeBounds(table, scope);
  const spans = new Int32Array(to - from);
  let count = 0;
  for (let span = from; span < to; span++) {
    if (!scope.matches || scope.matches[span] === Match.Match) spans[count++] = span;
  }
  return spans.slice(0, count);
}
