import { Numbering } from '../../trace/numbering';
import { endOf, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { MICROSECOND, type Nanoseconds } from '../../trace/time';
import { pacedLoop, type Pace } from '../pacing';

/** Spans are alike if they have the same service and name. */
export interface Operations {
  /** For each span a number that it shares with those like it. */
  id: Int32Array;
  /** For each span the nearest later sibling like it, or `NO_SPAN`. */
  next: Int32Array;
  previous: Int32Array;
}

export async function findOperations(table: SpanTable, pace: Pace): Promise<Operations> {
  const { count, parent, subtreeEnd } = table;
  const id = new Int32Array(count);
  const ids = new Numbering<number>();
  await pacedLoop(count, pace, (span) => {
    const key = table.service[span] * table.names.length + table.name[span];
    id[span] = ids.numberOf(key);
  });

  const next = new Int32Array(count).fill(NO_SPAN);
  const previous = next.slice();
  const lastSeen = new Int32Array(ids.items.length).fill(NO_SPAN);
  await pacedLoop(count, pace, (span) => {
    for (let child = span + 1; child < subtreeEnd[span]; child = subtreeEnd[child]) {
      const last = lastSeen[id[child]];
      if (last !== NO_SPAN && parent[last] === span) [previous[child], next[last]] = [last, child];
      lastSeen[id[child]] = child;
    }
  });
  return { id, next, previous };
}

/** Whether `later` starts once `earlier` is over, give or take rounding and 1% of jitter. */
export function startsAfter(table: SpanTable, later: SpanIndex, earlier: SpanIndex): boolean {
  const overlap = endOf(table, earlier) - table.start[later];
  const slack = Math.max(table.duration[earlier] / 100, MICROSECOND);
  return overlap <= 0 || (overlap <= slack && table.start[later] > table.start[earlier]);
}

export const totalDuration = (table: SpanTable, spans: readonly SpanIndex[]): Nanoseconds =>
  spans.reduce((sum, span) => sum + table.duration[span], 0);

/** In order of first appearance. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Item[][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The first of the items that measure most. There must be one. */
export const largest = <Item>(items: readonly Item[], measure: (item: Item) => number): Item =>
  items.reduce((best, item) => (measure(item) > measure(best) ? item : best));

export async function spansWhere(
  table: SpanTable,
  pace: Pace,
  holds: (span: SpanIndex) => boolean,
): Promise<SpanIndex[]> {
  const spans: SpanIndex[] = [];
  await pacedLoop(table.count, pace, (span) => void (holds(span) && spans.push(span)));
  return spans;
}
