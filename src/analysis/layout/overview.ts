import { Flag, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { CompletionPath } from '../criticalPath/completionPath';
import type { CriticalPath } from '../criticalPath/criticalPath';
import { markAncestors, Match, scopeBounds } from './rows';

/**
 * In sequential code every span is on the critical path, down to the microseconds. One with less than this share is a
 * few pixels wide, and the row that it is folded into draws its part of the path.
 */
const MIN_SHARE = 0.01;

interface Paths {
  table: SpanTable;
  criticalPath: CriticalPath;
  completionPath: CompletionPath | null;
}

/** Marks the spans that keep a row in the overview: failures, what a path spends time in, `headline`, and their ancestors. */
export function spansThatMatter(
  { table, criticalPath, completionPath }: Paths,
  focus: SpanIndex,
  headline: SpanIndex,
): Uint8Array {
  const { duration, flags } = table;
  const root = focus === NO_SPAN ? criticalPath.request : focus;
  const [from, to] = scopeBounds(table, { root: focus });
  const minInRequest = duration[root] * MIN_SHARE;
  const minInTrace = table.traceDuration * MIN_SHARE;
  // A subtree in focus that the path does not enter has only its durations to go by.
  const hasPath = criticalPath.onPath[root] === 1;
  const marks = new Uint8Array(table.count);
  for (let span = from; span < to; span++) {
    const isCritical = (!hasPath || criticalPath.onPath[span]) && duration[span] > minInRequest;
    const isCompleting = completionPath?.onPath[span] && duration[span] > minInTrace;
    if (isCritical || isCompleting || flags[span] & Flag.Error) marks[span] = Match.Match;
  }
  for (const { start, end, before } of completionPath?.waits ?? [])
    if (end - start > minInTrace) marks[before] = Match.Match;
  for (const span of [root, headline]) if (span !== NO_SPAN) marks[span] = Match.Match;
  return markAncestors(table, marks);
}
