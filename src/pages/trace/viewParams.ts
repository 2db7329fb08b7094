import { findSpanById, NO_SPAN, spanIdOf, type SpanIndex, type SpanTable } from '../../trace/table';
import { MICROSECOND, parseNanos, toDecimal, type TimeRange } from '../../trace/time';

/** Names a span in a URL: its ID, with `~2` for the second span of a repeated ID. */
export function spanParam(table: SpanTable, span: SpanIndex): string {
  const id = spanIdOf(table, span);
  let occurrence = 1;
  for (let other = findSpanById(table, id); other !== span; other = findSpanById(table, id, other + 1)) occurrence++;
  return occurrence > 1 || id === '' || /~\d+$/.test(id) ? `${id}~${occurrence}` : id;
}

export function spanOfParam(table: SpanTable, param: string | undefined): SpanIndex {
  if (!param) return NO_SPAN;
  const [, id, occurrence = '1'] = /^(.*?)(?:~(\d+))?$/s.exec(param)!;
  let span = findSpanById(table, id);
  for (let left = Number(occurrence) - 1; left > 0 && span !== NO_SPAN; left--)
    span = findSpanById(table, id, span + 1);
  return span;
}

/** Microseconds from the trace's start, such as `1500-2750.5`. */
export function rangeParam({ start, end }: TimeRange): string {
  return [start, end].map((time) => toDecimal(BigInt(Math.round(time)), MICROSECOND)).join('-');
}

/** The part of `extent` that the parameter names, or all of it if that is none. */
export function rangeOfParam(param: string | undefined, extent: TimeRange): TimeRange {
  const [from, to] = (param ?? '').split('-').map((text) => Number(parseNanos(text, MICROSECOND) ?? NaN));
  const range = { start: Math.max(from, extent.start), end: Math.min(to, extent.end) };
  return range.end > range.start ? range : extent;
}
