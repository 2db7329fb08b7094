import { hasTag, type SpanTest } from '../../analysis/tagSearch';
import type { Trace } from '../../trace/buildTrace';
import { Flag, type SpanTable } from '../../trace/table';
import type { EpochNanos, Nanoseconds } from '../../trace/time';

/** Both ends are included, and a missing end is open. */
export interface Period {
  start?: EpochNanos;
  end?: EpochNanos;
}

/** As in Jaeger's memory store, one span must meet all the conditions at once. */
export interface TraceQuery {
  /** Any service if missing. */
  service?: string;
  operation?: string;
  /** When the span starts. */
  period: Period;
  minDuration?: Nanoseconds;
  maxDuration?: Nanoseconds;
  /** Compared as text with the attributes of the span, its resource and its events. */
  tags: ReadonlyMap<string, string>;
  /** The trace must have a failed span, which need not be the one that meets the other conditions. */
  withErrors?: boolean;
  limit: number;
}

export function startsWithin(table: SpanTable, { start, end }: Period): SpanTest {
  const from = start === undefined ? -Infinity : Number(start - table.startTime);
  const to = end === undefined ? Infinity : Number(end - table.startTime);
  return (span) => table.start[span] >= from && table.start[span] <= to;
}

export function hasMatchingSpan(trace: Trace, query: TraceQuery): boolean {
  const { table } = trace;
  const { minDuration = 0, maxDuration = Infinity } = query;
  const service = query.service === undefined ? null : table.services.indexOf(query.service);
  const name = query.operation === undefined ? null : table.names.indexOf(query.operation);
  if (service === -1 || name === -1) return false;
  if (query.withErrors && !table.flags.some((flags) => flags & Flag.Error)) return false;

  const tests = [
    startsWithin(table, query.period),
    ...[...query.tags].map(([key, value]) => hasTag(trace, key, value)),
  ];
  for (let span = 0; span < table.count; span++) {
    if ((service !== null && table.service[span] !== service) || (name !== null && table.name[span] !== name)) continue;
    if (table.duration[span] < minDuration || table.duration[span] > maxDuration) continue;
    if (tests.every((test) => test(span))) return true;
  }
  return false;
}
