import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ranksOf, sortedBy, upTo } from './order';

const pool = fc.sample(fc.oneof(fc.double({ noDefaultInfinity: true }), fc.integer({ min: -5, max: 5 })), {
  seed: 1,
  numRuns: 3000,
});

it.each([0, 1, 300, 9000])('sorts %i keys as a stable comparison sort does, with NaN last', async (count) => {
  const keys = Array.from({ length: count }, (_, at) => [NaN, -0, 0][at % 50] ?? pool[at % pool.length]);
  const known = [...keys.keys()].filter((at) => !Number.isNaN(keys[at]));
  const unknown = [...keys.keys()].filter((at) => Number.isNaN(keys[at]));
  for (const sign of [1, -1]) {
    const expected = known.toSorted((a, b) => sign * (Number(keys[a] > keys[b]) - Number(keys[a] < keys[b])));
    expect([...(await sortedBy(upTo(count), (at) => keys[at], sign < 0))]).toEqual([...expected, ...unknown]);
  }
});

it('ranks texts as a reader would', () => {
  expect([...ranksOf(['item 10', 'Zebra', 'item 2', 'apple'])]).toEqual([2, 3, 1, 0]);
  expect([...ranksOf(['0.5', '-3', '9007199254740993', '0.25', '9007199254740992'])]).toEqual([2, 0, 4, 1, 3]);
});
