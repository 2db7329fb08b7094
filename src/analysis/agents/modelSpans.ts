import type { Trace } from '../../trace/buildTrace';
import type { SpanIndex } from '../../trace/table';
import type { Pace } from '../common/pacing';
import { findRun } from './run';

/** The spans that record a call to a model. */
export async function modelSpansOf(trace: Trace, pace: Pace): Promise<Set<SpanIndex>> {
  const { nodes } = await findRun(trace, pace);
  return new Set(nodes.flatMap(({ kind, spans }) => (kind === 'model' ? spans : [])));
}
