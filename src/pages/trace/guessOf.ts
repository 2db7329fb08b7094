import { explainGuess } from '../../analysis/criticalPath/guesses';
import type { SpanIndex } from '../../trace/table';
import type { OpenedTrace } from '../../worker/traceJobs';

/** Why a path leaves the recorded nesting at this span, or the empty string. */
export function guessOf({ table, criticalPath, completionPath }: OpenedTrace, span: SpanIndex): string {
  const guess = criticalPath.guesses.get(span) ?? completionPath?.guesses.get(span);
  return guess ? explainGuess(table, 'This span', guess) : '';
}
