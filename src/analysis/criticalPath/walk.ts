import { sortByKey } from '../../trace/sortByKey';
import { endOf, Flag, hasChildren, hasFlag, isAsync, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { findOutliving, isLeftRunning } from './outliving';
import { chainOf, JITTER_SHARE, latestFirst, lengthOf, totalLength, type Guess, type Step } from './steps';
import { adoptStrays, handDown, passedOver } from './strays';
import { MAX_WAKE_SHARE, withoutBackground, withoutClosingSpans, withoutWaiters } from './waiting';

/** With this many short steps running at once, one always ends just after another, so that proves nothing. */
const CROWD = 8;

/** For each span of the trace. Bounds the work of taking many strays down a deep path. */
const MAX_STRAY_VISITS = 16;

/** A span that the path has entered, and how far the walk has got in it. */
interface Frame {
  span: SpanIndex;
  cursor: Nanoseconds;
  end: Nanoseconds;
  chain: Step[];
  next: number;
  strays?: Map<SpanIndex, SpanIndex[]>;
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
    this.onPath = new Uint8Array(table.count);
    this.outliving = findOutliving(table);
    this.strayVisitsLeft = table.count * MAX_STRAY_VISITS;
    this.children = new Int32Array(table.count);
    this.sortKey = new Float64Array(table.count);
  }

  /** With `handsOver`, the path leaves `top` for work that it started, so what is still running then is beside it. */
  walk(top: Step, { strays = NONE, handsOver = false }: { strays?: SpanIndex[]; handsOver?: boolean } = {}): void {
    const stack = [this.enter(top, strays, handsOver)];
    while (stack.length > 0) {
      const frame = stack[stack.length - 1];
      const step = frame.chain[frame.next++] as Step | undefined;
      this.addSection(frame.span, frame.cursor, step ? step.start : frame.end);
      if (!step) {
        stack.pop();
        continue;
      }
      frame.cursor = step.end;
      stack.push(this.enter(step, frame.strays?.get(step.span) ?? NONE, false));
    }
  }

  private enter(host: Step, inherited: SpanIndex[], handsOver: boolean): Frame {
    const { table, onPath } = this;
    const { span } = host;
    for (let above = span; above >= 0 && !onPath[above]; above = table.parent[above]) onPath[above] = 1;
    if (host.guess) this.guesses.set(span, host.guess);
    const frame: Frame = { span, cursor: host.start, end: host.end, chain: NONE, next: 0 };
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

  /** What `host` may have waited for, the one that finishes last first. */
  private stepsOf(host: Step, handsOver: boolean): Step[] {
    const { table, children, sortKey } = this;
    const { start, subtreeEnd, parent } = table;
    let count = 0;
    const consider = (span: SpanIndex): void => {
      const end = Math.min(endOf(table, span), host.end);
      if (end <= Math.max(start[span], host.start)) return;
      if (handsOver && endOf(table, span) - end > table.duration[span] * JITTER_SHARE) return;
      children[count++] = span;
      sortKey[span] = -end;
    };
    for (let child = host.span + 1; child < subtreeEnd[host.span]; child = subtreeEnd[child]) {
      if (!isAsync(table, child) && !isLeftRunning(table, child)) consider(child);
    }
    this.outliving.get(host.span)?.forEach(consider);
    sortByKey(children, 0, count, sortKey);

    const steps: Step[] = [];
    for (let at = 0; at < count; at++) {
      const span = children[at];
      const guess: Guess | undefined =
        parent[span] === host.span ? undefined : { reason: 'outlived-parent', waiter: host.span };
      steps.push({ span, start: Math.max(start[span], host.start), end: -sortKey[span], guess });
    }
    const awaited = this.outliving.has(host.span) ? withoutBackground(table, steps, host.end) : steps;
    return hasFlag(table, host.span, Flag.Anchor) ? withoutClosingSpans(table, host.span, awaited) : awaited;
  }

  private addSection(span: SpanIndex, start: Nanoseconds, end: Nanoseconds): void {
    if (end <= start) return;
    this.spans.push(span);
    this.starts.push(start);
    this.ends.push(end);
  }
}
