import type { Trace } from '../trace/buildTrace';
import { overviewOf } from '../trace/overview';
import { spanIdOf, type SpanTable } from '../trace/table';
import { MICROSECOND } from '../trace/time';
import { traceTokens } from './agents/run';
import { criticalPathOf } from './criticalPath/cachedPath';
import { listSections } from './criticalPath/criticalPath';

/** What `spoor summary --json` prints for a trace. Other programs rely on these fields. */
export interface TraceSummary {
  traceId: string;
  name: string;
  spans: number;
  roots: number;
  services: number;
  errors: number;
  durationUs: number;
  criticalPath: { spanId: string; startUs: number; endUs: number }[];
  /** Only where the trace has counts. `input` leaves out cached tokens. */
  tokens?: { input: number; output: number; cacheRead: number; cacheWrite: number };
}

/** Times are whole microseconds, rounded down; sections too short to show at that scale are left out. */
export function summarize(table: SpanTable): TraceSummary {
  const { traceId, name, spans, roots, services, errors, duration } = overviewOf(table);
  const micros = (nanos: number): number => Math.floor(nanos / MICROSECOND);
  const criticalPath = listSections(table, criticalPathOf(table))
    .map(({ span, start, end }) => ({ spanId: spanIdOf(table, span), startUs: micros(start), endUs: micros(end) }))
    .filter(({ startUs, endUs }) => endUs > startUs);
  return { traceId, name, spans, roots, services, errors, durationUs: micros(duration), criticalPath };
}

/** `summarize`, with the tokens, which only the spans' attributes can tell. */
export function summarizeTrace(trace: Trace): TraceSummary {
  const tokens = traceTokens(trace);
  if (!tokens) return summarize(trace.table);
  const { input, output, cacheRead, cacheWrite } = tokens;
  return { ...summarize(trace.table), tokens: { input, output, cacheRead, cacheWrite } };
}
