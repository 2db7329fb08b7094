import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawTrace } from '../../trace/testing/drawTrace';
import { formatExactDuration, MINUTE, SECOND } from '../../trace/time';
import { findIdleGaps } from './idleGaps';
import { extentOf, ticksOf, TimeScale } from './timeScale';

const EXTENT = { start: 0, end: 10_000 };

test('zooming keeps the time under the pivot, and stays inside the extent', () => {
  const scale = new TimeScale(EXTENT, { start: 2000, end: 6000 });
  expect(scale.zoomedBy(0.5, 0.25)).toEqual({ start: 2500, end: 4500 });
  expect(scale.zoomedBy(2, 1)).toEqual({ start: 0, end: 8000 });
  expect(scale.zoomedBy(100, 0.5)).toEqual(EXTENT);
  expect(scale.zoomedBy(1e-9, 0.5)).toEqual({ start: 3995, end: 4005 });
});

test('with gaps, the axis is still monotonic and can be read back', () => {
  const gaps = [
    { start: 1000, end: 5000 },
    { start: 6000, end: 9000 },
  ];
  const scale = new TimeScale(EXTENT, EXTENT, gaps);
  expect(scale.fractionOf(5000) - scale.fractionOf(1000)).toBeCloseTo(75 / 3150);
  const property = fc.property(fc.nat(9999), (time) => {
    expect(scale.fractionOf(time + 1)).toBeGreaterThan(scale.fractionOf(time));
    expect(scale.timeAt(scale.fractionOf(time))).toBeCloseTo(time, 5);
  });
  fc.assert(property, { seed: 1 });
});

test('ticks are round on the clock', () => {
  const labels = (start, end) => ticksOf(new TimeScale({ start, end }), 0.2).map(formatExactDuration);
  expect(labels(0, 2 * MINUTE)).toEqual(['0', '30s', '1m', '1m 30s', '2m']);
  expect(labels(SECOND + 1500, SECOND + 4400)).toEqual(['1.000002s', '1.000003s', '1.000004s']);
});

test('at any zoom there are ticks, and their labels differ', () => {
  const property = fc.property(
    fc.maxSafeNat(),
    fc.integer({ min: 1, max: 15 }),
    fc.integer({ min: 1, max: 9 }),
    (at, power, digit) => {
      const start = at % 1e14;
      const ticks = ticksOf(new TimeScale({ start, end: start + digit * 10 ** Math.min(power, 14) }), 0.1);
      expect(ticks.length).toBeGreaterThanOrEqual(3);
      expect(new Set(ticks.map(formatExactDuration)).size).toBe(ticks.length);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 500 });
});

async function gapsInMicros(picture) {
  const { table } = await drawTrace(picture);
  const gaps = findIdleGaps(table, 0, table.count, extentOf(table, 0, table.count));
  return gaps.map(({ start, end }) => [start / 1000, end / 1000]);
}

test('a gap is where only waiting parents run, and a busy leaf is none', async () => {
  const picture = `
    web: session 0-100000
      web: first 0-1000
      web: second 1010-2000
      db: slow 50000-100000`;
  expect(await gapsInMicros(picture)).toEqual([[2000, 50000]]);
});

test('a gap counts if it stands out once the longer ones are gone', async () => {
  const picture = `
    web: a 0-10
    web: b 1000-1010
    web: c 1000000-1000010`;
  expect(await gapsInMicros(picture)).toEqual([
    [10, 1000],
    [1010, 1000000],
  ]);
});
