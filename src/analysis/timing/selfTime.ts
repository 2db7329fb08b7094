import { childrenOf, endOf, hasChildren, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds, TimeRange } from '../../trace/time';

/** The stretches of a span that none of its children covers, in time order. */
export function uncoveredStretches(table: SpanTable, span: SpanIndex): TimeRange[] {
  const { start } = table;
  const end = endOf(table, span);
  const stretches: TimeRange[] = [];
  let cursor = start[span];
  // Anchors and clock correction can move a child out of order.
  for (const child of childrenOf(table, span).sort((a, b) => start[a] - start[b])) {
    if (table.duration[child] === 0) continue;
    const until = Math.min(start[child], end);
    if (until > cursor) stretches.push({ start: cursor, end: until });
    cursor = Math.max(cursor, endOf(table, child));
  }
  if (end > cursor) stretches.push({ start: cursor, end });
  return stretches;
}

/** A span's duration minus the union of its children's intervals, clipped to the span. */
export function selfTime(table: SpanTable, span: SpanIndex): Nanoseconds {
  if (!hasChildren(table, span)) return table.duration[span];
  return uncoveredStretches(table, span).reduce((sum, { start, end }) => sum + end - start, 0);
}
