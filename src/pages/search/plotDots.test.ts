import { expect, test } from 'vitest';
import { placeDots } from './plotDots';
import { durationScale, startScale } from './plotScales';

const crowd = (count) =>
  Array.from({ length: count }, (_, n) => ({
    start: 1e15 + n * 1000,
    duration: 1e6 + (n % 97) * 1e4,
    spans: 3,
    errors: 0,
  }));
const dotsOf = (rows) => placeDots(rows, startScale(rows, 8, 'UTC'), durationScale(rows));

test('every trace of a search has a dot', () => {
  expect(dotsOf(crowd(1500))).toHaveLength(1500);
});

test('a crowd is thinned, but keeps a slow trace and one that failed in its midst', () => {
  const rows = crowd(100_000);
  rows[50_000].errors = 1;
  rows[70_000].duration = 5e6;
  const drawn = dotsOf(rows).map(({ row }) => row);
  expect(drawn.length).toBeLessThan(5000);
  expect(drawn.includes(rows[70_000])).toBe(true);
  expect(drawn.at(-1)).toBe(rows[50_000]);
});
