import { parseDuration } from '../trace/parseDuration';
import { epochMicros, MICROSECOND, parseIsoTime } from '../trace/time';

export const TIME_FORMS = 'RFC 3339 ("2026-01-15T10:30:00Z"), "now", or relative ("-1h", "-30m", "-7d")';

/** Reads any of the `TIME_FORMS`. The result and `now` are in microseconds since 1970. */
export function parseTime(text: string, now: number): number | null {
  const relative = text
    .trim()
    .toLowerCase()
    .replace(/^now\s*/, '');
  const ago = relative === '' ? 0 : relative.startsWith('-') ? parseDuration(relative.slice(1)) : null;
  if (ago !== null) return Math.max(1, now - Math.round(ago / MICROSECOND));
  const time = parseIsoTime(text);
  return time === null ? null : Math.max(1, epochMicros(time));
}
