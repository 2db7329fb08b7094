import { hasTag, type SpanTest } from '../analysis/search/tagSearch';
import type { Trace } from '../trace/buildTrace';
import { Flag, type SpanTable } from '../trace/table';
import { durationBounds, type Period, type TraceQuery } from './query';

export function startsWithin(table: SpanTable, { start, end }: Period): SpanTest {
  const offsetOf = (micros: number): number => Number(BigInt(Math.floor(micros)) * 1000n - table.startTime);
  const from = start === undefined ? -Infinity : offsetOf(start);
  const before = end === undefined ? Infinity : offsetOf(end + 1);
  return (span) => table.start[span] >= from && table.start[span] < before;
}

/** Tests a trace's spans against the query. It gives no test for a trace in which none can match. */
export function spanMatcher(query: TraceQuery): (trace: Trace) => SpanTest | undefined {
  const [min, max] = durationBounds(query);
  const tags = Object.entries(query.tags ?? {});
  return (trace) => {
    const { table } = trace;
    const service = query.service ? table.services.indexOf(query.service) : null;
    const name = query.operation ? table.names.indexOf(query.operation) : null;
    if (service === -1 || name === -1) return undefined;
    if (query.withErrors && !table.flags.some((flags) => flags & Flag.Error)) return undefined;
    const tests = [startsWithin(table, query), ...tags.map(([key, value]) => hasTag(trace, key, value))];
    return (span) =>
      (service === null || table.service[span] === service) &&
      (name === null || table.name[span] === name) &&
      table.duration[span] >= min &&
      table.duration[span] <= max &&
      tests.every((test) => test(span));
  };
}

export function traceMatcher(query: TraceQuery): (trace: Trace) => boolean {
  const matcherOf = spanMatcher(query);
  return (trace) => {
    const matches = matcherOf(trace);
    for (let span = 0; matches && span < trace.table.count; span++) if (matches(span)) return true;
    return false;
  };
}
