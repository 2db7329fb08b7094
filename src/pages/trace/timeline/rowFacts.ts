import { subtreeStretches, type PathSections } from '../../../analysis/criticalPath/criticalPath';
import { lastAtMost } from '../../../analysis/common/lists';
import { type Fold, type Scope } from '../../../analysis/layout/rows';
import type { TimeScale } from '../../../analysis/layout/timeScale';
import {
  endOf,
  Flag,
  hasChildren,
  hasFlag,
  Kind,
  NO_SPAN,
  serviceOf,
  type SpanIndex,
  type SpanTable,
} from '../../../trace/table';
import type { Nanoseconds, TimeRange } from '../../../trace/time';

/** A stretch of the axis, from 0 to 1. */
type Stretch = [from: number, to: number];

/** Collects times, mostly in ascending order, as stretches of the axis, joining those less than a pixel apart. */
export class Stretches {
  readonly list: Stretch[] = [];

  constructor(
    readonly scale: TimeScale,
    private readonly widthPx: number,
  ) {}

  add(start: Nanoseconds, end: Nanoseconds): void {
    const [from, to] = [this.scale.fractionOf(start), this.scale.fractionOf(end)];
    if (to < 0 || from > 1) return;
    const last = this.list.at(-1);
    if (last && from >= last[0] && (from - last[1]) * this.widthPx < 1) last[1] = Math.max(last[1], to);
    else this.list.push([from, to]);
  }
}

/** Adds the sections that a span's row stands for: its own, and those of the subtrees that have no row. */
export function addSections(
  into: Stretches,
  table: SpanTable,
  path: PathSections,
  span: SpanIndex,
  { closed, matches }: { closed: boolean } & Pick<Scope, 'matches'>,
): void {
  if (!path.onPath[span]) return;
  const stretches = closed ? subtreeStretches(table, path, span) : [];
  if (!closed) {
    const { range } = into.scale;
    const [from, to] = [path.firstSection[span], path.firstSection[span + 1]];
    let at = Math.max(from, lastAtMost(path.sectionStart, range.start, from, to));
    for (; at < to && path.sectionStart[at] <= range.end; at++) {
      // Without a filter they are in order as they are, and a wide parent has very many.
      if (matches) stretches.push({ start: path.sectionStart[at], end: path.sectionEnd[at] });
      else into.add(path.sectionStart[at], path.sectionEnd[at]);
    }
    for (let child = span + 1; matches && child < table.subtreeEnd[span]; child = table.subtreeEnd[child]) {
      if (!matches[child] && path.onPath[child])
        for (const one of subtreeStretches(table, path, child)) stretches.push(one);
    }
  }
  for (const { start, end } of stretches.sort((a, b) => a.start - b.start)) into.add(start, end);
}

/** The spans that share a folded row. */
export function membersOf(table: SpanTable, first: SpanIndex, fold: Fold, { matches }: Scope): SpanIndex[] {
  const members: SpanIndex[] = [];
  for (let span = first; span < fold.end; span = table.subtreeEnd[span])
    if (!matches || matches[span]) members.push(span);
  return members;
}

export function extentOfMembers(table: SpanTable, members: SpanIndex[]): TimeRange {
  return { start: table.start[members[0]], end: members.reduce((end, span) => Math.max(end, endOf(table, span)), 0) };
}

/** The server span that answers a client span, or `NO_SPAN`. */
export function serverOf(table: SpanTable, client: SpanIndex): SpanIndex {
  if (table.kind[client] !== Kind.Client) return NO_SPAN;
  for (let child = client + 1; child < table.subtreeEnd[client]; child = table.subtreeEnd[child]) {
    if (table.kind[child] === Kind.Server && !hasFlag(table, child, Flag.FollowsFrom)) return child;
  }
  return NO_SPAN;
}

/** The uninstrumented service that a childless client or producer calls, or the empty string. */
export function peerOf(table: SpanTable, span: SpanIndex): string {
  const calls = table.kind[span] === Kind.Client || table.kind[span] === Kind.Producer;
  const peer = calls && !hasChildren(table, span) ? table.peers[table.peer[span]] : '';
  return peer === serviceOf(table, span) ? '' : peer;
}
