import type { Trace } from '../../trace/buildTrace';
import { Flag, hasFlag, type SpanIndex } from '../../trace/table';
import type { Pace } from '../common/pacing';
import { readContent } from './content';
import { findRun } from './run';

/** Spans that failed without the status to show it, each with a function that reads why. */
export type UnflaggedFailures = Map<SpanIndex, () => string>;

/** The agents and calls whose failure is only in an attribute, such as `tool.is_error`, or in their result. */
export async function unflaggedFailures(trace: Trace, pace: Pace): Promise<UnflaggedFailures> {
  const failures: UnflaggedFailures = new Map();
  for (const node of (await findRun(trace, pace)).nodes) {
    if (!node.failed || node.spans.some((span) => hasFlag(trace.table, span, Flag.Error))) continue;
    failures.set(node.span, () => {
      const { error, returned } = readContent(trace, node);
      return error || (returned?.text ?? '');
    });
  }
  return failures;
}
