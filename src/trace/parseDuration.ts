import { DAY, HOUR, MICROSECOND, MILLISECOND, MINUTE, parseNanos, SECOND, type Nanoseconds } from './time';

// Both the micro sign and the Greek letter mu are in use.
const UNITS = new Map(
  Object.entries({
    ...{ ns: 1, us: MICROSECOND, µs: MICROSECOND, μs: MICROSECOND, ms: MILLISECOND },
    ...{ s: SECOND, m: MINUTE, min: MINUTE, h: HOUR, d: DAY, w: 7 * DAY },
  }),
);

const TERM = /(\d+(?:\.\d*)?|\.\d+)\s*([a-zµμ]+)\s*/gy;

/** Reads `1.2s`, `500 us`, `1h30m` or a lookback such as `2d`. Null for anything else, a bare number included. */
export function parseDuration(text: string): Nanoseconds | null {
  const lowered = text.trim().toLowerCase();
  if (lowered === '0') return 0;
  let [total, read] = [0, 0];
  for (const [term, amount, unitName] of lowered.matchAll(TERM)) {
    const unit = UNITS.get(unitName);
    const nanos = unit ? parseNanos(`0${amount}`, unit) : null;
    if (nanos === null) return null;
    total += Number(nanos);
    read += term.length;
  }
  return read > 0 && read === lowered.length ? total : null;
}
