import type { SpanIndex, SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { pacedLoop, type Pace } from '../common/pacing';

export const totalDuration = (table: SpanTable, spans: readonly SpanIndex[]): Nanoseconds =>
  spans.reduce((sum, span) => sum + table.duration[span], 0);

export async function spansWhere(
  table: SpanTable,
  pace: Pace,
  holds: (span: SpanIndex) => boolean,
): Promise<SpanIndex[]> {
  const spans: SpanIndex[] = [];
  await pacedLoop(table.count, pace, (span) => void (holds(span) && spans.push(span)));
  return spans;
}
