/** Compares two traces. `align.ts` explains how their spans are paired. */
import type { Trace } from '../../trace/buildTrace';
import { overviewOf } from '../../trace/overview';
import { labelOf, nameOf, NO_SPAN, serviceOf, spanIdOf, type SpanTable } from '../../trace/table';
import { formatDuration, type Nanoseconds } from '../../trace/time';
import type { Tokens } from '../agents/tokens';
import { addsToName, askedOf, callsOf } from '../calls/calls';
import { unpaced, type Pace } from '../common/pacing';
import { alignTraces } from './align';
import { flagRetimed, groupChanges, kindOfCause, largestOffPath, type CauseKind, type RowGroup } from './causes';
import { countedRoots, mergeIntoRows, namingSpan, NO_ROW, RowFlag, type PairRows, type RowIndex } from './pairRows';
import { compareTokens, tokenChange, type RowTokens } from './tokenChanges';

export interface ComparedTrace {
  traceId: string;
  name: string;
  spans: number;
  errors: number;
  /** The main root's duration, plus that of any other roots that ran at other times. This is what is compared. */
  rootDuration: Nanoseconds;
  /** How many roots `rootDuration` adds up. */
  countedRoots: number;
  /** From the first start to the last end, with work that no root waited for. */
  traceDuration: Nanoseconds;
  /** Only for an agent run that records them. */
  tokens?: Tokens;
}

/** A row of the comparison, by name. */
export interface Place {
  service: string;
  operation: string;
  /** Its query, or its callee and route, where the operation does not say it. */
  call?: string;
  /** The caller's `service: operation`, or null for a root. */
  under: string | null;
  spanIdInA: string | null;
  spanIdInB: string | null;
  row: RowIndex;
}

/**
 * The calls of one operation from one calling operation, taken together. The place is that of the one that changed
 * most.
 */
export interface Cause extends Place {
  kind: CauseKind;
  /** What they add to the difference between the traces: the change in their time on the critical path. */
  change: Nanoseconds;
  calls: number;
}

/** It can be written as JSON as it is. Times are nanoseconds, and every change is B minus A. */
export interface ComparisonSummary {
  a: ComparedTrace;
  b: ComparedTrace;
  /** The change in `rootDuration`. Above zero, B is slower. The changes of `causes` and `otherCauses` add up to it. */
  change: Nanoseconds;
  /** The largest first, whatever the sign. */
  causes: Cause[];
  otherCauses: { count: number; change: Nanoseconds };
  /**
   * Large changes in work that the critical path does not pass through. Here `change` is that of self time, and is no
   * part of the sum. Where the top cause only idles, as a long poll does, the work that it waited for is among these.
   */
  offPath: Cause[];
  spans: { paired: number; added: number; removed: number };
  /** Spans that failed only in B, and only in A. `deepest` is likely to be where the failure began. */
  newErrors: { count: number; deepest: Place | null };
  goneErrors: { count: number; deepest: Place | null };
  /** Only where both traces record tokens. */
  tokenChange?: Tokens;
}

export interface Comparison {
  summary: ComparisonSummary;
  /** Span by span, in typed arrays. */
  rows: PairRows;
  tokens: { a: RowTokens; b: RowTokens };
}

/** `+700ms`, `-1.2s`, `0`. */
export const formatChange = (change: Nanoseconds): string => (change > 0 ? '+' : '') + formatDuration(change);

function describeTrace(table: SpanTable, tokens: Tokens | undefined): ComparedTrace {
  const { traceId, name, spans, errors, duration } = overviewOf(table);
  const roots = countedRoots(table);
  const rootDuration = roots.reduce((sum, root) => sum + table.duration[root], 0);
  return {
    traceId,
    name,
    spans,
    errors,
    rootDuration,
    countedRoots: roots.length,
    traceDuration: duration,
    ...(tokens && { tokens }),
  };
}

function placeOf(rows: PairRows, row: RowIndex, traces: [Trace, Trace]): Place {
  const [{ table: a }, { table: b }] = traces;
  const named = namingSpan(rows, row, a, b);
  const call = callsOf(traces[Number(rows.b.span[row] !== NO_SPAN)]).of(named[1]);
  const above = rows.parent[row];
  const [x, y] = [rows.a.span[row], rows.b.span[row]];
  return {
    service: serviceOf(...named),
    operation: nameOf(...named),
    ...(addsToName(call, nameOf(...named)) && { call: askedOf(call) }),
    under: above === NO_ROW ? null : labelOf(...namingSpan(rows, above, a, b)),
    spanIdInA: x === NO_SPAN ? null : spanIdOf(a, x),
    spanIdInB: y === NO_SPAN ? null : spanIdOf(b, y),
    row,
  };
}

function countFlagged({ count: rows, flags, depth }: PairRows, flag: number): { count: number; deepest: RowIndex } {
  let [count, deepest] = [0, NO_ROW];
  for (let row = 0; row < rows; row++) {
    if (!(flags[row] & flag)) continue;
    if (count++ === 0 || depth[row] > depth[deepest]) deepest = row;
  }
  return { count, deepest };
}

/** Aligns trace `b` with the baseline `a`, and says where the difference in their durations comes from. */
export async function compareTraces(
  a: Trace,
  b: Trace,
  { maxCauses = 20, pace = unpaced }: { maxCauses?: number; pace?: Pace } = {},
): Promise<Comparison> {
  const rows = mergeIntoRows(...(await alignTraces(a, b, pace)));
  await pace(1, 1);
  const tokens = await compareTokens(rows, a, b, pace);
  const [spentByA, spentByB] = [tokens.a.get(NO_ROW), tokens.b.get(NO_ROW)];
  const traces = { a: describeTrace(a.table, spentByA), b: describeTrace(b.table, spentByB) };
  const { groups, groupOf } = groupChanges(rows);
  const whole = Math.max(traces.a.rootDuration, traces.b.rootDuration);
  flagRetimed(rows, groupOf, whole);

  const place = (row: RowIndex): Place => placeOf(rows, row, [a, b]);
  const errors = (flag: number): ComparisonSummary['newErrors'] => {
    const { count, deepest } = countFlagged(rows, flag);
    return { count, deepest: count > 0 ? place(deepest) : null };
  };
  const toCause = (group: RowGroup): Cause => ({
    kind: kindOfCause(rows, group),
    change: group.change,
    calls: group.calls,
    ...place(group.row),
  });
  const onPath = groups.filter(({ change }) => change !== 0);
  const others = onPath.slice(maxCauses);
  const [added, removed] = [rows.count - a.table.count, rows.count - b.table.count];
  const summary: ComparisonSummary = {
    ...traces,
    change: traces.b.rootDuration - traces.a.rootDuration,
    causes: onPath.slice(0, maxCauses).map(toCause),
    otherCauses: { count: others.length, change: others.reduce((sum, { change }) => sum + change, 0) },
    offPath: largestOffPath(groups, whole).map((group) => toCause({ ...group, change: group.selfChange })),
    spans: { paired: rows.count - added - removed, added, removed },
    newErrors: errors(RowFlag.NewError),
    goneErrors: errors(RowFlag.GoneError),
    ...(spentByA && spentByB && { tokenChange: tokenChange(spentByA, spentByB) }),
  };
  return { summary, rows, tokens };
}
