import { MICROSECOND, parseNanos, toDecimal, type TimeRange } from '../../trace/time';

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
