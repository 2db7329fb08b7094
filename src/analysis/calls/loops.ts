import type { Trace } from '../../trace/buildTrace';
import { Numbering } from '../../trace/numbering';
import { childrenOf, endOf, Flag, hasFlag, isAsync, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { MILLISECOND } from '../../trace/time';
import { groupBy, median } from '../common/lists';
import { pacedLoop, type Pace } from '../common/pacing';
import { callsOf, type Calls } from './calls';
import { startsAfter } from './siblings';

/**
 * A few equal calls are more likely written out than looped. Failed calls do not count, so retries never make a loop.
 */
const MIN_CALLS = 5;
/** The most siblings in the body of a loop. Like spans that are further apart only happen to be alike. */
const MAX_BODY = 20;
/** A call is often wrapped in a few spans of the caller's own, such as an ORM's. */
const MAX_WRAPPER_SPANS = 8;
/** How far into a subtree to look for an agent's spans. It bounds the work per candidate. */
const MAX_TURN_SPANS = 200;
/**
 * Calls with pauses this long, and this many times their own length, are polling. An ORM's work between calls is
 * shorter.
 */
const MIN_SLEEP = 50 * MILLISECOND;
const MIN_SLEEP_PER_CALL = 4;

/** Siblings that each make the same call, one at a time. */
export interface Loop {
  /** In time order. */
  spans: SpanIndex[];
  /** For each of `spans` the call itself, which it may wrap. */
  calls: SpanIndex[];
}

/** Lists of siblings that may hold a loop, judging by the table alone, since decoding their calls is costly. */
async function findCandidates(table: SpanTable, pace: Pace): Promise<SpanIndex[][]> {
  const { subtreeEnd } = table;
  const patterns = new Numbering<string>();
  const known: number[] = [];
  const withoutNumbers = (name: string): string => name.replace(/[\w-]+/g, (word) => (/\d/.test(word) ? '' : word));
  const patternOf = (name: number): number => (known[name] ??= patterns.numberOf(withoutNumbers(table.names[name])));
  const candidates: SpanIndex[][] = [];
  await pacedLoop(table.count, pace, (parent) => {
    if (subtreeEnd[parent] - parent <= MIN_CALLS || childrenOf(table, parent).length < MIN_CALLS) return;
    const open = new Map<number, { spans: SpanIndex[]; position: number; serial: number }>();
    for (let span = parent + 1, position = 0; span < subtreeEnd[parent]; span = subtreeEnd[span], position++) {
      const key = table.service[span] * table.names.length + patternOf(table.name[span]);
      const list = open.get(key);
      if (!list || position - list.position > MAX_BODY) {
        open.set(key, { spans: [span], position, serial: 1 });
        continue;
      }
      if (startsAfter(table, span, list.spans.at(-1)!) && ++list.serial === MIN_CALLS) candidates.push(list.spans);
      list.spans.push(span);
      list.position = position;
    }
  });
  return candidates;
}

/**
 * The call that `span` is or wraps, or `NO_SPAN`. A model's or an agent's turn never counts: it needs the one before
 * it, so it could not run in parallel.
 */
function callIn(table: SpanTable, calls: Calls, span: SpanIndex): SpanIndex {
  const within = (count: number): SpanIndex => Math.min(span + count, table.subtreeEnd[span]);
  if (table.flags.subarray(span, within(MAX_TURN_SPANS)).some((flags) => flags & Flag.Agent)) return NO_SPAN;
  const found: SpanIndex[] = [];
  for (let inner = span; inner < within(MAX_WRAPPER_SPANS);) {
    const isCall = calls.of(inner).type !== 'local';
    if (isCall) found.push(inner);
    inner = isCall ? table.subtreeEnd[inner] : inner + 1;
  }
  // A query or a route says more than a bare name, such as that of connecting.
  return found.find((inner) => /[ /]/.test(calls.of(inner).action)) ?? found[0] ?? NO_SPAN;
}

/** Splits like siblings wherever one overlaps another, or was not waited for. */
function serialRuns(table: SpanTable, spans: SpanIndex[]): SpanIndex[][] {
  const runs: SpanIndex[][] = [[]];
  let lastToEnd = spans[0];
  spans.forEach((span, at) => {
    const isAlone =
      (at === 0 || startsAfter(table, span, lastToEnd)) &&
      (at === spans.length - 1 || startsAfter(table, spans[at + 1], span));
    if (isAlone && !isAsync(table, span)) runs.at(-1)!.push(span);
    else if (runs.at(-1)!.length > 0) runs.push([]);
    if (endOf(table, span) > endOf(table, lastToEnd)) lastToEnd = span;
  });
  return runs;
}

/** From the end of each span to the start of the next sibling, whichever call that is. */
export const pausesAfter = (table: SpanTable, spans: SpanIndex[]): number[] =>
  spans.slice(0, -1).map((span) => Math.max(0, table.start[table.subtreeEnd[span]] - endOf(table, span)));

function isLoop(table: SpanTable, run: SpanIndex[]): boolean {
  if (run.filter((span) => !hasFlag(table, span, Flag.Error)).length < MIN_CALLS) return false;
  const pause = median(run.slice(1).map((span, at) => table.start[span] - endOf(table, run[at])));
  const duration = median(run.map((span) => table.duration[span]));
  return pause < Math.max(MIN_SLEEP, duration * MIN_SLEEP_PER_CALL);
}

export async function findLoops(trace: Trace, pace: Pace): Promise<Loop[]> {
  const { table } = trace;
  const calls = callsOf(trace);
  const candidates = await findCandidates(table, pace);
  if (candidates.length === 0) return [];
  const all = candidates.flat();
  const callOf = new Map<SpanIndex, SpanIndex>();
  await pacedLoop(all.length, pace, (at) => callOf.set(all[at], callIn(table, calls, all[at])));
  return candidates
    .map((spans) => spans.filter((span) => callOf.get(span) !== NO_SPAN))
    .flatMap((spans) => groupBy(spans, (span) => calls.idOf(callOf.get(span)!)))
    .flatMap((spans) => serialRuns(table, spans))
    .filter((run) => isLoop(table, run))
    .map((spans) => ({ spans, calls: spans.map((span) => callOf.get(span)!) }));
}
