import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alignInOrder } from './inOrder';
import { seeded } from './testing/comparing';

const costOf = (xs, ys) => (i, j) => 0.4 * ((xs[i] - ys[j]) / (xs[i] + ys[j])) ** 2;

test('pairs the whole of the shorter list, in order, as cheaply as trying every way', () => {
  const list = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1, maxLength: 7 });
  const property = fc.property(list, list, (xs, ys) => {
    const cost = costOf(xs, ys);
    const cheapest = (i, j) => {
      if (i === xs.length || j === ys.length) return 0;
      const surplus = xs.length - i - (ys.length - j);
      const skipping =
        surplus * (xs.length - ys.length) > 0 ? cheapest(i + (surplus > 0), j + (surplus < 0)) : Infinity;
      return Math.min(cost(i, j) + cheapest(i + 1, j + 1), skipping);
    };
    const pairs = [...alignInOrder(xs.length, ys.length, cost, false).entries()].filter(([, j]) => j >= 0);
    expect(pairs).toHaveLength(Math.min(xs.length, ys.length));
    expect(pairs.every(([, j], at) => at === 0 || j > pairs[at - 1][1])).toBe(true);
    expect(pairs.reduce((sum, [i, j]) => sum + cost(i, j), 0)).toBeCloseTo(cheapest(0, 0), 7);
  });
  fc.assert(property, { seed: 9, numRuns: 500 });
});

const N = 100_000;

test.for([
  ['one inserted', (at) => ({ inserted: at === 5 ? 1 : 0 })],
  ['a block of 30,000 inserted', (at) => ({ inserted: at === 20_000 ? 30_000 : 0 })],
  ['2,000 inserted here and there', (at) => ({ inserted: at % 50 === 7 ? 1 : 0 })],
  ['1,000 inserted and 1,000 removed', (at) => ({ inserted: at % 100 === 7 ? 1 : 0, removed: at % 100 === 60 })],
  ['a block removed and one inserted', (at) => ({ inserted: at === 70_000 ? 900 : 0, removed: at > 999 && at < 1500 })],
])('100,000 jittered calls with %s', ([, editAt]) => {
  const random = seeded(12_345);
  const duration = () => 10 * 100 ** random();
  const xs = Array.from({ length: N }, duration);
  const ys = [];
  const truth = xs.map((x, at) => {
    const { inserted, removed } = editAt(at);
    for (let count = 0; count < inserted; count++) ys.push(duration());
    return removed ? -1 : ys.push(x * (0.97 + 0.06 * random())) - 1;
  });
  const cost = costOf(xs, ys);
  let looks = 0;
  const partners = alignInOrder(N, ys.length, (i, j) => (looks++, cost(i, j)), true);
  expect(truth.filter((j, i) => partners[i] !== j).length).toBeLessThan(N / 200);
  expect(looks).toBeLessThan(60 * N);
});

test('takes linear time where nothing fits', () => {
  const random = seeded(77);
  const [xs, ys] = [N, N / 2].map((length) => Array.from({ length }, () => 10 * 100 ** random()));
  const cost = costOf(xs, ys);
  let looks = 0;
  const partners = alignInOrder(N, N / 2, (i, j) => (looks++, cost(i, j)), true);
  expect(partners.filter((j) => j >= 0)).toHaveLength(N / 2);
  expect(looks).toBeLessThan(60 * N);
});
