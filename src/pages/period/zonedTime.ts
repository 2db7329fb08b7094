import { useAppSelector } from '../../store/hooks';
import { dateParts, LOCAL_ZONE } from '../../ui/format';

export const useTimeZone = (): string => useAppSelector((state) => state.preferences.timeZone) ?? LOCAL_ZONE;

/** What a clock in the zone shows, as the value of a `datetime-local` input. */
export function toWallClock(epochMillis: number, zone: string): string {
  const { date, time } = dateParts(epochMillis, zone);
  return `${date.padStart(10, '0')}T${time}`;
}

/** How far the zone's clocks are ahead of UTC, in milliseconds. */
export function zoneOffset(epochMillis: number, zone: string): number {
  return Date.parse(`${toWallClock(epochMillis, zone)}Z`) - Math.floor(epochMillis / 1000) * 1000;
}

/** The inverse of `toWallClock`, or NaN. */
export function fromWallClock(text: string, zone: string): number {
  const asIfUtc = Date.parse(`${text}Z`);
  // The first guess may lie on the other side of a change of the clocks.
  return asIfUtc - zoneOffset(asIfUtc - zoneOffset(asIfUtc, zone), zone);
}

/** `2026-09-21 13:00:00 to 14:00:00 UTC`, from microseconds. */
export function formatPeriod(start: number, end: number, zone: string): string {
  const [from, to] = [dateParts(start / 1000, zone), dateParts(end / 1000, zone)];
  const parts = [from.date, from.time, from.zone !== to.zone && from.zone, 'to', from.date !== to.date && to.date];
  return [...parts, to.time, to.zone].filter(Boolean).join(' ');
}
