import { formatDuration, MILLISECOND } from '../../trace/time';
import { formatCount } from '../../trace/wording';

export type Format = (value: number) => string;

const digits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

export const formatLatency: Format = (millis) => formatDuration(millis * MILLISECOND);
export const formatRate: Format = (perSecond) =>
  `${perSecond < 1000 ? digits.format(perSecond) : formatCount(perSecond)}/s`;
export const formatErrorShare: Format = (share) => `${digits.format(share * 100)}%`;

/** A missing number shows as a dash, never as zero. */
export const orDash = (value: number | null, format: Format): string => (value === null ? '–' : format(value));

/** Round values for an axis, from zero to the peak or just above it. */
export function levelsUpTo(peak: number): number[] {
  const top = peak > 0 ? peak : 0.01;
  const power = 10 ** Math.floor(Math.log10(top / 5));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((round) => round >= top / 5)!;
  return Array.from({ length: Math.ceil(top / step) + 1 }, (_, index) => index * step);
}
