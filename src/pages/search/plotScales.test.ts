import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromWallClock, toWallClock } from '../period/zonedTime';
import { durationScale, startScale } from './plotScales';

test('the axes hold every trace, with a few ticks', () => {
  const size = fc.tuple(fc.nat(9), fc.nat(14)).map(([digit, power]) => digit * 10 ** power);
  const rows = fc.array(fc.record({ start: size.map((offset) => 1e15 + offset), duration: size }), { minLength: 1 });
  const holds = (scale, values) => {
    for (const share of [...values, ...scale.ticks].map(scale.toShare)) expect(share >= 0 && share <= 1).toBe(true);
    expect(scale.ticks.length).toBeGreaterThan(0);
    expect(scale.ticks.length).toBeLessThan(10);
  };
  const property = fc.property(rows, (all) => {
    holds(
      startScale(all, 8, 'Asia/Kolkata'),
      all.map(({ start }) => start),
    );
    holds(
      durationScale(all),
      all.map(({ duration }) => duration),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('over years, the ticks fall on New Year in the zone', () => {
  const rows = ['2019-03-04', '2023-06-21'].map((date) => ({ start: Date.parse(date) * 1000 }));
  const ticks = startScale(rows, 8, 'Asia/Kolkata').ticks.map((tick) => toWallClock(tick / 1000, 'Asia/Kolkata'));
  expect(ticks).toEqual([2020, 2021, 2022, 2023].map((year) => `${year}-01-01T00:00:00`));
});

test.each([
  ['Asia/Kolkata', '2026-01-01T05:30:00', '2026-01-01T00:00:00Z'],
  ['America/New_York', '2026-03-08T01:59:00', '2026-03-08T06:59:00Z'],
  ['America/New_York', '2026-03-08T03:00:00', '2026-03-08T07:00:00Z'],
])('a clock in %s showing %s', (zone, clock, utc) => {
  expect(fromWallClock(clock, zone)).toBe(Date.parse(utc));
  expect(toWallClock(Date.parse(utc), zone)).toBe(clock);
});
