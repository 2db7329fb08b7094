import {
  DAY,
  HOUR,
  MICROSECOND,
  MILLISECOND,
  MINUTE,
  parseNanos,
  SECOND,
  toDecimal,
  type Nanoseconds,
} from '../trace/time';

const UNITS: Record<string, Nanoseconds> = {
  ns: 1,
  us: MICROSECOND,
  µs: MICROSECOND,
  μs: MICROSECOND,
  ms: MILLISECOND,
  s: SECOND,
  m: MINUTE,
  h: HOUR,
  d: DAY,
  w: 7 * DAY,
};

const TERM = /(\d+\.?\d*|\.\d+)\s*(ns|[uµμ]s|ms|[smhdw])\s*/gy;
const GO_DURATION = /^(?:[\d.]+(?:ns|us|ms|[smh]))+$/;

/** Reads `1.2s`, `500 us`, `1h30m` or a lookback such as `2d`. Null for anything else, a bare number included. */
export function parseDuration(text: string): Nanoseconds | null {
  const lowered = text.trim().toLowerCase();
  if (lowered === '0') return 0;
  let [total, read] = [0, 0];
  for (const [term, amount, unit] of lowered.matchAll(TERM)) {
    total += Number(parseNanos(`0${amount}`, UNITS[unit]) ?? NaN);
    read += term.length;
  }
  return read > 0 && read === lowered.length && Number.isFinite(total) ? total : null;
}

/** Jaeger reads Go's syntax, which has no days and no spaces. Text that already fits stays as it was typed. */
export function toGoDuration(text: string): string {
  const duration = parseDuration(text);
  if (duration === null || GO_DURATION.test(text)) return text;
  return `${toDecimal(BigInt(duration), MILLISECOND)}ms`;
}

const UNIT_WORDS: Record<string, string> = { s: 'second', m: 'minute', h: 'hour', d: 'day', w: 'week' };

/** `2d` as `2 days`, and `1h` as `hour`, to follow "Last". */
export function describeLookback(lookback: string): string {
  const [, amount, unit] = /^(\d+)([smhdw])$/.exec(lookback) ?? [];
  if (!unit) return lookback;
  return amount === '1' ? UNIT_WORDS[unit] : `${amount} ${UNIT_WORDS[unit]}s`;
}
