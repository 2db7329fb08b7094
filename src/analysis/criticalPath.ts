import { endOf, Flag, hasChildren, hasFlag, isAsync, type SpanIndex, type SpanTable } from '../trace/table';
import { MICROSECOND, type Nanoseconds } from '../trace/time';

/** The stretches of time in which each span, and none of its children, was what its root waited for. */
export interface CriticalPath {
  /** The sections of span `i` are those from `firstSection[i]` up to `firstSection[i + 1]`, in time order. */
  firstSection: Int32Array;
  sectionStart: Float64Array;
  sectionEnd: Float64Array;
  /** 1 for the spans that the path passes through, even where their children leave them no section. */
  onPath: Uint8Array;
}

export interface Section {
  span: SpanIndex;
  start: Nanoseconds;
  end: Nanoseconds;
}

/** An earlier sibling may overlap the next by this share of its own duration: clocks jitter. */
const JITTER_DIVISOR = 100;

/**
 * Tracers that open with an anchor close with a childless span over the same time, such as `session_complete`. It
 * restates its siblings' work instead of being work that the anchor waited for.
 */
function withoutClosingSpans(table: SpanTable, anchor: SpanIndex, children: SpanIndex[]): SpanIndex[] {
  const mayClose = (child: SpanIndex): boolean =>
    !hasChildren(table, child) && table.start[child] - table.start[anchor] <= MICROSECOND;
  const work = children.filter((child) => !mayClose(child) && table.duration[child] > MICROSECOND);
  const firstWorkEnd = work.reduce((end, child) => Math.min(end, endOf(table, child)), Infinity);
  return children.filter((child) => !mayClose(child) || endOf(table, child) < firstWorkEnd);
}

/** The children that `span` may have waited for between `from` and `to`, the one that finishes last first. */
function blockingChildren(table: SpanTable, span: SpanIndex, from: Nanoseconds, to: Nanoseconds): SpanIndex[] {
  const { start, subtreeEnd } = table;
  const clippedEnd = (child: SpanIndex): Nanoseconds => Math.min(endOf(table, child), to);
  let children: SpanIndex[] = [];
  for (let child = span + 1; child < subtreeEnd[span]; child = subtreeEnd[child]) {
    if (!isAsync(table, child) && clippedEnd(child) > Math.max(start[child], from)) children.push(child);
  }
  if (hasFlag(table, span, Flag.Anchor)) children = withoutClosingSpans(table, span, children);
  return children.sort((a, b) => clippedEnd(b) - clippedEnd(a) || a - b);
}

/** Walks back from each root's end through the child that finishes last. O(n log n), without recursion. */
export function findCriticalPath(table: SpanTable): CriticalPath {
  const { count, parent, start } = table;
  const onPath = new Uint8Array(count);
  const firstSection = new Int32Array(count + 1);
  // The stretch that the path spends in each span's subtree. A parent sets it before the loop gets to the child.
  const enter = new Float64Array(count);
  const leave = new Float64Array(count);
  const starts: Nanoseconds[] = [];
  const ends: Nanoseconds[] = [];
  const addSection = (from: Nanoseconds, to: Nanoseconds): void => {
    if (to <= from) return;
    starts.push(from);
    ends.push(to);
  };

  for (let span = 0; span < count; span++) {
    firstSection[span] = starts.length;
    if (parent[span] < 0) {
      onPath[span] = 1;
      enter[span] = start[span];
      leave[span] = endOf(table, span);
    }
    if (!onPath[span]) continue;

    const waitedFor: SpanIndex[] = [];
    let cursor = leave[span];
    for (const child of hasChildren(table, span) ? blockingChildren(table, span, enter[span], cursor) : []) {
      const childStart = Math.max(start[child], enter[span]);
      const childEnd = Math.min(endOf(table, child), leave[span]);
      if ((childEnd - cursor) * JITTER_DIVISOR > childEnd - childStart) continue;
      onPath[child] = 1;
      enter[child] = childStart;
      leave[child] = Math.min(childEnd, cursor);
      cursor = childStart;
      waitedFor.push(child);
    }

    cursor = enter[span];
    for (const child of waitedFor.reverse()) {
      addSection(cursor, enter[child]);
      cursor = leave[child];
    }
    addSection(cursor, leave[span]);
  }
  firstSection[count] = starts.length;
  return { firstSection, sectionStart: Float64Array.from(starts), sectionEnd: Float64Array.from(ends), onPath };
}

/** All sections, root by root, in time order. */
export function listSections(table: SpanTable, path: CriticalPath): Section[] {
  const sections: Section[][] = [];
  for (let root = 0; root < table.count; root = table.subtreeEnd[root]) {
    const ofRoot: Section[] = [];
    for (let span = root; span < table.subtreeEnd[root]; span++) {
      for (let at = path.firstSection[span]; at < path.firstSection[span + 1]; at++) {
        ofRoot.push({ span, start: path.sectionStart[at], end: path.sectionEnd[at] });
      }
    }
    sections.push(ofRoot.sort((a, b) => a.start - b.start));
  }
  return sections.flat();
}

/** The sum of a span's own sections. */
export function criticalTime(path: CriticalPath, span: SpanIndex): Nanoseconds {
  let total = 0;
  for (let at = path.firstSection[span]; at < path.firstSection[span + 1]; at++) {
    total += path.sectionEnd[at] - path.sectionStart[at];
  }
  return total;
}

/** The sections of a whole subtree, merged. The path enters and leaves a subtree once, so they are one stretch. */
export function subtreeSection(table: SpanTable, path: CriticalPath, span: SpanIndex): Section | null {
  const section = { span, start: Infinity, end: -Infinity };
  for (let at = path.firstSection[span]; at < path.firstSection[table.subtreeEnd[span]]; at++) {
    section.start = Math.min(section.start, path.sectionStart[at]);
    section.end = Math.max(section.end, path.sectionEnd[at]);
  }
  return section.end > section.start ? section : null;
}
