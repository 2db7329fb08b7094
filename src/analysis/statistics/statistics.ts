import type { Trace } from '../../trace/buildTrace';
import { Flag, NO_SPAN, type SpanIndex } from '../../trace/table';
import { NO_VALUE, type AttributeColumn } from '../attributes/attributeColumn';
import { sortedBy, upTo, type Ordering } from '../common/order';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import type { Scope } from '../layout/rows';
import { rankerOf, valuesOf, type SpanKey } from '../attributes/spanKeys';
import { matchingSpans, spanTimes, type SpanTimes } from '../timing/spanTimes';

export const NO_GROUP = -1;

/** An operation is a service and a name together. */
export type Grouping = SpanKey | 'operation';

export const SPREAD = ['mean', 'min', 'p50', 'p95', 'p99', 'max'] as const;

export type SpreadFigure = (typeof SPREAD)[number];
export type Measure = 'duration' | 'self';

/** The value that at least `percent` of the sorted values are at or below. It is always one of them. */
export function percentile(sorted: ArrayLike<number>, percent: number): number {
  return sorted[Math.max(0, Math.ceil((percent * sorted.length) / 100) - 1)];
}

/** Columns with one entry a group. Times are nanoseconds. */
export interface Groups {
  length: number;
  /** For each span its group, or `NO_GROUP`. */
  groupOf: Int32Array;
  /** What the group's spans have in common. For an operation, its name. */
  key: AttributeColumn;
  /** The group that this one divides, or `NO_GROUP`. */
  parent: Int32Array;
  longest: Int32Array;
  count: Int32Array;
  errors: Int32Array;
  total: Float64Array;
  self: Float64Array;
  critical: Float64Array;
  spread: Record<Measure, Record<SpreadFigure, Float64Array>>;
}

interface Members {
  groupOf: Int32Array;
  /** The spans of group `g` are those from `first[g]` up to `first[g + 1]`. */
  first: number[];
  spans: Int32Array;
}

async function divide(
  count: number,
  spans: Int32Array,
  keyOf: (span: SpanIndex) => number,
  pace: Pace,
): Promise<Members> {
  const sorted = await sortedBy(spans, keyOf, false, pace);
  const groupOf = new Int32Array(count).fill(NO_GROUP);
  const first: number[] = [];
  sorted.forEach((span, at) => {
    if (at === 0 || keyOf(span) !== keyOf(sorted[at - 1])) first.push(at);
    groupOf[span] = first.length - 1;
  });
  first.push(sorted.length);
  return { groupOf, first, spans: sorted };
}

async function spreadOf(
  { first, spans }: Members,
  times: Float64Array,
  pace: Pace,
): Promise<Groups['spread'][Measure]> {
  const length = first.length - 1;
  const [mean, min, p50, p95, p99, max] = SPREAD.map(() => new Float64Array(length));
  const values = new Float64Array(spans.length).map((_, at) => times[spans[at]]);
  await pacedLoop(length, pace, (group) => {
    const sorted = values.subarray(first[group], first[group + 1]).sort();
    mean[group] = sorted.reduce((sum, value) => sum + value) / sorted.length;
    min[group] = sorted[0];
    p50[group] = percentile(sorted, 50);
    p95[group] = percentile(sorted, 95);
    p99[group] = percentile(sorted, 99);
    max[group] = sorted[sorted.length - 1];
  });
  return { mean, min, p50, p95, p99, max };
}

async function groupSpans(
  trace: Trace,
  spans: Int32Array,
  times: SpanTimes,
  { by, within }: { by: Grouping; within?: Groups },
  pace: Pace,
): Promise<Groups> {
  const { table } = trace;
  const { indexes, values } = await valuesOf(trace, by === 'operation' ? 'name' : by, pace);
  const services = by === 'operation' ? table.services.length : 1;
  const keyOf = (span: SpanIndex): number =>
    ((within?.groupOf[span] ?? 0) * services + (services > 1 ? table.service[span] : 0)) * (values.length + 1) +
    indexes[span];
  const members = await divide(table.count, spans, keyOf, pace);
  const { groupOf } = members;
  const length = members.first.length - 1;

  const longest = new Int32Array(length).fill(NO_SPAN);
  const [count, errors] = [new Int32Array(length), new Int32Array(length)];
  const [total, self, critical] = [new Float64Array(length), new Float64Array(length), new Float64Array(length)];
  for (const span of spans) {
    const group = groupOf[span];
    if (count[group]++ === 0 || table.duration[span] > table.duration[longest[group]]) longest[group] = span;
    if (table.flags[span] & Flag.Error) errors[group]++;
    total[group] += table.duration[span];
    self[group] += times.self[span];
    critical[group] += times.critical[span];
  }
  return {
    ...{ length, groupOf, longest, count, errors, total, self, critical },
    key: { indexes: longest.map((span) => indexes[span]), values },
    parent: longest.map((span) => within?.groupOf[span] ?? NO_GROUP),
    spread: {
      duration: await spreadOf(members, table.duration, pace),
      self: await spreadOf(members, times.self, pace),
    },
  };
}

/** The groups for each of `groupings`, where each divides those before it. Only spans that match the filter count. */
export async function statisticsOf(
  trace: Trace,
  scope: Scope,
  groupings: Grouping[],
  pace: Pace = unpaced,
): Promise<Groups[]> {
  const spans = matchingSpans(trace.table, scope);
  const times = await spanTimes(trace.table, pace);
  const levels: Groups[] = [];
  for (const by of groupings) levels.push(await groupSpans(trace, spans, times, { by, within: levels.at(-1) }, pace));
  return levels;
}

/** Null for the group of the spans that lack the attribute. */
export function groupName({ key }: Groups, group: number): string | null {
  return key.indexes[group] === NO_VALUE ? null : key.values[key.indexes[group]];
}

export const STATISTICS_COLUMNS = ['group', 'count', 'errors', 'total', 'self', 'critical', ...SPREAD] as const;

export type StatisticsColumn = (typeof STATISTICS_COLUMNS)[number];

/** A table's rows: each group, followed by those that divide it. */
export interface StatisticsRows {
  level: Uint8Array;
  group: Int32Array;
}

/** For one or two levels. `measure` says whose spread a column such as `p95` means. */
export async function statisticsRows(
  [groups, subgroups]: Groups[],
  { column, descending }: Ordering<StatisticsColumn>,
  measure: Measure,
  pace: Pace = unpaced,
): Promise<StatisticsRows> {
  function inOrder(some: Groups): Promise<Int32Array> {
    const figures = { ...some, ...some.spread[measure] };
    const keyOf = column === 'group' ? rankerOf(some.key) : (group: number) => figures[column][group];
    return sortedBy(upTo(some.length), keyOf, descending, pace);
  }
  const length = groups.length + (subgroups?.length ?? 0);
  const rows = { level: new Uint8Array(length), group: new Int32Array(length) };
  const parts = new Int32Array(groups.length);
  subgroups?.parent.forEach((group) => parts[group]++);
  const nextRow = new Int32Array(groups.length);
  let row = 0;
  for (const group of await inOrder(groups)) {
    rows.group[row] = group;
    nextRow[group] = row + 1;
    row += 1 + parts[group];
  }
  for (const subgroup of subgroups ? await inOrder(subgroups) : []) {
    const at = nextRow[subgroups.parent[subgroup]]++;
    rows.level[at] = 1;
    rows.group[at] = subgroup;
  }
  return rows;
}
