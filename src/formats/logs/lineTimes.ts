import { Clock, type LogTime } from '../../trace/logs/logRecords';
import { MICROSECOND, MILLISECOND, MINUTE, parseIsoTime, parseNanos, SECOND } from '../../trace/time';
import type { Nanoseconds } from '../../trace/time';
import type { Found } from './levels';

export interface WrittenTime extends LogTime {
  /** The unit of its last digit. */
  resolution: Nanoseconds;
}

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}';
/** Dates whose year, or order of day and month, is ambiguous. The day is then taken from the span. */
const OTHER_DATES = `\\d\\d?[-/. ](?:\\d\\d?|${MONTH})[-/. ]\\d{2,4}[ :,]{1,2}|${MONTH} {1,2}\\d\\d?,?(?: \\d{4})? `;
const TIME = new RegExp(
  `(?<![\\d:.])(?:(\\d{4})[-/.](\\d\\d)[-/.](\\d\\d)(?:T|,? )|${OTHER_DATES})?` +
    '(\\d\\d?):([0-5]\\d):([0-5]\\d)(?:[.,:](\\d{1,9})\\d*)?(?![\\d:]\\d)(?: ?([AP]M)\\b)?(Z\\b| ?[+-]\\d\\d:?\\d\\d\\b| (?:UTC|GMT)\\b)?',
);

/** The unit of a timestamp, by its number of digits. This holds for any date from 2001 to 2286. */
const EPOCH_UNITS: Record<number, Nanoseconds> = { 10: SECOND, 13: MILLISECOND, 16: MICROSECOND, 19: 1 };
const EPOCH = /^(\d{10,19})(?:\.(\d+))?$/;

function ofEpoch(text: string): WrittenTime | undefined {
  const [, whole = '', fraction = ''] = EPOCH.exec(text) ?? [];
  const unit = EPOCH_UNITS[whole.length];
  if (!unit) return undefined;
  return { nanos: parseNanos(text, unit)!, clock: Clock.Absolute, resolution: unit / 10 ** fraction.length };
}

function ofMatch(match: RegExpExecArray): WrittenTime | undefined {
  const [, year, month, day, hour, minute, second, fraction = '', half, zone] = match;
  const hours = half ? (Number(hour) % 12) + (half === 'PM' ? 12 : 0) : Number(hour);
  const date = year ? `${year}-${month}-${day}` : '1970-01-01';
  const offset = year && zone ? zone.trim().replace(/UTC|GMT/, 'Z') : '';
  const nanos = parseIsoTime(`${date}T${String(hours).padStart(2, '0')}:${minute}:${second}.${fraction || 0}${offset}`);
  if (nanos === null || nanos < 0n) return undefined;
  const clock = offset ? Clock.Absolute : year ? Clock.NoZone : Clock.TimeOfDay;
  return { nanos, clock, resolution: SECOND / 10 ** fraction.length };
}

/** The first date and time, or time of day, in a text. A count since 1970 must be at its start. */
export function findTime(text: string): Found<WrittenTime> | undefined {
  const count = /^\d{10,19}(?:\.\d+)?(?=\s|$)/.exec(text);
  const match = count ?? TIME.exec(text);
  const value = match && (count ? ofEpoch(count[0]) : ofMatch(match));
  return value ? { value, from: match.index, to: match.index + match[0].length } : undefined;
}

/** The value of a field that holds a time. Go writes a float with an exponent. */
export function timeOfField(text: string): WrittenTime | undefined {
  return findTime(/^\d\.\d+e\+?09$/i.test(text) ? Number(text).toFixed(6) : text)?.value;
}

/** Zones differ by multiples of this. */
const ZONE_STEP = BigInt(15 * MINUTE);
/** A runtime stamps a line when it reads it. Later than this, the line has waited in a buffer. */
const MAX_LAG = 5 * MILLISECOND;

/** The more exact of a record's own time and another stamp on it, unless the two disagree. */
export function moreExact(own: WrittenTime | undefined, other: WrittenTime | undefined): WrittenTime | undefined {
  if (!own || !other) return own ?? other;
  const apart = other.nanos - own.nanos;
  const sharesZone = own.clock === Clock.Absolute && other.clock === Clock.Absolute;
  const lag = sharesZone ? apart : ((((apart + ZONE_STEP / 2n) % ZONE_STEP) + ZONE_STEP) % ZONE_STEP) - ZONE_STEP / 2n;
  const agrees = lag > -own.resolution && lag < own.resolution + MAX_LAG;
  const exact = agrees && other.resolution < own.resolution;
  // Take the digits from the more precise stamp, and the date and zone from the other if it has them.
  if (exact) return other.clock <= own.clock ? other : { ...other, nanos: own.nanos + lag, clock: own.clock };
  return other.clock < own.clock ? { ...own, nanos: other.nanos - lag, clock: other.clock } : own;
}
