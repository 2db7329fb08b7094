import { expect, it } from 'vitest';
import { FrameRows, linearAxis } from './frames';

const framesOf = (list) => ({
  depth: Int32Array.from(list, ([depth]) => depth),
  start: Float64Array.from(list, ([, start]) => start),
  width: Float64Array.from(list, ([, , width]) => width),
});

function visible(rows, depth, axis, widthPx) {
  const seen = [];
  rows.eachVisible(depth, axis, widthPx, (...frame) => seen.push(frame));
  return seen;
}

const frames = framesOf([
  [0, 0, 100],
  [1, 60, 20],
  [1, 10, 50],
  [-1, 0, 500],
  [1, 100, 0],
]);

it('orders each row, and leaves out frames without a depth', () => {
  const rows = new FrameRows(frames);
  expect([rows.rowCount, rows.start, rows.end]).toEqual([2, 0, 100]);
  expect([...rows.row(1)]).toEqual([2, 1, 4]);
  expect([rows.beside(2, 1), rows.beside(2, -1)]).toEqual([1, -1]);
  expect([...new FrameRows(frames, [1, 3]).row(1)]).toEqual([1]);
});

it('cuts frames to the axis, and gives an instant a pixel', () => {
  const rows = new FrameRows(frames);
  expect(visible(rows, 1, linearAxis(0, 100), 200)).toEqual([
    [2, 20, 120],
    [1, 120, 160],
    [4, 199, 200],
  ]);
  expect(visible(rows, 1, linearAxis(60, 20), 200)).toEqual([[1, 0, 200]]);
  expect(visible(rows, 1, linearAxis(10, 50), 200)).toEqual([[2, 0, 200]]);
});

it('finds the frame at a place, or the nearest within reach', () => {
  const rows = new FrameRows(frames);
  const at = (value) => rows.nearest(1, value, value - 3, value + 3);
  expect([5, 8, 59, 60, 82, 90, 98].map(at)).toEqual([-1, 2, 2, 1, 1, -1, 4]);
});

it('visits about one frame a pixel, and leaves no pixel blank', () => {
  const rows = new FrameRows(framesOf(Array.from({ length: 200_000 }, (_, at) => [0, at, 1])));
  const seen = visible(rows, 0, linearAxis(0, 200_000), 500);
  expect(seen.length).toBeLessThan(1100);
  expect(new Set(seen.map(([, leftPx]) => leftPx)).size).toBe(500);
});
