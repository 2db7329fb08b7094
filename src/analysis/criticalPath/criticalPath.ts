/**
 * The critical path is what a request waited for. In each span, the walk (`walk.ts`) takes the child that finishes
 * last, then the last to finish before that one started, and so on. Such a child is a step, and the steps taken are the
 * span's chain (`steps.ts`). Time between them is the span's own.
 *
 *     GET /cart 0-100       on the path for 0-10, 30-40 and 90-100
 *       auth 10-30          on the path: the last to finish before `prices` starts
 *       stock 40-60         not on it: `prices` was still running
 *       prices 40-90        on the path: it finishes last
 *
 * Async code often records work elsewhere than under the span that waits for it, so three rules look past the nesting:
 *
 *     POST /chat 0-1000
 *       watch connection 2-1000     only waits, and gives way to the work that ends just before it (`waiting.ts`)
 *       schedule 1-2
 *         answer 2-995              outlives its parent, and blocks the ancestor that lasts (`outliving.ts`)
 *           send request 10-990
 *       model: generate 15-985      fills that idle call, so it is the call's callee (`strays.ts`)
 *
 * Each such step is noted as a `Guess`. The rules use structure and timing alone, in O(n log n) and without recursion.
 * Their thresholds are judgments: looser ones find more real waits, and take more coincidences for waits.
 */
import { float64s, int32s, uint8s } from '../../trace/columns';
import { childrenOf, endOf, Flag, hasFlag, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds, TimeRange } from '../../trace/time';
import { largest } from '../common/lists';
import { totalLength, type Guess } from './steps';
import { orphansWithin } from './strays';
import { PathWalk } from './walk';

/** The stretches of time in which each span, and nothing that it waited for, held up the path. */
export interface PathSections {
  /** The sections of span `i` are those from `firstSection[i]` up to `firstSection[i + 1]`, in time order. */
  firstSection: Int32Array;
  sectionStart: Float64Array;
  sectionEnd: Float64Array;
  /** 1 for the spans that the path passes through, even where what they waited for leaves them no section. */
  onPath: Uint8Array;
  /** The guesses, keyed by the span at which the path leaves the recorded nesting. */
  guesses: Map<SpanIndex, Guess>;
  /** 1 for the spans in `guesses` and their descendants. Empty if there are no guesses. */
  guessed: Uint8Array;
}

/** Each root has a path whose sections add up to its duration, except orphans that join the request's path. */
export interface CriticalPath extends PathSections {
  /** The longest true root, or else the longest orphan. */
  request: SpanIndex;
}

export interface Section extends TimeRange {
  span: SpanIndex;
}

/** Sorts the sections of a walk by span. */
export function sectionsOf({ table, spans, starts, ends, onPath, guesses }: PathWalk): PathSections {
  const firstSection = int32s(table.count + 2);
  for (let at = 0; at < spans.length; at++) firstSection[spans[at] + 2]++;
  for (let span = 2; span < firstSection.length; span++) firstSection[span] += firstSection[span - 1];
  const [sectionStart, sectionEnd] = [float64s(spans.length), float64s(spans.length)];
  for (let at = 0; at < spans.length; at++) {
    const place = firstSection[spans[at] + 1]++;
    sectionStart[place] = starts[at];
    sectionEnd[place] = ends[at];
  }
  const guessed = uint8s(guesses.size > 0 ? table.count : 0);
  for (const span of guesses.keys()) if (!guessed[span]) guessed.fill(1, span, table.subtreeEnd[span]);
  return {
    firstSection: firstSection.subarray(0, table.count + 1),
    sectionStart,
    sectionEnd,
    onPath,
    guesses,
    guessed,
  };
}

export function findCriticalPath(table: SpanTable): CriticalPath {
  const roots = childrenOf(table, NO_SPAN);
  const trueRoots = roots.filter((root) => !hasFlag(table, root, Flag.MissingParent));
  const request = largest(trueRoots.length > 0 ? trueRoots : roots, (root) => table.duration[root]);
  const walk = new PathWalk(table);
  const whole = (span: SpanIndex): Section => ({ span, start: table.start[span], end: endOf(table, span) });
  walk.walk(whole(request), { strays: orphansWithin(table, request) });
  for (const root of roots) if (!walk.onPath[root]) walk.walk(whole(root));
  return { ...sectionsOf(walk), request };
}

/** Whether a root is an orphan that the request is taken to have waited for. */
export const joinsRequest = (path: CriticalPath, root: SpanIndex): boolean => path.guesses.has(root);

/** The subtrees that hold the path of `top`: its own, and for the request those of the orphans that join it. */
export function subtreesOnPath(table: SpanTable, path: CriticalPath, top: SpanIndex): SpanIndex[] {
  if (top !== path.request) return [top];
  return [top, ...[...path.guesses.keys()].filter((span) => table.parent[span] === NO_SPAN)];
}

/** The sections of the spans in some subtrees, in time order. */
export function sectionsIn(table: SpanTable, path: PathSections, subtrees: readonly SpanIndex[]): Section[] {
  const sections: Section[] = [];
  for (const top of subtrees) {
    for (let span = top; span < table.subtreeEnd[top]; span++) {
      for (let at = path.firstSection[span]; at < path.firstSection[span + 1]; at++) {
        sections.push({ span, start: path.sectionStart[at], end: path.sectionEnd[at] });
      }
    }
  }
  return sections.sort((a, b) => a.start - b.start);
}

/** All sections, root by root, in time order. */
export function listSections(table: SpanTable, path: CriticalPath): Section[] {
  return childrenOf(table, NO_SPAN)
    .filter((root) => !joinsRequest(path, root))
    .flatMap((root) => sectionsIn(table, path, subtreesOnPath(table, path, root)));
}

function timeBetween(path: PathSections, from: SpanIndex, to: SpanIndex): Nanoseconds {
  let total = 0;
  for (let at = path.firstSection[from]; at < path.firstSection[to]; at++) {
    total += path.sectionEnd[at] - path.sectionStart[at];
  }
  return total;
}

/** The sum of a span's own sections. */
export const criticalTime = (path: PathSections, span: SpanIndex): Nanoseconds => timeBetween(path, span, span + 1);

/** The sum of the sections of a span and its descendants. */
export const subtreeTime = (table: SpanTable, path: PathSections, span: SpanIndex): Nanoseconds =>
  timeBetween(path, span, table.subtreeEnd[span]);

/** The sections of a whole subtree, joined where they touch. Unless the path left the nesting, that is one stretch. */
export function subtreeStretches(table: SpanTable, path: PathSections, span: SpanIndex): TimeRange[] {
  const whole = { start: Infinity, end: -Infinity };
  for (let at = path.firstSection[span]; at < path.firstSection[table.subtreeEnd[span]]; at++) {
    whole.start = Math.min(whole.start, path.sectionStart[at]);
    whole.end = Math.max(whole.end, path.sectionEnd[at]);
  }
  if (totalLength([whole]) === subtreeTime(table, path, span)) return [whole];
  const stretches: TimeRange[] = [];
  for (const { start, end } of sectionsIn(table, path, [span])) {
    if (stretches.at(-1)?.end === start) stretches.at(-1)!.end = end;
    else stretches.push({ start, end });
  }
  return stretches;
}
