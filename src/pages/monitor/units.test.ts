import { expect, test } from 'vitest';
import { svgSparkline } from './Sparkline';
import { formatErrorShare, formatLatency, formatRate, levelsUpTo, orDash } from './units';

test('writes three digits, and a dash where there is no number', () => {
  expect([0.25, 48.46, 1500].map(formatLatency)).toEqual(['250µs', '48.5ms', '1.5s']);
  expect([0, 0.00166, 37.94, 12_345.6].map(formatRate)).toEqual(['0/s', '0.00166/s', '37.9/s', '12,346/s']);
  expect([0, 0.000193, 0.07, 1].map(formatErrorShare)).toEqual(['0%', '0.0193%', '7%', '100%']);
  expect([orDash(null, formatRate), orDash(0, formatRate)]).toEqual(['–', '0/s']);
});

test('an axis ends at the first round value that holds the peak', () => {
  expect(levelsUpTo(42.5)).toEqual([0, 10, 20, 30, 40, 50]);
  expect(levelsUpTo(55.7)).toEqual([0, 20, 40, 60]);
  expect(levelsUpTo(1).map(formatErrorShare)).toEqual(['0%', '20%', '40%', '60%', '80%', '100%']);
  expect(levelsUpTo(0).map(formatErrorShare).at(-1)).toBe('1%');
});

test('a sparkline breaks at a gap, and keeps a lone point', () => {
  const series = [4, 2, null, 0, null].map((value, time) => ({ time, value }));
  expect(svgSparkline(series, 0, 4)).toBe('M0 0h0L25 10M75 20h0');
});
