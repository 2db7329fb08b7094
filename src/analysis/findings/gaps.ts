import { hasAgentSpans } from '../../trace/agentMarks';
import { readSpan } from '../../trace/readSpan';
import { eventName } from '../../trace/span';
import { childrenOf, endOf, Flag, hasChildren, hasFlag, isAsync, NO_SPAN, type SpanIndex } from '../../trace/table';
import { formatDuration, type Nanoseconds, type TimeRange } from '../../trace/time';
import { formatShare, plural } from '../../trace/wording';
import { callLabel } from '../calls/calls';
import { calleeSpanOf } from '../calls/readCall';
import { criticalTime } from '../criticalPath/criticalPath';
import { isOutgoing, lengthOf, ROUNDING, totalLength } from '../criticalPath/steps';
import { groupBy, largest } from '../common/lists';
import { uncoveredStretches } from '../timing/selfTime';
import { shortened } from '../common/wording';
import type { Candidate, Description, Finder, Survey } from './finding';
import { spansWhere } from './spanLists';
import { minNotableTime, severityOfStall } from './stalls';

const overlap = (range: TimeRange, start: Nanoseconds, end: Nanoseconds): Nanoseconds =>
  Math.min(range.end, end) - Math.max(range.start, start);

/** Whether a span's children can be expected to account for its time. */
function hasTracedWork(survey: Survey, span: SpanIndex): boolean {
  const { table } = survey;
  if (hasFlag(table, span, Flag.Anchor)) return false;
  const children = childrenOf(table, span).filter((child) => !isAsync(table, child) && table.duration[child] > 0);
  // A child that is out of place, by its clock or for want of times, leaves a hole that was never there.
  const isMisplaced = (child: SpanIndex): boolean =>
    table.start[child] < table.start[span] - ROUNDING || table.start[child] >= endOf(table, span);
  const isUntimed = (child: SpanIndex): boolean => hasFlag(table, child, Flag.NoStart | Flag.NoDuration);
  if (children.some(isMisplaced) || childrenOf(table, span).some(isUntimed)) return false;
  // A call's own time is its link's or its untraced callee's, even with a span for its DNS lookup.
  return children.length > 0 && !isOutgoing(table, span) && calleeSpanOf(table, span) === NO_SPAN;
}

/** A model's span may hold the tools that it called, but the rest of its time is the model's. */
async function modelSpans({ trace, table, pace }: Survey): Promise<Set<SpanIndex>> {
  return hasAgentSpans(table) ? (await import('../agents/modelSpans')).modelSpansOf(trace, pace) : new Set();
}

/** Whether a gap is explained by the pause before a retry, a descendant that outlasts its parent, or orphans. */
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

function gapsOf(survey: Survey, span: SpanIndex, least: Nanoseconds): Gap[] {
  const { table, path } = survey;
  if (!hasTracedWork(survey, span)) return [];
  const uncovered = uncoveredStretches(table, span).filter((stretch) => lengthOf(stretch) >= least);
  const found: Gap[] = [];
  for (let at = path.firstSection[span]; at < path.firstSection[span + 1]; at++) {
    for (const { start, end } of uncovered) {
      const gap = { span, start: Math.max(start, path.sectionStart[at]), end: Math.min(end, path.sectionEnd[at]) };
      if (lengthOf(gap) >= least && !isExplained(survey, span, gap)) found.push(gap);
    }
  }
  return found;
}

function gapLines({ trace, table, root, calls }: Survey, gap: Gap): string[] {
  const children = childrenOf(table, gap.span);
  const earlier = children.filter((child) => endOf(table, child) <= gap.start);
  const before = earlier.length > 0 ? largest(earlier, (child) => endOf(table, child)) : undefined;
  const after = children.find((child) => table.start[child] >= gap.end);
  const from = before === undefined ? 'its start' : `the end of ${callLabel(calls.of(before))}`;
  const to = after === undefined ? 'its end' : `the start of ${callLabel(calls.of(after))}`;
  const share = formatShare(lengthOf(gap), table.duration[root]);
  const events = readSpan(trace, gap.span).events.filter(({ time }) => time >= gap.start && time <= gap.end);
  const names = shortened([...new Set(events.map(eventName))].slice(0, 3).join(', '));
  return [
    `${formatDuration(lengthOf(gap))} from ${from} to ${to}, which is ${share} of the critical path.`,
    ...(events.length > 0 ? [`It logged ${plural(events.length, 'event')} in that time: ${names}`] : []),
  ];
}

function describe(survey: Survey, gaps: Gap[]): Description {
  const [{ span }] = gaps;
  const time = formatDuration(totalLength(gaps));
  const what = gaps.length > 1 ? `${gaps.length} gaps (${time})` : `${time} gap`;
  return {
    title: `${what} with no child span in ${callLabel(survey.calls.of(span))}`,
    evidence: [
      ...gaps.flatMap((gap) => gapLines(survey, gap)),
      'Look for work that is not instrumented, a wait for a lock or a pool, or spans that did not arrive.',
    ],
  };
}

/** Long stretches of the critical path in which a span that has children has none running. */
export const gaps: Finder = {
  others: 'operations have gaps',
  async find(survey) {
    const { table, path, root, isInRequest, calls, pace } = survey;
    const least = minNotableTime(table.duration[root]);
    const mayHaveGap = (span: SpanIndex): boolean =>
      hasChildren(table, span) && criticalTime(path, span) >= least && isInRequest(span);
    const models = await modelSpans(survey);
    const spans = (await spansWhere(table, pace, mayHaveGap)).filter((span) => !models.has(span));
    const all = spans.flatMap((span) => gapsOf(survey, span, least));
    return groupBy(all, ({ span }) => calls.idOf(span)).map((group): Candidate => ({
      kind: 'gap',
      severity: severityOfStall(lengthOf(largest(group, lengthOf))),
      time: totalLength(group),
      spans: [...new Set(group.map(({ span }) => span))],
      describe: () => describe(survey, group),
    }));
  },
};
