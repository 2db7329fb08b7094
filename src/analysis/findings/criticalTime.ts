import { childrenOf, endOf, hasChildren, isAsync, Kind, NO_SPAN, type SpanIndex } from '../../trace/table';
import { formatDuration, type Nanoseconds } from '../../trace/time';
import { formatCount, formatShare, plural } from '../../trace/wording';
import { criticalTime } from '../criticalPath/criticalPath';
import type { Description, Finder, Survey } from './finding';
import { groupBy, spansWhere } from './operations';
import { shortLabel } from './wording';

const MOST_OPERATIONS = 5;
const LEAST_OVERLAP = 0.9;

interface Share {
  spans: SpanIndex[];
  time: Nanoseconds;
}

/** The deepest span off the path that ran for most of a leaf's time. A listener can outlast the work that it awaits. */
function workBeside({ table, path, root }: Survey, leaf: SpanIndex): SpanIndex {
  let deepest = NO_SPAN;
  if (hasChildren(table, leaf)) return deepest;
  for (let span = root + 1; span < table.subtreeEnd[root]; span++) {
    if (isAsync(table, span)) {
      span = table.subtreeEnd[span] - 1;
      continue;
    }
    const shared = Math.min(endOf(table, span), endOf(table, leaf)) - Math.max(table.start[span], table.start[leaf]);
    if (path.onPath[span] || shared < table.duration[leaf] * LEAST_OVERLAP) continue;
    if (deepest === NO_SPAN || table.depth[span] > table.depth[deepest]) deepest = span;
  }
  return deepest;
}

function describe(survey: Survey, shares: Share[]): Description {
  const { table, root } = survey;
  const total = table.duration[root];
  const label = ({ spans }: Share): string =>
    shortLabel(table, spans[0]) + (spans.length > 1 ? ` ×${formatCount(spans.length)}` : '');
  const line = (time: Nanoseconds, what: string): string =>
    `${formatShare(time, total)} (${formatDuration(time)}) in ${what}`;
  const [top] = shares;
  const rest = shares.slice(MOST_OPERATIONS);
  const restTime = rest.reduce((sum, { time }) => sum + time, 0);
  const roots = childrenOf(table, NO_SPAN).length;
  const [first] = top.spans;
  const beside = workBeside(survey, first);
  const mayBeWaiting =
    beside !== NO_SPAN && table.kind[first] !== Kind.Client && table.name[beside] !== table.name[first];
  const own = top.spans.some((span) => hasChildren(table, span)) ? ', outside its children' : '';
  const remark = mayBeWaiting ? `, beside ${shortLabel(table, beside)}` : own;

  const evidence = shares.slice(0, MOST_OPERATIONS).map((share) => line(share.time, label(share)));
  if (rest.length > 0) evidence.push(line(restTime, plural(rest.length, 'other operation')));
  if (beside !== NO_SPAN) {
    evidence.push(
      `${shortLabel(table, beside)} ran in parallel for nearly all of ${shortLabel(table, first)}, ` +
        `which ${mayBeWaiting ? 'may only have been waiting for it' : 'alone would gain little by being faster'}.`,
    );
  }
  evidence.push(
    `These are shares of the ${formatDuration(total)} of ${shortLabel(table, root)}` +
      `${roots > 1 ? `, one of ${formatCount(roots)} roots` : ''}. A span's share leaves out its children's, ` +
      'and what waited for what is inferred from timing.',
  );
  if (total < table.traceDuration / 2) {
    evidence.push(`The trace lasts ${formatDuration(table.traceDuration)}; the root did not wait for most of that.`);
  }
  const share = formatShare(top.time, total);
  return {
    title: `${share} of the critical path is in ${label(top)} (${formatDuration(top.time)})${remark}`,
    evidence,
  };
}

/** Where the request's time went, by operation. */
export const criticalPathTime: Finder = {
  others: 'critical paths',
  async find(survey) {
    const { table, path, root, operations, pace } = survey;
    const timeOf = (span: SpanIndex): Nanoseconds => criticalTime(path, span);
    const end = table.subtreeEnd[root];
    const onPath = await spansWhere(table, pace, (span) => span >= root && span < end && timeOf(span) > 0);
    const shares = groupBy(onPath, (span) => operations.id[span])
      .map((spans): Share => ({ spans, time: spans.reduce((sum, span) => sum + timeOf(span), 0) }))
      .sort((a, b) => b.time - a.time);
    if (shares.length === 0) return [];
    const [{ time, spans }] = shares;
    spans.sort((a, b) => timeOf(b) - timeOf(a));
    return [{ kind: 'critical-path', severity: 'info', time, spans, describe: () => describe(survey, shares) }];
  },
};
