import { readSpan } from '../../trace/readSpan';
import { eventName } from '../../trace/span';
import { childrenOf, endOf, Flag, hasChildren, hasFlag, isAsync, Kind, type SpanIndex } from '../../trace/table';
import { formatDuration, MILLISECOND, type Nanoseconds, type TimeRange } from '../../trace/time';
import { formatShare, plural } from '../../trace/wording';
import { criticalTime } from '../criticalPath/criticalPath';
import { uncoveredStretches } from '../selfTime';
import type { Candidate, Description, Finder, Survey } from './finding';
import { groupBy, largest, spansWhere } from './operations';
import { shortened, shortLabel } from './wording';

/** Of the request's time, which also keeps the gaps of a trace to a handful. */
const LEAST_SHARE = 0.25;
const LEAST_TIME = 50 * MILLISECOND;

const overlap = (range: TimeRange, start: Nanoseconds, end: Nanoseconds): Nanoseconds =>
  Math.min(range.end, end) - Math.max(range.start, start);

const isCallee = ({ table }: Survey, child: SpanIndex): boolean =>
  table.kind[child] === Kind.Server || table.service[child] !== table.service[table.parent[child]];

/** Whether a span's children can be expected to account for its time. */
function hasTracedWork(survey: Survey, span: SpanIndex): boolean {
  const { table } = survey;
  if (hasFlag(table, span, Flag.Anchor)) return false;
  const children = childrenOf(table, span).filter((child) => !isAsync(table, child) && table.duration[child] > 0);
  // A child that is out of place, by its clock or for want of times, leaves a hole that was never there.
  const isMisplaced = (child: SpanIndex): boolean =>
    table.start[child] < table.start[span] - MILLISECOND || table.start[child] >= endOf(table, span);
  const isUntimed = (child: SpanIndex): boolean => hasFlag(table, child, Flag.NoStart | Flag.NoDuration);
  if (children.some(isMisplaced) || childrenOf(table, span).some(isUntimed)) return false;
  // A call to something untraced is a leaf, even with a span for its DNS lookup.
  const isCall = table.kind[span] === Kind.Client || table.kind[span] === Kind.Producer;
  return isCall ? children.some((child) => isCallee(survey, child)) : children.length > 0;
}

/** By the pause before a retry, a descendant that outlasts its parent, or spans that lost their parent. */
function isExplained({ table, root, retries }: Survey, span: SpanIndex, gap: TimeRange): boolean {
  const fills = (start: Nanoseconds, end: Nanoseconds): boolean => overlap(gap, start, end) * 2 >= gap.end - gap.start;
  const isBackoff = retries.some(
    ({ attempts }) =>
      table.parent[attempts[0]] === span && fills(endOf(table, attempts[0]), table.start[attempts.at(-1)!]),
  );
  return (
    isBackoff ||
    table.start.some((start, other) => {
      const isBelow = other > span && other < table.subtreeEnd[span];
      const isOrphan = other !== root && hasFlag(table, other, Flag.MissingParent);
      return (isBelow || isOrphan) && fills(start, endOf(table, other));
    })
  );
}

interface Gap extends TimeRange {
  span: SpanIndex;
}

const lengthOf = ({ start, end }: TimeRange): Nanoseconds => end - start;
const totalLength = (gaps: Gap[]): Nanoseconds => gaps.reduce((sum, gap) => sum + lengthOf(gap), 0);

function gapsOf(survey: Survey, span: SpanIndex, least: Nanoseconds): Gap[] {
  const { table, path } = survey;
  if (!hasTracedWork(survey, span)) return [];
  // The path may enter the span late or leave it early, where the span reaches outside its parent.
  const enter = path.sectionStart[path.firstSection[span]];
  const leave = path.sectionEnd[path.firstSection[span + 1] - 1];
  return uncoveredStretches(table, span)
    .map(({ start, end }) => ({ span, start: Math.max(start, enter), end: Math.min(end, leave) }))
    .filter((gap) => lengthOf(gap) >= least && !isExplained(survey, span, gap));
}

function gapLines({ trace, table, root }: Survey, gap: Gap): string[] {
  const children = childrenOf(table, gap.span);
  const earlier = children.filter((child) => endOf(table, child) <= gap.start);
  const before = earlier.length > 0 ? largest(earlier, (child) => endOf(table, child)) : undefined;
  const after = children.find((child) => table.start[child] >= gap.end);
  const from = before === undefined ? 'its start' : `the end of ${shortLabel(table, before)}`;
  const to = after === undefined ? 'its end' : `the start of ${shortLabel(table, after)}`;
  const share = formatShare(lengthOf(gap), table.duration[root]);
  const events = readSpan(trace, gap.span).events.filter(({ time }) => time >= gap.start && time <= gap.end);
  const names = shortened([...new Set(events.map(eventName))].slice(0, 3).join(', '));
  return [
    `${formatDuration(lengthOf(gap))} from ${from} to ${to}, which is ${share} of the critical path.`,
    ...(events.length > 0 ? [`It logged ${plural(events.length, 'event')} in that time: ${names}`] : []),
  ];
}

function describe(survey: Survey, gaps: Gap[]): Description {
  const { table } = survey;
  const [{ span }] = gaps;
  const time = formatDuration(totalLength(gaps));
  const what = gaps.length > 1 ? `${gaps.length} gaps (${time})` : `${time} gap`;
  return {
    title: `${what} with no child span in ${shortLabel(table, span)}`,
    evidence: [
      ...gaps.flatMap((gap) => gapLines(survey, gap)),
      table.kind[span] === Kind.Client
        ? 'The time is outside the server span: look at connecting, queueing, proxies and the network.'
        : 'Look for work that is not instrumented, a wait for a lock or a pool, or spans that did not arrive.',
    ],
  };
}

/** Long stretches of the critical path in which a span that has children has none running. */
export const gaps: Finder = {
  others: 'operations have gaps',
  async find(survey) {
    const { table, path, root, operations, pace } = survey;
    const least = Math.max(LEAST_TIME, table.duration[root] * LEAST_SHARE);
    const mayHaveGap = (span: SpanIndex): boolean =>
      span >= root && span < table.subtreeEnd[root] && hasChildren(table, span) && criticalTime(path, span) >= least;
    const all = (await spansWhere(table, pace, mayHaveGap)).flatMap((span) => gapsOf(survey, span, least));
    return groupBy(all, ({ span }) => operations.id[span]).map((group): Candidate => ({
      kind: 'gap',
      severity: 'warning',
      time: totalLength(group),
      spans: [...new Set(group.map(({ span }) => span))],
      describe: () => describe(survey, group),
    }));
  },
};
