import { expect, test } from 'vitest';
import { mergeCallPaths } from './callPaths';
import { comparePictures } from './testing/comparing';

const A = `
web: GET 0-1000
  auth: check 0-100
  cart: load 100-900
    db: SELECT 100-200
    cache: GET 200-210`;
const B = `
web: GET 0-1000
  auth: check 0-100
  cart: load 100-900
    db: SELECT 100-200
    db: SELECT 200-700 error=true`;

const figures = ({ nodes }) =>
  nodes.map(({ parent, a, b, newErrors }) => [parent, a.spans, b.spans, (b.duration - a.duration) / 1000, newErrors]);

test('counts and times the spans of each call path in both traces', async () => {
  const { rows } = await comparePictures(A, B);
  expect(figures(await mergeCallPaths(rows, 100, false))).toEqual([
    [-1, 1, 1, 0, 0],
    [0, 1, 1, 0, 0],
    [0, 1, 1, 0, 0],
    [2, 1, 2, 500, 1],
    [2, 1, 0, -10, 0],
  ]);
});

test('keeps the paths that changed most, with the way to them', async () => {
  const { rows } = await comparePictures(A, B);
  const cut = await mergeCallPaths(rows, 3, false);
  expect(figures(cut).map(([parent, , , change]) => [parent, change])).toEqual([
    [-1, 0],
    [0, 0],
    [1, 500],
  ]);
  expect([cut.wanted, [...cut.nodeOfRow]]).toEqual([5, [0, 0, 1, 2, 1, 2]]);
  expect((await mergeCallPaths(rows, 100, true)).nodes).toHaveLength(4);
});
