import type { Trace } from '../../trace/buildTrace';
import { Flag, NO_SPAN, type SpanIndex } from '../../trace/table';
import { NO_VALUE, type AttributeColumn } from '../attributes/attributeColumn';
import { gather, sortedBy, upTo, type Ordering } from '../common/order';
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

const rankOf = (length: number, percent: number): number => Math.max(0, Math.ceil((percent * length) / 100) - 1);

/** The value that at least `percent` of the sorted values are at or below. It is always one of them. */
export function percentile(sorted: ArrayLike<number>, percent: number): number {
  return sorted[rankOf(sorted.length, percent)];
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
  first: Int32Array;
  spans: Int32Array;
}

/** Groups are numbered as they are met. Keys are whole numbers below `keyCount`. */
function divide(count: number, spans: Int32Array, keyOf: (span: SpanIndex) => number, keyCount: number): Members {
  const groupOf = new Int32Array(count).fill(NO_GROUP);
  // A list is many times faster than a map, but two groupings can have far more keys than there are spans.
  const listed = new Int32Array(Math.min(keyCount, 2 * count + 2)).fill(NO_GROUP);
  const mapped = new Map<number, number>();
  let length = 0;
  for (const span of spans) {
    const key = keyOf(span);
    groupOf[span] = key < listed.length ? listed[key] : (mapped.get(key) ?? NO_GROUP);
    if (groupOf[span] !== NO_GROUP) continue;
    if (key < listed.length) listed[key] = length;
    else mapped.set(key, length);
    groupOf[span] = length++;
  }
  const first = new Int32Array(length + 1);
  for (const span of spans) first[groupOf[span] + 1]++;
  for (let group = 0; group < length; group++) first[group + 1] += first[group];
  const [next, members] = [first.slice(), new Int32Array(spans.length)];
  for (const span of spans) members[next[groupOf[span]]++] = span;
  return { groupOf, first, spans: members };
}

async function spreadOf(
  { first, spans }: Members,
  times: Float64Array,
  pace: Pace,
): Promise<Groups['spread'][Measure]> {
  const length = first.length - 1;
  const [mean, min, p50, p95, p99, max] = SPREAD.map(() => new Float64Array(length));
  const values = gather(times, spans);
  await pacedLoop(length, pace, (group) => {
    const [from, size] = [first[group], first[group + 1] - first[group]];
    if (size > 1) values.subarray(from, from + size).sort();
    let sum = 0;
    for (let at = from; at < from + size; at++) sum += values[at];
    mean[group] = sum / size;
    min[group] = values[from];
    p50[group] = values[from + rankOf(size, 50)];
    p95[group] = values[from + rankOf(size, 95)];
    p99[group] = values[from + rankOf(size, 99)];
    max[group] = values[from + size - 1];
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
    (indexes[span] - NO_VALUE);
  const members = divide(table.count, spans, keyOf, (within?.length ?? 1) * services * (values.length + 1));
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
    key: { indexes: gather(indexes, longest), values },
    parent: within ? gather(within.groupOf, longest) : new Int32Array(length).fill(NO_GROUP),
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
