import { sortByKey } from '../../trace/sortByKey';
import { endOf, Flag, hasChildren, hasFlag, isAsync, type SpanIndex, type SpanTable } from '../../trace/table';
import { MICROSECOND, type Nanoseconds } from '../../trace/time';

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
function withoutClosingSpans(table: SpanTable, anchor: SpanIndex, children: Int32Array): Int32Array {
  const mayClose = (child: SpanIndex): boolean =>
    !hasChildren(table, child) && table.start[child] - table.start[anchor] <= MICROSECOND;
  const work = children.filter((child) => !mayClose(child) && table.duration[child] > MICROSECOND);
  const firstWorkEnd = work.reduce((end, child) => Math.min(end, endOf(table, child)), Infinity);
  return children.filter((child) => !mayClose(child) || endOf(table, child) < firstWorkEnd);
}

/** Finds the sections of one span after another, parents first. It allocates nothing for each. */
class PathWalk {
  readonly onPath: Uint8Array;
  readonly starts: Nanoseconds[] = [];
  readonly ends: Nanoseconds[] = [];
  /** The stretch that the path spends in each span's subtree. A parent sets it before the walk gets to the child. */
  private readonly enter: Float64Array;
  private readonly leave: Float64Array;
  /** Of the span at hand. */
  private readonly children: Int32Array;
  /** Ends, negated, so that the latest sorts first. */
  private readonly sortKey: Float64Array;

  constructor(private readonly table: SpanTable) {
    this.onPath = new Uint8Array(table.count);
    this.enter = new Float64Array(table.count);
    this.leave = new Float64Array(table.count);
    this.children = new Int32Array(table.count);
    this.sortKey = new Float64Array(table.count);
  }

  include(span: SpanIndex, from: Nanoseconds, to: Nanoseconds): void {
    this.onPath[span] = 1;
    this.enter[span] = from;
    this.leave[span] = to;
  }

  visit(span: SpanIndex): void {
    const { children, enter, leave } = this;
    let cursor = enter[span];
    for (let at = this.keepWaitedFor(span, this.listBlockingChildren(span)) - 1; at >= 0; at--) {
      this.addSection(cursor, enter[children[at]]);
      cursor = leave[children[at]];
    }
    this.addSection(cursor, leave[span]);
  }

  /** Lists and counts the children that `span` may have waited for, the one that finishes last first. */
  private listBlockingChildren(span: SpanIndex): number {
    const { table, children, sortKey } = this;
    const { start, subtreeEnd } = table;
    let count = 0;
    for (let child = span + 1; child < subtreeEnd[span]; child = subtreeEnd[child]) {
      const end = Math.min(endOf(table, child), this.leave[span]);
      if (isAsync(table, child) || end <= Math.max(start[child], this.enter[span])) continue;
      children[count++] = child;
      sortKey[child] = -end;
    }
    if (hasFlag(table, span, Flag.Anchor)) {
      const work = withoutClosingSpans(table, span, children.subarray(0, count));
      children.set(work);
      count = work.length;
    }
    sortByKey(children, 0, count, sortKey);
    return count;
  }

  /** Puts on the path each listed child that ends by the time the one before it starts, and lists only those. */
  private keepWaitedFor(span: SpanIndex, count: number): number {
    const { table, children } = this;
    let cursor = this.leave[span];
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const child = children[at];
      const start = Math.max(table.start[child], this.enter[span]);
      const end = Math.min(endOf(table, child), this.leave[span]);
      if ((end - cursor) * JITTER_DIVISOR > end - start) continue;
      this.include(child, start, Math.min(end, cursor));
      cursor = start;
      children[kept++] = child;
    }
    return kept;
  }

  private addSection(from: Nanoseconds, to: Nanoseconds): void {
    if (to <= from) return;
    this.starts.push(from);
    this.ends.push(to);
  }
}

/** Walks back from each root's end through the child that finishes last. O(n log n), without recursion. */
export function findCriticalPath(table: SpanTable): CriticalPath {
  const { count, parent, start } = table;
  const walk = new PathWalk(table);
  const { onPath, starts, ends } = walk;
  const firstSection = new Int32Array(count + 1);
  for (let span = 0; span < count;) {
    if (parent[span] < 0) walk.include(span, start[span], endOf(table, span));
    const next = onPath[span] ? span + 1 : table.subtreeEnd[span];
    if (onPath[span]) walk.visit(span);
    firstSection.fill(starts.length, span + 1, next + 1);
    span = next;
  }
  return { firstSection, sectionStart: new Float64Array(starts), sectionEnd: new Float64Array(ends), onPath };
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
