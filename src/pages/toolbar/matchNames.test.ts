import { expect, test } from 'vitest';
import { nameMatcher } from './matchNames';

const NAMES = ['Cart-API', 'web: GET /cart', 'web: POST /pay', 'a.b'];

test.each([
  ['CART', ['Cart-API', 'web: GET /cart']],
  ['-api pay', ['Cart-API', 'web: POST /pay']],
  ['"get /"', ['web: GET /cart']],
  ['"post /', ['web: POST /pay']],
  ['.', ['a.b']],
])('%s finds %j', (text, found) => {
  expect(NAMES.filter(nameMatcher(text))).toEqual(found);
});

test.each(['', '  ', '""'])('%j looks for nothing', (text) => {
  expect(nameMatcher(text)).toBeNull();
});
