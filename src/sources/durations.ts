import { parseDuration } from '../trace/parseDuration';
import { MILLISECOND, toDecimal } from '../trace/time';

const GO_DURATION = /^(?:[\d.]+(?:ns|us|ms|[smh]))+$/;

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
