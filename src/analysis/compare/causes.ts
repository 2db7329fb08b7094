import type { Nanoseconds } from '../../trace/time';
import { changeIn, MEASURES, NO_ROW, RowFlag, type PairRows, type RowIndex } from './pairRows';

/**
 * - `slower`, `faster`: the spans' own work took another time.
 * - `added`, `removed`: calls that only B, or only A, made. Their descendants are included.
 * - `onto-critical-path`, `off-critical-path`: their own time changed little or the other way, but the request waited
 *   for more, or less, of it, because the calls beside them changed.
 */
export type CauseKind = 'slower' | 'faster' | 'added' | 'removed' | 'onto-critical-path' | 'off-critical-path';

/** The rows of one operation under one calling operation that were all paired, all added or all removed. */
export interface RowGroup {
  /** The change in time on the critical path, B minus A. */
  change: Nanoseconds;
  selfChange: Nanoseconds;
  calls: number;
  /** The row that adds the most to `change`, or to `selfChange` if that is 0. */
  row: RowIndex;
}

const ONE_SIDED = RowFlag.Added | RowFlag.Removed;

/** For each row, the row that its change is credited to: the top of its added or removed subtree, or else itself. */
function answeringRows({ count, parent, flags }: PairRows): Int32Array {
  const holdsPair = new Uint8Array(count);
  for (let row = count - 1; row >= 0; row--) {
    if (!(flags[row] & ONE_SIDED)) holdsPair[row] = 1;
    if (holdsPair[row] && parent[row] !== NO_ROW) holdsPair[parent[row]] = 1;
  }
  const answering = new Int32Array(count);
  for (let row = 0; row < count; row++) {
    answering[row] = parent[row] === NO_ROW || holdsPair[parent[row]] ? row : answering[parent[row]];
  }
  return answering;
}

/** Above any number of labels, so that two of them and a kind make one number. */
const LABEL_RANGE = 2 ** 25;

/** All groups, the largest change first, and each row's group. */
export function groupChanges(rows: PairRows): { groups: RowGroup[]; groupOf: RowGroup[] } {
  const { count, parent, label, flags } = rows;
  const answering = answeringRows(rows);
  const byKey = new Map<number, RowGroup>();
  const groupOf = new Array<RowGroup>(count);
  const [criticalOf, selfOf] = [new Float64Array(count), new Float64Array(count)];
  for (let row = 0; row < count; row++) {
    const top = answering[row];
    const key = ((label[parent[top]] ?? 0) * LABEL_RANGE + label[top]) * 4 + (flags[top] & ONE_SIDED);
    let group = byKey.get(key);
    if (!group) byKey.set(key, (group = { change: 0, selfChange: 0, calls: 0, row }));
    groupOf[row] = group;
    if (top === row) group.calls++;
    group.change += changeIn(rows, 'critical', row);
    group.selfChange += changeIn(rows, 'self', row);
    criticalOf[top] += changeIn(rows, 'critical', row);
    selfOf[top] += changeIn(rows, 'self', row);
  }
  groupOf.forEach((group, row) => {
    const [ofRow, total] = group.change === 0 ? [selfOf, group.selfChange] : [criticalOf, group.change];
    if (answering[row] === row && (ofRow[row] - ofRow[group.row]) * total > 0) group.row = row;
  });
  const groups = [...byKey.values()];
  return { groups: groups.sort((x, y) => Math.abs(y.change) - Math.abs(x.change) || x.row - y.row), groupOf };
}

const MAX_OFF_PATH = 5;

/**
 * The groups whose self time moved by a twentieth of `whole`, and over ten times as much as their critical time.
 * Smaller changes are not worth a mention, and the others are among the causes already.
 */
export function largestOffPath(groups: RowGroup[], whole: Nanoseconds): RowGroup[] {
  return groups
    .filter(({ change, selfChange }) => Math.abs(selfChange) > Math.max(whole / 20, 10 * Math.abs(change)))
    .sort((x, y) => Math.abs(y.selfChange) - Math.abs(x.selfChange))
    .slice(0, MAX_OFF_PATH);
}

export function kindOfCause({ flags }: PairRows, { change, selfChange, row }: RowGroup): CauseKind {
  if (flags[row] & ONE_SIDED) return flags[row] & RowFlag.Added ? 'added' : 'removed';
  // With under a quarter of the change in their own time, the spans mostly just moved onto or off the path.
  if (selfChange / change >= 0.25) return change > 0 ? 'slower' : 'faster';
  return change > 0 ? 'onto-critical-path' : 'off-critical-path';
}

/**
 * Sets `Retimed` where a measure moved by 1% of `whole`, or by 0.1% of it and a tenth of the span, or where the row
 * adds to a group that moved by 1%. Nearly every span differs a little, so lower limits would mark them all.
 */
export function flagRetimed(rows: PairRows, groupOf: RowGroup[], whole: Nanoseconds): void {
  const { count, flags, a, b } = rows;
  for (let row = 0; row < count; row++) {
    if (flags[row] & ONE_SIDED) continue;
    const least = Math.min(whole / 100, Math.max(whole / 1000, a.duration[row] / 10, b.duration[row] / 10));
    const { change } = groupOf[row];
    const addsUp = Math.abs(change) >= whole / 100 && changeIn(rows, 'critical', row) * change > 0;
    const moved = MEASURES.some((measure) => Math.abs(changeIn(rows, measure, row)) >= Math.max(1, least));
    if (addsUp || moved) flags[row] |= RowFlag.Retimed;
  }
}
