import { sameTrace } from '../../trace/ids';
import { readSpan } from '../../trace/readSpan';
import { Flag, hasFlag, NO_SPAN, type SpanIndex } from '../../trace/table';
import { formatCount, plural } from '../../trace/wording';
import { joinsRequest } from '../criticalPath/criticalPath';
import type { Description, Finder, Survey } from './finding';
import { spansWhere, totalDuration } from './spanLists';
import { shortened, shortLabel } from '../common/wording';

const MAX_EXAMPLES = 3;

function exampleLine({ trace, table }: Survey, span: SpanIndex): string {
  const { references } = readSpan(trace, span);
  const lost = references.filter(({ index, traceId }) => index === null && sameTrace(traceId, table.traceId));
  const parent = lost.find(({ type }) => type === 'child-of') ?? lost.at(0);
  const named = parent ? `the parent ${shortened(parent.spanId)}, which` : 'a parent that';
  return `${shortLabel(table, span)} names ${named} is not in the trace.`;
}

function describe(survey: Survey, orphans: SpanIndex[]): Description {
  const { table } = survey;
  const examples = orphans.slice(0, MAX_EXAMPLES).map((span) => exampleLine(survey, span));
  const isTop = orphans.length === 1 && table.parent[orphans[0]] === NO_SPAN;
  if (isTop && table.subtreeEnd[orphans[0]] - orphans[0] === table.count) {
    return {
      title: 'Missing spans: the top span has a parent that is not in the trace',
      evidence: [...examples, 'Its caller may be untraced, may report elsewhere, or may not have finished yet.'],
    };
  }
  const joined = orphans.filter((span) => table.parent[span] === NO_SPAN && joinsRequest(survey.path, span)).length;
  const unlisted = orphans.length - examples.length;
  return {
    title: `Missing spans: no parent for ${plural(orphans.length, 'span')}`,
    evidence: [
      ...new Set(examples),
      ...(unlisted > 0 ? [`The same goes for ${plural(unlisted, 'more span')}.`] : []),
      'The parents may still be running, or were dropped or not sampled.',
      joined > 0
        ? `${formatCount(joined)} of these filled time in which the request was idle, and joined its critical path by a guess.`
        : 'The critical path cannot pass through them.',
    ],
  };
}

/** Spans whose parent is not in the trace. */
export const missingSpans: Finder = {
  others: 'sets of missing spans',
  async find(survey) {
    const { table, pace } = survey;
    if (!(table.allFlags & Flag.MissingParent)) return [];
    const spans = await spansWhere(table, pace, (span) => hasFlag(table, span, Flag.MissingParent));
    const time = totalDuration(table, spans);
    return [{ kind: 'missing-spans', severity: 'info', time, spans, describe: () => describe(survey, spans) }];
  },
};
