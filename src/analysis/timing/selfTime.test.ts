import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../formats/testing/arbitraries';
import { readCase } from '../../formats/testing/corpus';
import { nameOf } from '../../trace/table';
import { drawTrace, openTrace } from '../../trace/testing/drawTrace';
import { childrenIn, forest, jaegerTraceOf } from '../../trace/testing/randomTrace';
import { selfTime, uncoveredStretches } from './selfTime';

test('counts parallel children once', async () => {
  expect(selfTime((await openTrace(readCase('parallel-children.json'))).table, 0)).toBe(400_000);
});

test('gives the stretches between children, which an instant does not split', async () => {
  const { table } = await drawTrace('s: r 0-100\n s: a 10-30\n s: b 20-40\n s: tick 50-50\n ~s: c 90-150');
  expect(uncoveredStretches(table, 0)).toEqual([
    { start: 0, end: 10_000 },
    { start: 40_000, end: 90_000 },
  ]);
});

test('is the number of microseconds in which no child ran, on any forest', async () => {
  const property = fc.asyncProperty(forest(), async (spans) => {
    const { table } = await openTrace(jaegerTraceOf(spans));
    for (let index = 0; index < table.count; index++) {
      const span = spans[nameOf(table, index)];
      const children = childrenIn(spans, span);
      const moments = Array.from({ length: span.duration }, (_, offset) => span.start + offset);
      const alone = moments.filter(
        (at) => !children.some(({ start, duration }) => start <= at && at < start + duration),
      );
      expect(selfTime(table, index)).toBe(alone.length * 1000);
    }
  });
  await fc.assert(property, runs(300));
});
