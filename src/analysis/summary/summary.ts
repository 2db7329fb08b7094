import type { Trace } from '../../trace/buildTrace';
import { overviewOf } from '../../trace/overview';
import { eventCount } from '../../trace/readSpan';
import { NO_SPAN, spanIdOf, type SpanTable } from '../../trace/table';
import { MICROSECOND, type TimeRange } from '../../trace/time';
import { traceTokens } from '../agents/run';
import { completionPathOf, criticalPathOf } from '../criticalPath/cachedPath';
import { listCompletion } from '../criticalPath/completionPath';
import { listSections, type Section } from '../criticalPath/criticalPath';

interface TimedPart<Id> {
  spanId: Id;
  startUs: number;
  endUs: number;
}

/** What `spoor summary --json` prints for a trace. Other programs rely on these fields. */
interface TraceSummary {
  traceId: string;
  name: string;
  spans: number;
  roots: number;
  services: number;
  errors: number;
  durationUs: number;
  criticalPath: TimedPart<string>[];
  /** Only where work goes on well after the reply. It has no holes from 0 to `durationUs`; a wait has no span. */
  completionPath?: TimedPart<string | null>[];
  /** Span events and joined log records. Only the spans' bytes can tell, so `summarize` leaves it out. */
  logs?: number;
  /** Only where the trace has counts. `input` leaves out cached tokens. */
  tokens?: { input: number; output: number; cacheRead: number; cacheWrite: number };
}

const micros = (nanos: number): number => Math.floor(nanos / MICROSECOND);

/** Times are whole microseconds, rounded down; sections too short to show at that scale are left out. */
function inMicros<Part extends TimeRange, Id>(parts: Part[], idOf: (part: Part) => Id): TimedPart<Id>[] {
  return parts
    .map((part) => ({ spanId: idOf(part), startUs: micros(part.start), endUs: micros(part.end) }))
    .filter(({ startUs, endUs }) => endUs > startUs);
}

export function summarize(table: SpanTable): TraceSummary {
  const { traceId, name, spans, roots, services, errors, duration } = overviewOf(table);
  const criticalPath = inMicros(listSections(table, criticalPathOf(table)), ({ span }) => spanIdOf(table, span));
  const summary = { traceId, name, spans, roots, services, errors, durationUs: micros(duration), criticalPath };
  const completion = completionPathOf(table);
  if (!completion) return summary;
  const idOf = ({ span }: Section): string | null => (span === NO_SPAN ? null : spanIdOf(table, span));
  return { ...summary, completionPath: inMicros(listCompletion(table, completion), idOf) };
}

/** `summarize`, with the events and the tokens, which only the spans' bytes can tell. */
export function summarizeTrace(trace: Trace): TraceSummary {
  const tokens = traceTokens(trace);
  const summary = { ...summarize(trace.table), logs: eventCount(trace) };
  if (!tokens) return summary;
  const { input, output, cacheRead, cacheWrite } = tokens;
  return { ...summary, tokens: { input, output, cacheRead, cacheWrite } };
}
