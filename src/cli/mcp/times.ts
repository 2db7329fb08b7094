import { parseDuration } from '../../trace/parseDuration';
import { formatIsoTime, parseIsoTime, type EpochNanos, type Nanoseconds } from '../../trace/time';
import { epochNow } from '../api/parameters';
import type { Period } from '../api/traceQuery';
import { ToolError } from './toolError';
import { clip } from './size';

export function readDuration(name: string, text: string | undefined): Nanoseconds | undefined {
  const duration = text === undefined ? undefined : parseDuration(text);
  if (duration !== null) return duration;
  throw new ToolError(`${name} must be a duration with its unit, such as "2s" or "100ms", not "${clip(text!)}".`);
}

function readTime(name: string, text: string, now: EpochNanos): EpochNanos {
  const relative = text
    .trim()
    .toLowerCase()
    .replace(/^now\s*/, '');
  const ago = relative === '' ? 0 : relative.startsWith('-') ? parseDuration(relative.slice(1)) : null;
  const time = ago === null ? parseIsoTime(text) : now - BigInt(ago);
  if (time !== null) return time > 0n ? time : 1000n;
  const forms = 'RFC 3339 ("2026-01-15T10:30:00Z"), "now", or relative ("-1h", "-30m", "-7d")';
  throw new ToolError(`${name} must be ${forms}, not "${clip(text)}".`);
}

/** From the two inputs that hold its start and its end, in that order. */
export function readPeriod(inputs: Record<string, string | undefined>): Period {
  const now = epochNow();
  const [start, end] = Object.entries(inputs).map(([name, text]) => (text ? readTime(name, text, now) : undefined));
  if (start === undefined || start < (end ?? now)) return { start, end };
  const [startName, endName] = Object.keys(inputs);
  throw new ToolError(`${startName} must be before ${endName}. It is now ${formatIsoTime(now)}.`);
}
