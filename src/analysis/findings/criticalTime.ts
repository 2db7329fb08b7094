import { childrenOf, endOf, hasChildren, isAsync, NO_SPAN, type SpanIndex } from '../../trace/table';
import { formatDuration, type Nanoseconds } from '../../trace/time';
import { formatCount, formatShare, plural } from '../../trace/wording';
import { joinsRequest } from '../criticalPath/criticalPath';
import { guessLines } from '../criticalPath/guesses';
import { placeOf, type Share } from '../criticalPath/shares';
import { isKnownWork, isLeafLike, isOutgoing } from '../criticalPath/steps';
import { shortLabel } from '../common/wording';
import type { Description, Finder, Survey } from './finding';
import { linkEvidence } from './links';

const MAX_SHARES = 5;
/** Work beside a leaf is named only if it ran for this share of the leaf's time. */
const MIN_OVERLAP = 0.9;
/** If the largest share is smaller than this, no single place explains the request. */
const MIN_LEADING_SHARE = 0.2;

/** The largest shares of `total`, a line each, and a line for the rest. */
function shareLines(shares: Share[], total: Nanoseconds): string[] {
  const line = (time: Nanoseconds, place: string): string =>
    `${formatShare(time, total)} (${formatDuration(time)}) ${place}`;
  const rest = shares.slice(MAX_SHARES);
  const restTime = rest.reduce((sum, { time }) => sum + time, 0);
  return [
    ...shares.slice(0, MAX_SHARES).map((share) => line(share.time, placeOf(share))),
    ...(rest.length > 0 ? [line(restTime, `in ${plural(rest.length, 'other operation')}`)] : []),
  ];
}

/** The deepest span off the path that ran for most of a leaf's time. */
function workBeside({ table, path, root }: Survey, leaf: SpanIndex): SpanIndex {
  let deepest = NO_SPAN;
  if (hasChildren(table, leaf) || path.guessed[leaf]) return deepest;
  for (let span = root + 1; span < table.subtreeEnd[root]; span++) {
    if (isAsync(table, span) || endOf(table, span) > endOf(table, root)) {
      span = table.subtreeEnd[span] - 1;
      continue;
    }
    const shared = Math.min(endOf(table, span), endOf(table, leaf)) - Math.max(table.start[span], table.start[leaf]);
    if (path.onPath[span] || shared < table.duration[leaf] * MIN_OVERLAP) continue;
    if (deepest === NO_SPAN || table.depth[span] > table.depth[deepest]) deepest = span;
  }
  return deepest;
}

function describe(survey: Survey): Description {
  const { table, path, root, shares, completion } = survey;
  const total = table.duration[root];
  const [top] = shares;
  const [first] = top.spans;
  const isOwnTime = top.type === 'operation';
  const beside = isOwnTime ? workBeside(survey, first) : NO_SPAN;
  const mayBeWaiting = beside !== NO_SPAN && !isKnownWork(table, first) && table.name[beside] !== table.name[first];
  const holdsWork = (span: SpanIndex): boolean =>
    hasChildren(table, span) && !(isOutgoing(table, span) && isLeafLike(table, span));
  let remark = '';
  if (top.type === 'link') remark = ': network or queueing';
  else if (mayBeWaiting) remark = `, beside ${shortLabel(table, beside)}`;
  else if (isOwnTime && top.spans.some(holdsWork)) remark = ', outside its children';

  const evidence = [...shareLines(shares, total), ...guessLines(table, path, shares, total)];
  if (top.type === 'link') evidence.push(...linkEvidence(survey, top));
  if (beside !== NO_SPAN) {
    evidence.push(
      `${shortLabel(table, beside)} ran in parallel for nearly all of ${shortLabel(table, first)}, ` +
        `which ${mayBeWaiting ? 'may only have been waiting for it' : 'alone would gain little by being faster'}.`,
    );
  }
  const roots = childrenOf(table, NO_SPAN).filter((other) => !joinsRequest(path, other)).length;
  evidence.push(
    `These are shares of the ${formatDuration(total)} of ${shortLabel(table, root)}` +
      `${roots > 1 ? `, one of ${formatCount(roots)} roots` : ''}. A span's share leaves out its children's, ` +
      'and what waited for what is inferred from timing.',
  );
  const share = formatShare(top.time, total);
  const whole = completion ? "the request's critical path" : 'the critical path';
  const statement = `${share} of ${whole} is ${placeOf(top)} (${formatDuration(top.time)})`;
  return {
    title: top.time < total * MIN_LEADING_SHARE ? `No single cause: ${statement}` : statement + remark,
    evidence,
  };
}

/** Where the request's time went. */
export const criticalPathTime: Finder = {
  others: 'critical paths',
  find(survey) {
    if (survey.shares.length === 0) return [];
    const [{ spans }] = survey.shares;
    const time = survey.table.duration[survey.root];
    return [{ kind: 'critical-path', severity: 'info', time, spans, describe: () => describe(survey) }];
  },
};
