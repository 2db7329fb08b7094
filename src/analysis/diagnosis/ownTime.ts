import { endOf, hasChildren, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { criticalTime, type CriticalPath } from '../criticalPath/criticalPath';
import { isIdle, MIN_FILL_SHARE } from '../criticalPath/waiting';
import { selfTime } from '../timing/selfTime';

/** A span that waits for work starts about when that work does, so it is among the next siblings. */
const MAX_SIBLINGS = 4;

/** A span was waiting for some work only if their ends are within this share of the work's duration. */
const MAX_APART_SHARE = 0.1;

/** Whether an idle leaf runs and ends with work that the path goes through. Jitter decides which of the two ends last. */
function shadowsWork(table: SpanTable, path: CriticalPath, span: SpanIndex): boolean {
  const { parent, subtreeEnd, duration } = table;
  if (path.onPath[span] || parent[span] === NO_SPAN || hasChildren(table, span) || !isIdle(table, span)) return false;
  for (let other = span + 1, seen = 0; parent[other] === parent[span] && seen < MAX_SIBLINGS; seen++) {
    const endsWithIt = Math.abs(endOf(table, other) - endOf(table, span)) <= duration[other] * MAX_APART_SHARE;
    const fillsIt = duration[other] >= duration[span] * MIN_FILL_SHARE;
    if (path.onPath[other] && endsWithIt && fillsIt && !isIdle(table, other)) return true;
    other = subtreeEnd[other];
  }
  return false;
}

/** Gives a span's self time, less any wait for work recorded elsewhere, which would be slow whenever that work is. */
export function ownTimes(table: SpanTable, path: CriticalPath): (span: SpanIndex) => Nanoseconds {
  const waiters = new Set(Array.from(path.guesses.values(), ({ waiter }) => waiter));
  return (span) =>
    waiters.has(span) || shadowsWork(table, path, span) ? criticalTime(path, span) : selfTime(table, span);
}
