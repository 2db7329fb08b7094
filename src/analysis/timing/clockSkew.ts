import { Flag, hasFlag, isAsync, Kind, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { MICROSECOND, type Nanoseconds } from '../../trace/time';
import { measureExtents } from '../../trace/timing';

/** A span that did not fit in its parent, and how far it moved: later if positive. */
export interface ClockMove {
  span: SpanIndex;
  by: Nanoseconds;
  /** How many moved: it, and the descendants on its clock. */
  spans: number;
}

const NO_MEASURED_EXTENT = Flag.NoStart | Flag.NoDuration | Flag.NegativeDuration | Flag.Anchor;

/** Whether `span` must have run inside its parent, and both say which clock timed them. */
function isEvidence(table: SpanTable, span: SpanIndex, parent: SpanIndex): boolean {
  const isMessage = table.kind[parent] === Kind.Producer || table.kind[span] === Kind.Consumer;
  const isUnknown =
    hasFlag(table, parent, NO_MEASURED_EXTENT | Flag.NoService) || hasFlag(table, span, Flag.Anchor | Flag.NoService);
  return !isMessage && !isUnknown && !isAsync(table, span);
}

/** How far `span` must move to fit in its parent, which now starts at `parentStart`. */
function shiftToFit(table: SpanTable, span: SpanIndex, parentStart: Nanoseconds): Nanoseconds {
  const parent = table.parent[span];
  const lead = table.start[span] - parentStart;
  const slack = table.duration[parent] - table.duration[span];
  // No clock makes a longer child fit, but it cannot have started before it was called.
  if (slack < 0) return Math.max(0, -lead);
  // A caller that failed may have given up waiting.
  const endsLate = lead > slack + MICROSECOND && !hasFlag(table, parent, Flag.Error);
  if (lead >= 0 && !endsLate) return 0;
  // The slack of a remote call is network time, taken to be equal both ways. Any other child moves as little as it can.
  const isRemoteCall = table.kind[parent] === Kind.Client && table.kind[span] === Kind.Server;
  return (isRemoteCall ? Math.floor(slack / 2) : endsLate ? slack : 0) - lead;
}

/** Stretches the anchors of `table` over where their descendants are now. */
function refitAnchors(table: SpanTable, before: SpanTable): void {
  const { count, parent, start, duration } = table;
  const firstBefore = new Float64Array(count).fill(Infinity);
  const first = new Float64Array(count).fill(Infinity);
  const last = new Float64Array(count).fill(-Infinity);
  for (let span = count - 1; span >= 0; span--) {
    if (hasFlag(table, span, Flag.Anchor)) {
      const hadOwnStart = before.start[span] < firstBefore[span];
      start[span] = hadOwnStart ? Math.min(start[span], first[span]) : first[span];
      duration[span] = last[span] - start[span];
    }
    const above = parent[span];
    if (above === NO_SPAN) continue;
    firstBefore[above] = Math.min(firstBefore[above], firstBefore[span], before.start[span]);
    first[above] = Math.min(first[above], first[span], start[span]);
    last[above] = Math.max(last[above], last[span], start[span] + duration[span]);
  }
}

/**
 * Moves each span that its parent waited for, that another service timed, and that cannot have run where it is. Its
 * descendants in its service move with it. The new table has the same indexes, and starts at its earliest span.
 */
export function correctClockSkew(recorded: SpanTable): { table: SpanTable; moves: ClockMove[] } {
  const { count, parent, service } = recorded;
  const start = recorded.start.slice();
  const table = { ...recorded, start, duration: recorded.duration.slice(), flags: recorded.flags.slice() };
  const moves: ClockMove[] = [];
  const moveOf = new Int32Array(count).fill(-1);
  for (let span = 0; span < count; span++) {
    const above = parent[span];
    if (above === NO_SPAN) continue;
    // A span without a start is drawn at its parent's.
    if (service[span] === service[above] || hasFlag(recorded, span, Flag.NoStart)) moveOf[span] = moveOf[above];
    else if (isEvidence(recorded, span, above)) {
      const by = shiftToFit(recorded, span, start[above]);
      if (by !== 0) moveOf[span] = moves.push({ span, by, spans: 0 }) - 1;
    }
    if (moveOf[span] < 0) continue;
    start[span] += moves[moveOf[span]].by;
    moves[moveOf[span]].spans++;
  }
  if (moves.length === 0) return { table, moves };

  refitAnchors(table, recorded);
  const earliest = start.reduce((a, b) => Math.min(a, b));
  for (let span = 0; span < count; span++) start[span] -= earliest;
  table.startTime += BigInt(earliest);
  measureExtents(table);
  return { table, moves };
}
