import { isoTime, type Period } from '../../sources/query';
import { parseDuration } from '../../trace/parseDuration';
import { parseTime, TIME_FORMS } from '../times';
import { ToolError } from './toolError';
import { clip } from './size';

export function checkDuration(name: string, text: string | undefined): string | undefined {
  if (text === undefined || parseDuration(text) !== null) return text;
  throw new ToolError(`${name} must be a duration with its unit, such as "2s" or "100ms", not "${clip(text)}".`);
}

export function readTime(name: string, text: string, now: number): number {
  const time = parseTime(text, now);
  if (time === null) throw new ToolError(`${name} must be ${TIME_FORMS}, not "${clip(text)}".`);
  return time;
}

/** From the two inputs that hold its start and its end, in that order. */
export function readPeriod(inputs: Record<string, string | undefined>): Period {
  const now = Date.now() * 1000;
  const [start, end] = Object.entries(inputs).map(([name, text]) => (text ? readTime(name, text, now) : undefined));
  if (start === undefined || start < (end ?? now)) return { start, end };
  const [startName, endName] = Object.keys(inputs);
  throw new ToolError(`${startName} must be before ${endName}. It is now ${isoTime(now)}.`);
}
