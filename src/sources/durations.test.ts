import { expect, test } from 'vitest';
import { parseDuration } from '../trace/parseDuration';
import { describeLookback, toGoDuration } from './durations';

test.each([
  ['1.2s', 1.2e9, '1.2s'],
  ['500us', 5e5, '500us'],
  ['1h30m', 5.4e12, '1h30m'],
  ['.5ms', 5e5, '.5ms'],
  ['250 µs', 2.5e5, '0.25ms'],
  [' 1m 5S ', 65e9, '65000ms'],
  ['2d', 1.728e14, '172800000ms'],
  ['2min', 1.2e11, '120000ms'],
  ['0', 0, '0ms'],
])('reads %s and sends it in the syntax of Go', (text, nanos, sent) => {
  expect(parseDuration(text)).toBe(nanos);
  expect(toGoDuration(text)).toBe(sent);
});

test.each(['', '100', 'ms', '-1s', '1.2.3s', '5 minutes', 'custom'])('refuses "%s"', (text) => {
  expect(parseDuration(text)).toBeNull();
});

test('describes a lookback', () => {
  expect(['1h', '15m', '2w'].map(describeLookback)).toEqual(['hour', '15 minutes', '2 weeks']);
});
