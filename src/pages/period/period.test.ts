import { expect, test } from 'vitest';
import { DEFAULT_CONFIG } from '../../config/config';
import { inMillis, readPeriod, searchOver } from './period';

const NOW = 1_790_000_000_000_000;
const HOUR = 3600e6;

const read = (query) => readPeriod(new URLSearchParams(query), '7d', NOW);

test.each([
  ['', '7d', 168, 0, false],
  ['lookback=2h', '2h', 2, 0, false],
  [`lookback=2h&start=${NOW - 3 * HOUR}&end=${NOW - HOUR}`, '2h', 3, 1, true],
  [`start=${NOW - 3 * HOUR}&end=${NOW - HOUR}`, 'custom', 3, 1, true],
  [`start=${(NOW - 3 * HOUR) / 1000}&end=${(NOW - HOUR) / 1000}`, 'custom', 3, 1, true],
  [`start=${NOW - HOUR}`, 'custom', 1, 0, false],
  [`lookback=2h&end=${NOW - HOUR}`, 'custom', 3, 1, false],
  [`start=${NOW}&end=${NOW - HOUR}`, '7d', 168, 0, false],
  ['lookback=soon&start=-1&end=1e9', '7d', 168, 0, false],
  ['lookback=0', '7d', 168, 0, false],
])('?%s is %s, from %i to %i hours ago', (query, lookback, from, to, isPinned) => {
  expect(read(query)).toEqual({ lookback, start: NOW - from * HOUR, end: NOW - to * HOUR, isPinned });
});

test('the API gets milliseconds', () => {
  expect(inMillis(read('lookback=1h'))).toEqual({ endTs: NOW / 1000, lookback: 3_600_000 });
});

test('a search keeps the period, up to the longest that searches may have', () => {
  const search = (query) => searchOver(read(query), { service: 'a b' }, DEFAULT_CONFIG.search);
  expect(search('lookback=2h')).toBe(`/search?service=a+b&limit=20&lookback=2h&start=${NOW - 2 * HOUR}&end=${NOW}`);
  expect(search('')).toBe(`/search?service=a+b&limit=20&lookback=2d&start=${NOW - 48 * HOUR}&end=${NOW}`);
});
