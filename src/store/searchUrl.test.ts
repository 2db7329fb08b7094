import { expect, test } from 'vitest';
import { resolveConfig } from '../config/config';
import { findProblems, readListedTraces, readSearch, searchUrl, toQuery, withPeriod, writeSearch } from './searchUrl';

const NOW = 1_790_000_000_000_000;
const HOUR = 3_600_000_000;

const read = (query, search = {}) => readSearch(new URLSearchParams(query), resolveConfig({ search }).config.search);

test("reads Jaeger UI's links, empty parameters and all", () => {
  const link = 'end=9&limit=50&lookback=1h&maxDuration&minDuration&operation=all&service=web&start=5&tags={"a":"b c"}';
  expect(toQuery(read(link))).toEqual({
    ...{ service: 'web', operation: '', tags: { a: 'b c' }, minDuration: '', maxDuration: '' },
    ...{ start: 5, end: 9, limit: 50 },
  });
});

test.each([
  ['service=web', '2d', NOW - 48 * HOUR, NOW],
  ['service=web&start=0&end=0', '2d', NOW - 48 * HOUR, NOW],
  ['service=web&lookback=3h&start=0&end=0', '3h', NOW - 3 * HOUR, NOW],
  ['service=web&start=5&end=0', 'custom', 5, NOW],
  ['service=web&start=0&end=9', 'custom', 0, 9],
  ['service=web&lookback=3h', '3h', NOW - 3 * HOUR, NOW],
  ['service=web&lookback=1h&start=5&end=9', '1h', 5, 9],
  ['service=web&lookback=soon&start=5', 'custom', 5, NOW],
  [`service=web&lookback=1h&end=${HOUR * 5}`, '1h', HOUR * 4, HOUR * 5],
  ['service=web&start=yesterday&lookback=9999w', '9999w', 0, NOW],
])('works out the period of %s', (query, lookback, start, end) => {
  expect(withPeriod(read(query), NOW)).toMatchObject({ lookback, start, end });
});

test('applies the older tag parameter, under tags', () => {
  const values = withPeriod(read('service=web&tag=url:http://a&tag=k:old&tags={"k":"new"}&tag='), NOW);
  expect(toQuery(values).tags).toEqual({ url: 'http://a', k: 'new' });
});

test.each([
  ['tags={"a":', 'tags'],
  ['tag=a:1&tag=a:2', 'tags'],
  ['minDuration=5', 'minDuration'],
  ['minDuration=2s&maxDuration=1s', 'maxDuration'],
  ['start=9&end=5', 'end'],
])('does not search with %s left out', (query, field) => {
  const values = withPeriod(read(`service=web&${query}`), NOW);
  expect(Object.keys(findProblems(values))).toEqual([field]);
  expect(toQuery(values)).toBeUndefined();
});

test('keeps to the config', () => {
  expect(read('limit=9000', { maxLimit: 100, defaultLookback: '15m' })).toMatchObject({ limit: 100, lookback: '15m' });
  expect(read('', { maxLookback: { label: '10 minutes', value: '10m' } }).lookback).toBe('10m');
});

test('writes tags as JSON, and reads back what it wrote', () => {
  const values = withPeriod({ ...read(''), service: 'a&b', operation: 'GET /', tags: 'q="x #+ \\"y\\""' }, NOW);
  expect(writeSearch(values).get('tags')).toBe('{"q":"x #+ \\"y\\""}');
  expect(read(String(writeSearch(values)))).toEqual(values);
  expect(searchUrl({ service: 'web', start: 5, end: 9 }, resolveConfig({}).config.search)).toBe(
    '/search?service=web&limit=20&lookback=custom&start=5&end=9',
  );
});

test('TraceQL takes the place of the filters, faulty or not', () => {
  const values = read('traceql={ status = error }&minDuration=5&start=5&end=9');
  expect(toQuery(values)).toEqual({ traceQl: '{ status = error }', start: 5, end: 9, limit: 20 });
  expect([...writeSearch(values).keys()]).toEqual(['traceql', 'limit', 'lookback', 'start', 'end']);
});

test('lists each trace once, with its spans', () => {
  const { traceIds, spanIds } = readListedTraces(
    new URLSearchParams('traceID=00A1&span=b1 b2@a1&span=b3@a1&span=c1@ff'),
  );
  expect(traceIds).toEqual(['a1', 'ff']);
  expect(Object.fromEntries(spanIds)).toEqual({ a1: 'b1 b2 b3', ff: 'c1' });
});
