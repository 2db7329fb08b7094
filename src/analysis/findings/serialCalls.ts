import { endOf, Flag, hasFlag, isAsync, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatDuration, type Nanoseconds } from '../../trace/time';
import { formatCount, formatShare, plural } from '../../trace/wording';
import { subtreeSection } from '../criticalPath/criticalPath';
import { pacedLoop } from '../pacing';
import { callOf, type Call } from './callShapes';
import type { Candidate, Description, Finder, Survey } from './finding';
import { groupBy, largest, startsAfter, totalDuration } from './operations';
import { shortened, shortLabel } from './wording';

/** Failed calls do not count, so that retries never make a run. */
const LEAST_CALLS = 5;
/** Of the request's time. Many calls matter sooner, since they grow with the data. */
const LEAST_SHARE = 0.05;
const MANY_CALLS = 25;
const LEAST_SHARE_OF_MANY = 0.01;
/** Calls that fill less of their run than this are spaced out on purpose, as in polling. */
const LEAST_DENSITY = 0.2;
/** A pause this many times as long as the calls around it ends a run. */
const LONG_PAUSE = 10;
const MOST_DECODED = 24;
const MOST_OPERATIONS = 50;

/** Like siblings, in time order, none of which overlaps any other like it. */
type Run = SpanIndex[];

function isLoop(table: SpanTable, run: Run): boolean {
  if (run.length < LEAST_CALLS) return false;
  const successes = run.filter((span) => !hasFlag(table, span, Flag.Error)).length;
  const extent = endOf(table, run.at(-1)!) - table.start[run[0]];
  return successes >= LEAST_CALLS && totalDuration(table, run) >= extent * LEAST_DENSITY;
}

async function findRuns({ table, operations: { next, previous }, pace }: Survey): Promise<Run[]> {
  const { start, duration } = table;
  const runs: Run[] = [];
  const followsClosely = (span: SpanIndex, last: SpanIndex): boolean =>
    start[span] - endOf(table, last) <= LONG_PAUSE * Math.max(duration[span], duration[last]);
  await pacedLoop(table.count, pace, (first) => {
    if (previous[first] !== NO_SPAN || next[first] === NO_SPAN) return;
    let run: Run = [];
    let lastToEnd = first;
    for (let span = first; span !== NO_SPAN; span = next[span]) {
      const isAlone =
        (span === first || startsAfter(table, span, lastToEnd)) &&
        (next[span] === NO_SPAN || startsAfter(table, next[span], span));
      const belongs = isAlone && duration[span] > 0 && !isAsync(table, span);
      if (run.length > 0 && !(belongs && followsClosely(span, run.at(-1)!))) {
        if (isLoop(table, run)) runs.push(run);
        run = [];
      }
      if (belongs) run.push(span);
      if (endOf(table, span) > endOf(table, lastToEnd)) lastToEnd = span;
    }
    if (isLoop(table, run)) runs.push(run);
  });
  return runs;
}

/** What a run repeats. Null if it is not calls, or if a general name such as `query` covers different ones. */
function repeatedCall({ trace }: Survey, run: Run): Call | null {
  const calls = run.slice(0, MOST_DECODED).map((span) => callOf(trace, span));
  if (calls.some(({ type }) => type === 'model')) return null;
  const byShape = groupBy(calls, ({ type, shape }) => `${type} ${shape}`);
  const commonest = largest(byShape, (same) => same.length);
  const repeats = commonest.length >= Math.max(LEAST_CALLS, calls.length / 3);
  return repeats && commonest[0].type !== 'none' ? commonest[0] : null;
}

/** The runs of one operation. */
interface Loops {
  runs: Run[];
  /** In table order. */
  spans: SpanIndex[];
  /** Those that are not inside another, so that no time counts twice where a call recurses. */
  outermost: SpanIndex[];
  time: Nanoseconds;
}

function loopsOf(table: SpanTable, runs: Run[]): Loops {
  const spans = runs.flat().sort((a, b) => a - b);
  const outermost = [spans[0]];
  for (const span of spans) if (span >= table.subtreeEnd[outermost.at(-1)!]) outermost.push(span);
  return { runs, spans, outermost, time: totalDuration(table, outermost) };
}

function describe({ table, path, root }: Survey, { runs, spans, outermost, time }: Loops, call: Call): Description {
  const longest = largest(runs, (run) => run.length);
  const caller = shortLabel(table, table.parent[longest[0]]);
  const critical = outermost.reduce((sum, span) => {
    const inRequest = span >= root && span < table.subtreeEnd[root];
    const section = inRequest ? subtreeSection(table, path, span) : null;
    return section ? sum + section.end - section.start : sum;
  }, 0);
  const failures = spans.filter((span) => hasFlag(table, span, Flag.Error)).length;
  const isQuery = call.type === 'database';
  const what = `${formatCount(spans.length)} serial calls to ${shortLabel(table, spans[0])}`;
  return {
    title: `${isQuery ? 'N+1: ' : ''}${what} (${formatDuration(time)})`,
    evidence: [
      runs.length === 1
        ? `${caller} makes them one after another, at ${formatDuration(time / spans.length)} each on average.`
        : `They come in ${plural(runs.length, 'run')}; the longest has ${formatCount(longest.length)}, under ${caller}.`,
      ...(call.shape ? [`What repeats: ${shortened(call.shape)}`] : []),
      critical > 0
        ? `They are ${formatShare(critical, table.duration[root])} of the critical path.`
        : 'They are off the critical path, so the request did not wait for them.',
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
    const { table, root, operations, pace } = survey;
    const requestTime = Math.max(table.duration[root], table.traceDuration / 2);
    const groups = groupBy(await findRuns(survey), (run) => operations.id[run[0]])
      .map((runs) => loopsOf(table, runs))
      .filter(
        ({ spans, time }) => time >= requestTime * (spans.length < MANY_CALLS ? LEAST_SHARE : LEAST_SHARE_OF_MANY),
      )
      .sort((a, b) => b.time - a.time)
      .slice(0, MOST_OPERATIONS);
    const candidates: Candidate[] = [];
    for (const [done, loops] of groups.entries()) {
      const { runs, spans, time } = loops;
      await pace(done, groups.length);
      const longest = largest(runs, (run) => run.length);
      const call = repeatedCall(survey, longest);
      if (!call) continue;
      const kind = call.type === 'database' ? 'n-plus-one' : 'serial-calls';
      candidates.push({ kind, severity: 'warning', time, spans, describe: () => describe(survey, loops, call) });
    }
    return candidates;
  },
};
