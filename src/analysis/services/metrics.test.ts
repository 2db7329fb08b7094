import { expect, test } from 'vitest';
import { chartRows, errorShareOf, meanOf, operationMetrics, peakOf, resolutionFor, withGaps } from './metrics';

const MINUTE = 60_000;

/** A value a minute. Undefined is a point that the store left out. */
const seriesOf = (...values) =>
  values.flatMap((value, n) => (value === undefined ? [] : [{ time: n * MINUTE, value }]));

test.each([
  [5, 1, 10],
  [360, 1, 10],
  [1440, 5, 10],
  [2880, 10, 10],
  [40_320, 120, 120],
  [1_000_000, 2880, 2880],
])('%i minutes have a point every %i, which covers %i', (lookback, step, ratePer) => {
  expect(resolutionFor(lookback * MINUTE, 360)).toEqual({ step: step * MINUTE, ratePer: ratePer * MINUTE });
});

test('gaps count neither as zero nor as anything else', () => {
  const series = seriesOf(2, null, 0, undefined, 7);
  expect([meanOf(series), peakOf(series)]).toEqual([3, 7]);
  expect([meanOf(seriesOf(null)), peakOf(seriesOf(null)), meanOf([]), peakOf(seriesOf(0))]).toEqual([
    null,
    null,
    null,
    0,
  ]);
});

test('missing points become gaps, but a little jitter does not', () => {
  expect(withGaps(seriesOf(1, undefined, undefined, 2, 3), MINUTE).map(({ value }) => value)).toEqual([1, null, 2, 3]);
  const jittery = [0, 61_000, 119_000].map((time) => ({ time, value: 1 }));
  expect(withGaps(jittery, MINUTE)).toEqual(jittery);
  expect(chartRows([jittery], MINUTE)).toHaveLength(3);
});

test('chart rows line the series up, with an empty row for each missing step', () => {
  const rows = chartRows(
    [seriesOf(1, 2, undefined, undefined, 5), seriesOf(undefined, null, undefined, undefined, 6, 7)],
    MINUTE,
  );
  expect(rows.map(({ time, values }) => [time / MINUTE, ...values])).toEqual([
    [0, 1, null],
    [1, 2, null],
    [2, null, null],
    [3, null, null],
    [4, 5, 6],
    [5, null, 7],
  ]);
});

test('a stray point decades away does not make millions of rows', () => {
  expect(chartRows([[0, 1.8e12].map((time) => ({ time, value: 1 }))], MINUTE)).toHaveLength(2001);
});

test('the error rate is that of all requests, not the mean of the minutes', () => {
  expect(errorShareOf(seriesOf(1, 0), seriesOf(1, 99))).toBe(0.01);
  expect(errorShareOf(seriesOf(1, 0), [])).toBe(0.5);
  expect(errorShareOf([], seriesOf(5))).toBeNull();
});

test('impact is mean latency times mean rate, as a share of the largest', () => {
  const byName = (all) => new Map(Object.entries(all));
  const operations = operationMetrics(
    {
      latency: byName({
        rare: seriesOf(900, null, 1100),
        busy: seriesOf(10, 30),
        idle: seriesOf(null),
        free: seriesOf(0),
      }),
      calls: byName({ rare: seriesOf(0.5), busy: seriesOf(50, 150), idle: seriesOf(0), free: seriesOf(3) }),
      errors: byName({ busy: seriesOf(0.2, 0), stray: seriesOf(1) }),
    },
    MINUTE,
  );
  expect(
    operations.map(({ name, latency, calls, errors, impact }) => [name, latency.mean, calls.mean, errors.mean, impact]),
  ).toEqual([
    ['busy', 20, 100, 0.05, 1],
    ['free', 0, 3, null, 0],
    ['idle', null, 0, null, null],
    ['rare', 1000, 0.5, null, 0.25],
    ['stray', null, null, 1, null],
  ]);
});
