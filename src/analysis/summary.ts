import { overviewOf } from '../trace/overview';
import { spanIdOf, type SpanTable } from '../trace/table';
import { MICROSECOND } from '../trace/time';
import { findCriticalPath, listSections } from './criticalPath';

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
}

/** Times are whole microseconds, rounded down; sections too short to show at that scale are left out. */
export function summarize(table: SpanTable): TraceSummary {
  const { traceId, name, spans, roots, services, errors, duration } = overviewOf(table);
  const micros = (nanos: number): number => Math.floor(nanos / MICROSECOND);
  const criticalPath = listSections(table, findCriticalPath(table))
    .map(({ span, start, end }) => ({ spanId: spanIdOf(table, span), startUs: micros(start), endUs: micros(end) }))
    .filter(({ startUs, endUs }) => endUs > startUs);
  return { traceId, name, spans, roots, services, errors, durationUs: micros(duration), criticalPath };
}
