import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../formats/testing/arbitraries';
import * as time from './time';

const { DAY, HOUR, MICROSECOND, MILLISECOND, MINUTE, SECOND } = time;

test.for([
  ['1790000000000000001', 1, 1790000000000000001n],
  ['1790000000000000.001', MICROSECOND, 1790000000000000001n],
  ['1.79e+12', MILLISECOND, 1790000000000000000n],
  [' -2.5 ', MICROSECOND, -2500n],
  ['0.0019', MICROSECOND, 1n],
  ['', 1, null],
  ['12ms', 1, null],
  ['1e999', 1, null],
  ['9'.repeat(65), 1, null],
])('parseNanos(%s, %s)', ([text, unit, nanos]) => expect(time.parseNanos(text, unit)).toBe(nanos));

test.for([
  ['2026-09-21T14:13:20Z', 1790000000000000000n],
  ['2026-09-21T14:13:20.0000000019z', 1790000000000000001n],
  ['2026-09-21 16:13:20.5+0200', 1790000000500000000n],
  ['2026-09-21T14:13:20', 1790000000000000000n],
  ['2026-13-21T14:13:20Z', null],
  ['September 21', null],
])('parseIsoTime(%s)', ([text, nanos]) => expect(time.parseIsoTime(text)).toBe(nanos));

test('a time that is written reads back to the nanosecond', () => {
  const unit = fc.constantFrom(1, MICROSECOND, MILLISECOND, SECOND);
  const property = fc.property(fc.bigInt(-(2n ** 63n), 2n ** 64n), unit, (nanos, size) => {
    expect(time.parseNanos(time.toDecimal(nanos, size), size)).toBe(nanos);
    expect(time.parseIsoTime(time.formatIsoTime(nanos))).toBe(nanos);
  });
  fc.assert(property, runs(1000));
});

test('times are written without trailing zeros, and beyond the calendar as a count', () => {
  expect(time.toDecimal(-1500n, MICROSECOND)).toBe('-1.5');
  expect(time.formatIsoTime(1790000000250000000n)).toBe('2026-09-21T14:13:20.25Z');
  expect(time.formatIsoTime(10n ** 30n)).toBe(`${10n ** 30n}ns`);
});

test.for([
  [0, '0', '0'],
  [999, '999ns', '999ns'],
  [1000, '1µs', '1µs'],
  [999_600, '1ms', '999.6µs'],
  [1_250_031, '1.25ms', '1.250031ms'],
  [-1_250_031, '-1.25ms', '-1.250031ms'],
  [59.96 * SECOND, '1m', '59.96s'],
  [306_017_245_000, '5m 6s', '5m 6.017245s'],
  [2 * MINUTE - 1, '2m', '1m 59.999999999s'],
  [HOUR + 90 * SECOND, '1h 2m', '1h 1m 30s'],
  [3 * DAY + 5 * HOUR, '3d 5h', '3d 5h'],
])('%s ns is %s, or exactly %s', ([nanos, short, exact]) => {
  expect([time.formatDuration(nanos), time.formatExactDuration(nanos)]).toEqual([short, exact]);
});
