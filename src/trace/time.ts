/** A length of time, or an offset from the trace's start. Whole numbers, so sums are exact up to 104 days. */
export type Nanoseconds = number;

/** A moment on the wall clock. It exceeds 2^53, so subtract before converting to a number. */
export type EpochNanos = bigint;

export const MICROSECOND: Nanoseconds = 1e3;
export const MILLISECOND: Nanoseconds = 1e6;
export const SECOND: Nanoseconds = 1e9;
export const MINUTE: Nanoseconds = 60 * SECOND;
export const HOUR: Nanoseconds = 60 * MINUTE;
export const DAY: Nanoseconds = 24 * HOUR;

export interface TimeRange {
  start: Nanoseconds;
  end: Nanoseconds;
}

const DECIMAL = /^([+-]?)(\d+)(?:\.(\d*))?(?:e([+-]?\d{1,2}))?$/i;

/** Reads a decimal count of `unit` without passing through a float. Digits below a nanosecond are dropped. */
export function parseNanos(text: string, unit: Nanoseconds): bigint | null {
  const match = text.length <= 64 ? DECIMAL.exec(text.trim()) : null;
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const scaled = BigInt(sign + whole + fraction) * BigInt(unit);
  const shift = Number(exponent) - fraction.length;
  return shift >= 0 ? scaled * 10n ** BigInt(shift) : scaled / 10n ** BigInt(-shift);
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d{1,20}))?(Z|[+-]\d\d:?\d\d)?$/i;

/** Reads RFC 3339 to the nanosecond. A time without a zone is UTC, so that it reads the same on every machine. */
export function parseIsoTime(text: string): EpochNanos | null {
  const [, day, clock, fraction = '', zone = 'Z'] = ISO_TIME.exec(text.trim()) ?? [];
  const millis = day ? Date.parse(`${day}T${clock}${zone.toUpperCase().replace(/(\d\d)(\d\d)/, '$1:$2')}`) : NaN;
  return Number.isNaN(millis) ? null : BigInt(millis) * 1_000_000n + BigInt(fraction.padEnd(9, '0').slice(0, 9));
}

/** The inverse of `parseNanos` for a unit that is a power of ten: every digit, and no trailing zeros. */
export function toDecimal(nanos: bigint, unit: Nanoseconds): string {
  const size = nanos < 0n ? -nanos : nanos;
  const fraction = String(size % BigInt(unit))
    .padStart(String(unit).length - 1, '0')
    .replace(/0+$/, '');
  return `${nanos < 0n ? '-' : ''}${size / BigInt(unit)}${fraction && `.${fraction}`}`;
}

export const epochMillis = (time: EpochNanos): number => Number(time / 1_000_000n);
export const epochMicros = (time: EpochNanos): number => Number(time / 1000n);

const DECIMAL_UNITS: [Nanoseconds, string][] = [
  [SECOND, 's'],
  [MILLISECOND, 'ms'],
  [MICROSECOND, 'µs'],
  [1, 'ns'],
];

const CLOCK_UNITS: [Nanoseconds, string][] = [
  [DAY, 'd'],
  [HOUR, 'h'],
  [MINUTE, 'm'],
  [SECOND, 's'],
];

const decimalUnit = (size: Nanoseconds): [Nanoseconds, string] =>
  DECIMAL_UNITS.find(([unit]) => size >= unit) ?? DECIMAL_UNITS[3];

/** Three significant digits (`1.25ms`), or two clock units from a minute up (`5m 6s`). */
export function formatDuration(duration: Nanoseconds): string {
  if (duration < 0) return `-${formatDuration(-duration)}`;
  const rounded = Number(Math.round(duration).toPrecision(3));
  if (rounded === 0) return '0';
  if (rounded < MINUTE) {
    const [unit, suffix] = decimalUnit(rounded);
    return `${rounded / unit}${suffix}`;
  }
  const larger = CLOCK_UNITS.findIndex(([unit], i) => i === 2 || duration + CLOCK_UNITS[i + 1][0] / 2 >= unit);
  const [[bigUnit, bigSuffix], [smallUnit, smallSuffix]] = CLOCK_UNITS.slice(larger);
  const total = Math.round(duration / smallUnit) * smallUnit;
  const rest = Math.round((total % bigUnit) / smallUnit);
  return `${Math.floor(total / bigUnit)}${bigSuffix}${rest ? ` ${rest}${smallSuffix}` : ''}`;
}

/** Every digit: `1.250031ms`, `5m 6.017245s`. */
export function formatExactDuration(duration: Nanoseconds): string {
  if (duration < 0) return `-${formatExactDuration(-duration)}`;
  let rest = Math.round(duration);
  const parts: string[] = [];
  for (const [unit, suffix] of CLOCK_UNITS.slice(0, 3)) {
    if (rest >= unit) parts.push(`${Math.floor(rest / unit)}${suffix}`);
    rest %= unit;
  }
  const [unit, suffix] = parts.length > 0 ? DECIMAL_UNITS[0] : decimalUnit(rest);
  if (rest > 0) parts.push(toDecimal(BigInt(rest), unit) + suffix);
  return parts.join(' ') || '0';
}

/** RFC 3339 in UTC, with as many fractional digits as the moment has. */
export function formatIsoTime(time: EpochNanos): string {
  const nanos = ((time % 1_000_000_000n) + 1_000_000_000n) % 1_000_000_000n;
  const date = new Date(epochMillis(time - nanos));
  if (Number.isNaN(date.getTime())) return `${time}ns`;
  return `${date.toISOString().slice(0, -5)}${toDecimal(nanos, SECOND).slice(1)}Z`;
}
