import { float64s, int32s, uint8s } from '../../trace/columns';
import { sortByKey } from '../../trace/sortByKey';
import { endOf, Flag, hasChildren, hasFlag, isAsync, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { findOutliving, isLeftRunning } from './outliving';
import { chainOf, JITTER_SHARE, latestFirst, lengthOf, totalLength, type Guess, type Step } from './steps';
import { adoptStrays, handDown, passedOver } from './strays';
import { MAX_WAKE_SHARE, withoutBackground, withoutClosingSpans, withoutWaiters } from './waiting';

/**
 * With this many short steps running at once on average, one always ends just after another, so that is no sign of
 * waiting.
 */
const CROWD = 8;

/** The budget, per span of the trace, for carrying strays down the path. It keeps the walk linear on deep traces. */
const MAX_STRAY_VISITS = 16;

/** A span that the path has entered, and how far the walk has got in it. */
interface Frame {
  span: SpanIndex;
  cursor: Nanoseconds;
  end: Nanoseconds;
  chain: Step[];
  next: number;
  strays?: Map<SpanIndex, SpanIndex[]>;
  /** The first of the ancestors that the walk passed straight through to get here, or else the span itself. */
  top: SpanIndex;
  /** When the path leaves `top`. */
  topEnd: Nanoseconds;
}

const NONE: never[] = [];

function isCrowded(steps: Step[], chain: Step[], host: Step): boolean {
  const isShort = (step: Step): boolean => lengthOf(step) < lengthOf(host) * MAX_WAKE_SHARE;
  return chain.every(isShort) && totalLength(steps) > lengthOf(host) * CROWD;
}

/** Collects the sections of the stretches that it is asked to walk, in time order for each. */
export class PathWalk {
  readonly spans: SpanIndex[] = [];
  readonly starts: Nanoseconds[] = [];
  readonly ends: Nanoseconds[] = [];
  readonly onPath: Uint8Array;
  readonly guesses = new Map<SpanIndex, Guess>();
  private readonly outliving: Map<SpanIndex, SpanIndex[]>;
  private strayVisitsLeft: number;
  /** Room for sorting the children of the span at hand, by their negated ends. */
  private readonly children: Int32Array;
  private readonly sortKey: Float64Array;

  constructor(readonly table: SpanTable) {
    this.onPath = uint8s(table.count);
    this.outliving = findOutliving(table);
    this.strayVisitsLeft = table.count * MAX_STRAY_VISITS;
    this.children = int32s(table.count);
    this.sortKey = float64s(table.count);
  }

  /**
   * `handsOver` means that the path goes on to work that `top` started, so children still running at its end are
   * ignored.
   */
  walk(top: Step, { strays = NONE, handsOver = false }: { strays?: SpanIndex[]; handsOver?: boolean } = {}): void {
    const stack = [this.enter(top, strays, handsOver)];
    while (stack.length > 0) {
      const frame = stack[stack.length - 1];
      const step = frame.chain[frame.next++] as Step | undefined;
      this.addSection(frame.span, frame.cursor, step ? step.start : frame.end);
      if (!step) {
        this.leave(stack.pop()!);
        continue;
      }
      frame.cursor = step.end;
      stack.push(this.enter(step, frame.strays?.get(step.span) ?? NONE, false));
    }
  }

  /** Whether all that a span waited for is its only child, which lies inside the stretch. */
  private leadsStraightOn(span: SpanIndex, from: Nanoseconds, to: Nanoseconds): boolean {
    const { subtreeEnd, start, duration, flags } = this.table;
    const child = span + 1;
    if (subtreeEnd[span] === child || subtreeEnd[child] !== subtreeEnd[span] || flags[span] & Flag.Anchor) return false;
    const isInside = duration[child] > 0 && start[child] >= from && start[child] + duration[child] <= to;
    return isInside && !isAsync(this.table, child) && !this.outliving.has(span);
  }

  private leave({ span, end, top, topEnd }: Frame): void {
    for (let above = span - 1, from = end; above >= top; above--) {
      const to = above === top ? topEnd : endOf(this.table, above);
      this.addSection(above, from, to);
      from = to;
    }
  }

  private enter(step: Step, inherited: SpanIndex[], handsOver: boolean): Frame {
    const { table, onPath } = this;
    let { span, start, end } = step;
    for (let above = span; above >= 0 && !onPath[above]; above = table.parent[above]) onPath[above] = 1;
    if (step.guess) this.guesses.set(span, step.guess);
    // A frame for each level would take most of the time on a very deep trace.
    while (inherited.length === 0 && this.leadsStraightOn(span, start, end)) {
      this.addSection(span, start, table.start[span + 1]);
      onPath[++span] = 1;
      start = table.start[span];
      end = start + table.duration[span];
    }
    const host = { span, start, end };
    const frame: Frame = { span, cursor: start, end, chain: NONE, next: 0, top: step.span, topEnd: step.end };
    if (!hasChildren(table, span) && inherited.length === 0) return frame;

    const steps = this.stepsOf(host, handsOver);
    let chain = chainOf(table, steps, host.end);
    let strays = inherited;
    if (chain.length < steps.length && !isCrowded(steps, chain, host)) {
      chain = withoutWaiters(table, steps, chain, host.end);
      strays = [...inherited, ...passedOver(table, steps, chain)];
    }
    const adopted = inherited.length > 0 ? adoptStrays(table, host, chain, inherited) : NONE;
    if (adopted.length > 0) {
      const all = [...chain, ...adopted].sort(latestFirst);
      chain = withoutWaiters(table, all, chainOf(table, all, host.end, true), host.end);
    }
    frame.chain = chain;
    this.strayVisitsLeft -= strays.length;
    if (strays.length > 0 && this.strayVisitsLeft > 0) frame.strays = handDown(table, strays, chain);
    return frame;
  }

  /** The steps that `host` may have waited for, the latest to finish first. */
  private stepsOf(host: Step, handsOver: boolean): Step[] {
    const { table, children, sortKey } = this;
    const { start, subtreeEnd, parent, flags } = table;
    let count = 0;
    for (let child = host.span + 1; child < subtreeEnd[host.span]; child = subtreeEnd[child]) {
      const mayBlock = !isAsync(table, child) && !(flags[child] & Flag.OutsideParent && isLeftRunning(table, child));
      if (mayBlock && this.overlaps(child, host, handsOver)) children[count++] = child;
    }
    const outliving = this.outliving.size > 0 ? this.outliving.get(host.span) : undefined;
    for (const span of outliving ?? NONE) if (this.overlaps(span, host, handsOver)) children[count++] = span;
    if (count > 1) sortByKey(children, 0, count, sortKey);

    const steps: Step[] = [];
    for (let at = 0; at < count; at++) {
      const span = children[at];
      const guess: Guess | undefined =
        parent[span] === host.span ? undefined : { reason: 'outlived-parent', waiter: host.span };
      steps.push({ span, start: Math.max(start[span], host.start), end: -sortKey[span], guess });
    }
    const awaited = outliving ? withoutBackground(table, steps, host.end) : steps;
    return hasFlag(table, host.span, Flag.Anchor) ? withoutClosingSpans(table, host.span, awaited) : awaited;
  }

  /** Whether `span` runs during `host`. It also writes the span's sort key: its negated end, clipped to `host`. */
  private overlaps(span: SpanIndex, host: Step, handsOver: boolean): boolean {
    const { start, duration } = this.table;
    const end = Math.min(start[span] + duration[span], host.end);
    this.sortKey[span] = -end;
    if (handsOver && start[span] + duration[span] - end > duration[span] * JITTER_SHARE) return false;
    return end > Math.max(start[span], host.start);
  }

  private addSection(span: SpanIndex, start: Nanoseconds, end: Nanoseconds): void {
    if (end <= start) return;
    this.spans.push(span);
    this.starts.push(start);
    this.ends.push(end);
  }
}
