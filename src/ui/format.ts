export const LOCAL_ZONE = 'local';

/** A `Date` goes a little further, which leaves room for a zone's offset. */
const LAST_MILLISECOND = 8e15;

/** Only for named zones, since the first one of a page load costs tens of milliseconds. */
const dateFormats = new Map<string, Intl.DateTimeFormat>();

function dateFormat(zone: string): Intl.DateTimeFormat {
  const format =
    dateFormats.get(zone) ??
    new Intl.DateTimeFormat('en-US', {
      timeZone: zone,
      ...{ year: 'numeric', month: '2-digit', day: '2-digit', hour: '2-digit', minute: '2-digit', second: '2-digit' },
      ...{ hourCycle: 'h23', fractionalSecondDigits: 3, timeZoneName: 'short' },
    });
  dateFormats.set(zone, format);
  return format;
}

/** `2026-09-21`, `14:13:20`, `001` and `UTC`. */
interface DateParts {
  date: string;
  time: string;
  millis: string;
  zone: string;
}

/** `offset` is in minutes east of UTC. */
function partsAtOffset(epochMillis: number, offset: number): DateParts {
  const [date, time, millis] = new Date(epochMillis + offset * 60_000).toISOString().split(/[T.Z]/);
  const [hours, minutes] = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60];
  const shift = `${offset < 0 ? '-' : '+'}${hours}${minutes ? `:${String(minutes).padStart(2, '0')}` : ''}`;
  return { date, time, millis, zone: offset === 0 ? 'UTC' : `GMT${shift}` };
}

export function dateParts(epochMillis: number, zone = LOCAL_ZONE): DateParts {
  if (!(Math.abs(epochMillis) < LAST_MILLISECOND)) return { date: 'invalid date', time: '', millis: '', zone: '' };
  if (zone === 'UTC') return partsAtOffset(epochMillis, 0);
  if (zone === LOCAL_ZONE) return partsAtOffset(epochMillis, -Math.round(new Date(epochMillis).getTimezoneOffset()));
  const parts = dateFormat(zone).formatToParts(epochMillis);
  const part = (type: string): string => parts.find((one) => one.type === type)?.value ?? '';
  return {
    date: `${part('year')}-${part('month')}-${part('day')}`,
    time: `${part('hour')}:${part('minute')}:${part('second')}`,
    millis: part('fractionalSecond'),
    zone: part('timeZoneName'),
  };
}

/** `2026-09-21 14:13:20.001 UTC`. `zone` is the user's `timeZone` preference. */
export function formatDateTime(epochMillis: number, zone = LOCAL_ZONE): string {
  const parts = dateParts(epochMillis, zone);
  return parts.time ? `${parts.date} ${parts.time}.${parts.millis} ${parts.zone}` : parts.date;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const size = bytes / 1000 ** power;
  return `${size.toFixed(power > 0 && size < 100 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}
