import { expect, test } from 'vitest';
import type { SideChoice } from './request';
import { sideQueries } from './sideQueries';

const QUERY = { start: 1000, end: 2000, limit: 100 };
const VERSION: SideChoice = { by: 'attribute', service: 'cart', key: 'version', before: [], after: ['2'] };

test('a moment gives each side its own stretch and the whole limit', () => {
  const choice: SideChoice = { by: 'time', split: { by: 'moment', at: 1900 } };
  expect(sideQueries(QUERY, choice, 'before')).toEqual([{ start: 1000, end: 1900, limit: 100 }]);
  expect(sideQueries(QUERY, choice, 'after')).toEqual([{ start: 1900, end: 2000, limit: 100 }]);
});

test('the stretches around a range share the limit by their length', () => {
  expect(sideQueries(QUERY, { by: 'time', split: { by: 'range', start: 1600, end: 1800 } }, 'before')).toEqual([
    { start: 1000, end: 1600, limit: 75 },
    { start: 1800, end: 2000, limit: 25 },
  ]);
});

test('nothing is asked for outside the period', () => {
  expect(sideQueries(QUERY, { by: 'time', split: { by: 'moment', at: 5000 } }, 'after')).toEqual([]);
});

test('failures and values are asked for where the search can take the condition', () => {
  expect(sideQueries(QUERY, { by: 'failure' }, 'after')).toEqual([{ ...QUERY, withErrors: true }]);
  expect(sideQueries(QUERY, VERSION, 'after')).toEqual([{ ...QUERY, service: 'cart', tags: { version: '2' } }]);
  expect(sideQueries({ ...QUERY, service: 'web' }, VERSION, 'after')).toEqual([]);
  expect(sideQueries({ ...QUERY, traceQl: '{}' }, { by: 'failure' }, 'after')).toEqual([]);
});
