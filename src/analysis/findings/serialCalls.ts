import { Flag, hasFlag, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatDuration, MILLISECOND, type Nanoseconds } from '../../trace/time';
import { formatCount, formatShare, plural } from '../../trace/wording';
import { findLoops, pausesAfter, type Loop } from '../calls/loops';
import { subtreeTime, type PathSections } from '../criticalPath/criticalPath';
import { groupBy, largest, median } from '../common/lists';
import { shortened, shortLabel } from '../common/wording';
import type { Candidate, Description, Finder, Survey } from './finding';
import { totalDuration } from './spanLists';

/** A loop is reported if it takes this share of the request's time. Removing a smaller one would gain little. */
const MIN_SHARE = 0.05;
/** This many calls come from the data and not from the code, so they will grow with it. */
const MANY_CALLS = 10;
/** This many calls are reported even while they are quick: queries always, and others from the share below. */
const VERY_MANY_CALLS = 20;
const MIN_SHARE_OF_VERY_MANY = 0.01;
/** A short loop is worth acting on only if a user would notice the gain. */
const MIN_WARNING_TIME = 100 * MILLISECOND;
const MIN_WARNING_SHARE = 0.2;
const MAX_QUERY_LENGTH = 400;

/** The loops of one call. */
interface Repeats {
  loops: Loop[];
  count: number;
  /** In table order. */
  spans: SpanIndex[];
  /** Those that are not inside another, so that no time counts twice where a call recurses. */
  outermost: SpanIndex[];
  time: Nanoseconds;
  /** The caller's own work after each call, such as an ORM's. */
  between: Nanoseconds;
  /** Calls and work between them at their medians, so that one stall does not make a loop look slow. */
  typical: Nanoseconds;
}

function repeatsOf(table: SpanTable, loops: Loop[]): Repeats {
  const spans = loops.flatMap((loop) => loop.spans).sort((a, b) => a - b);
  const outermost = [spans[0]];
  for (const span of spans) if (span >= table.subtreeEnd[outermost.at(-1)!]) outermost.push(span);
  const pauses = loops.flatMap((loop) => pausesAfter(table, loop.spans));
  return {
    loops,
    count: new Set(loops.flatMap(({ calls }) => calls)).size,
    spans,
    outermost,
    time: totalDuration(table, outermost),
    between: pauses.reduce((a, b) => a + b),
    typical: (median(outermost.map((span) => table.duration[span])) + median(pauses)) * outermost.length,
  };
}

const timeOn = (table: SpanTable, path: PathSections | null, spans: SpanIndex[]): Nanoseconds =>
  path ? spans.reduce((sum, span) => sum + subtreeTime(table, path, span), 0) : 0;

function costLine({ table, path, root, completion, isInRequest }: Survey, { outermost }: Repeats): string {
  const critical = timeOn(table, path, outermost.filter(isInRequest));
  if (critical > 0) return `They are ${formatShare(critical, table.duration[root])} of the critical path.`;
  const completing = timeOn(table, completion, outermost);
  if (completing > 0) return `They are ${formatShare(completing, table.traceDuration)} of the completion path.`;
  return 'They are off the critical path, so the request did not wait for them.';
}

function describe(survey: Survey, repeats: Repeats): Description {
  const { table, calls } = survey;
  const { loops, count, spans, time, between } = repeats;
  const longest = largest(loops, (loop) => loop.spans.length);
  const caller = shortLabel(table, table.parent[longest.spans[0]]);
  const failures = spans.filter((span) => hasFlag(table, span, Flag.Error)).length;
  const { type, action } = calls.of(longest.calls[0]);
  const isQuery = type === 'database';
  const what = `${formatCount(count)} serial ${isQuery ? 'queries' : 'calls'} ${calls.direction(longest.calls[0])}`;
  const overhead = between > time ? `, and ${formatDuration(between)} between them` : '';
  return {
    title: `${isQuery ? 'N+1: ' : ''}${what} (${formatDuration(time)}${overhead})`,
    evidence: [
      loops.length === 1
        ? `${caller} makes them one after another, at ${formatDuration(time / spans.length)} each on average.`
        : `They come in ${plural(loops.length, 'run')}; the longest has ${formatCount(longest.spans.length)}, under ${caller}.`,
      ...(what.endsWith(action) ? [] : [`What repeats: ${shortened(action, MAX_QUERY_LENGTH)}`]),
      costLine(survey, repeats),
      ...(overhead ? ["The time between them is the caller's own work for each item, such as an ORM's."] : []),
      ...(failures > 0 ? [`${formatCount(failures)} of them failed.`] : []),
      isQuery
        ? 'One query for all the items would save the round trips.'
        : "Unless each needs the last one's result, they could be batched or made in parallel.",
    ],
  };
}

/** Loops that make one call at a time. Where the calls are to a database, that is an N+1. */
export const serialCalls: Finder = {
  others: 'operations are called serially',
  async find(survey) {
    const { trace, table, path, completion, root, calls, pace } = survey;
    const requestTime = Math.max(table.duration[root], table.traceDuration / 2);
    const byCall = groupBy(await findLoops(trace, pace), (loop) => calls.idOf(loop.calls[0]));
    return byCall.flatMap((loops): Candidate[] => {
      const repeats = repeatsOf(table, loops);
      const { spans, outermost, typical } = repeats;
      const isQuery = calls.of(loops[0].calls[0]).type === 'database';
      const time = Math.max(repeats.time, typical);
      const { length } = largest(loops, (loop) => loop.spans.length).spans;
      const minShare = length < VERY_MANY_CALLS ? MIN_SHARE : isQuery ? 0 : MIN_SHARE_OF_VERY_MANY;
      if (time < requestTime * minShare) return [];
      const isAwaited = timeOn(table, path, outermost) + timeOn(table, completion, outermost) > 0;
      const isSlow = typical >= Math.max(MIN_WARNING_TIME, requestTime * MIN_WARNING_SHARE);
      const severity = isAwaited && (length >= MANY_CALLS || isSlow) ? 'warning' : 'info';
      const kind = isQuery ? 'n-plus-one' : 'serial-calls';
      return [{ kind, severity, time, spans, describe: () => describe(survey, repeats) }];
    });
  },
};
