import { isoTime, type Period } from '../../sources/query';
import { parseDuration } from '../../trace/parseDuration';
import { epochMicros, MICROSECOND, parseIsoTime } from '../../trace/time';
import { ToolError } from './toolError';
import { clip } from './size';

export function checkDuration(name: string, text: string | undefined): string | undefined {
  if (text === undefined || parseDuration(text) !== null) return text;
  throw new ToolError(`${name} must be a duration with its unit, such as "2s" or "100ms", not "${clip(text)}".`);
}

function readTime(name: string, text: string, now: number): number {
  const relative = text
    .trim()
    .toLowerCase()
    .replace(/^now\s*/, '');
  const ago = relative === '' ? 0 : relative.startsWith('-') ? parseDuration(relative.slice(1)) : null;
  if (ago !== null) return Math.max(1, now - Math.round(ago / MICROSECOND));
  const time = parseIsoTime(text);
  if (time !== null) return Math.max(1, epochMicros(time));
  const forms = 'RFC 3339 ("2026-01-15T10:30:00Z"), "now", or relative ("-1h", "-30m", "-7d")';
  throw new ToolError(`${name} must be ${forms}, not "${clip(text)}".`);
}

/** From the two inputs that hold its start and its end, in that order. */
export function readPeriod(inputs: Record<string, string | undefined>): Period {
  const now = Date.now() * 1000;
  const [start, end] = Object.entries(inputs).map(([name, text]) => (text ? readTime(name, text, now) : undefined));
  if (start === undefined || start < (end ?? now)) return { start, end };
  const [startName, endName] = Object.keys(inputs);
  throw new ToolError(`${startName} must be before ${endName}. It is now ${isoTime(now)}.`);
}
