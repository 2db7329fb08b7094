import { expect, test } from 'vitest';
import { drawTrace } from '../../trace/testing/drawTrace';
import { findCriticalPath } from '../criticalPath/criticalPath';
import { ownTimes } from './ownTime';

test.for([
  ['just after the call beside it has none', 999, 0],
  ['just before the call beside it has none', 990, 0],
  ['long before the call beside it has all of it', 501, 500],
])('of its own time, a leaf that ends %s', async ([, end, time]) => {
  const { table } = await drawTrace(`web: GET 0-1000\n web: filter 1-${end}\n web: POST 3-995 span.kind=client`);
  expect(ownTimes(table, findCriticalPath(table))(1)).toBe(time * 1000);
});
