import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../formats/testing/arbitraries';
import { hasCorpus, readCorpus } from '../../formats/testing/corpus';
import { readSpan } from '../../trace/readSpan';
import { endOf } from '../../trace/table';
import { drawJaegerTrace, drawTrace, EPOCH_US, openTrace } from '../../trace/testing/drawTrace';
import { outline } from '../../trace/testing/outline';
import { forest, jaegerTraceOf } from '../../trace/testing/randomTrace';
import { correctClockSkew } from './clockSkew';

const corrected = async (picture) => correctClockSkew((await drawTrace(picture)).table);

test('centers a server in its client, with the spans on its clock, and judges a third clock from there', async () => {
  const { table, moves } = await corrected(`
    web: call 1000-1100 span.kind=client
      api: serve 500-580 span.kind=server
        api: work 510-570
          db: fits 1030-1040
        ~api: later 590-700`);
  expect(moves).toEqual([{ span: 1, by: 510_000, spans: 3 }]);
  expect(outline(table)).toEqual([
    'web: call 0-100',
    '  api: serve 10-90',
    '    api: work 20-80',
    '      db: fits 30-40',
    '    ~api: later 100-210',
  ]);
  expect(table).toMatchObject({ startTime: BigInt(EPOCH_US + 1000) * 1000n, traceDuration: 210_000 });
});

test.for([
  ['an early child to the start', 'a: r 10-100\n b: c 0-20', '  b: c 0-20'],
  ['a late child to the end', 'a: r 0-100\n b: c 150-170', '  b: c 80-100'],
  ['an early, longer child to the start', 'a: r 10-100\n b: c 0-200', '  b: c 0-200 OutsideParent'],
])('moves %s of its parent', async ([, picture, line]) => {
  const { table, moves } = await corrected(picture);
  expect([outline(table)[1], moves.length]).toEqual([line, 1]);
});

test.for([
  ['fits', 'a: r 0-100\n b: c 0-100'],
  ['ends late by rounding', 'a: r 0-100\n b: c 50-101'],
  ['is on the same clock', 'a: r 10-100\n a: c 0-20'],
  ['follows from its parent', 'a: r 0-100\n ~b: c 150-170'],
  ['consumes a message', 'a: r 0-100\n b: c 150-170 span.kind=consumer'],
  ['outlasts a caller that failed', 'a: r 0-100 error=true\n b: c 50-120'],
  ['is longer than its parent and starts in it', 'a: r 0-100\n b: c 50-300'],
  ['is under an anchor', 'a: r 10-11\n b: c 0-300'],
])('leaves a child that %s', async ([, picture]) => {
  const { table } = await drawTrace(picture);
  expect(correctClockSkew(table)).toEqual({ table, moves: [] });
});

test('an anchor follows its descendants', async () => {
  const { table } = await corrected('a: run 100-101\n a: call 110-200\n  b: serve 900-950');
  expect(outline(table)).toEqual(['a: run 0-100 Anchor', '  a: call 10-100', '    b: serve 50-100']);
});

test('events move with their span', async () => {
  const file = drawJaegerTrace('a: r 10-100\n b: c 0-20');
  file.spans[1].logs = [{ timestamp: EPOCH_US + 5, fields: [] }];
  const trace = await openTrace(file);
  const span = readSpan({ ...trace, table: correctClockSkew(trace.table).table }, 1);
  expect([span.start, span.events[0].time]).toEqual([0, 5000]);
});

test('on any forest it leaves the original, starts at zero, and has nothing to do a second time', async () => {
  const property = fc.asyncProperty(forest(0), async (spans) => {
    const { table: recorded } = await openTrace(jaegerTraceOf(spans));
    const before = structuredClone(recorded);
    const { table } = correctClockSkew(recorded);
    expect(recorded).toEqual(before);
    expect(Math.min(...table.start)).toBe(0);
    expect(Math.min(...table.duration)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...table.start.map((_, span) => endOf(table, span)))).toBe(table.traceDuration);
    expect(correctClockSkew(table).moves).toEqual([]);
  });
  await fc.assert(property, runs(500));
});

test.skipIf(!hasCorpus)("corrects Zipkin's sample of skew", async () => {
  const { table, moves } = correctClockSkew((await openTrace(readCorpus('zipkin/clock-skew.json'))).table);
  expect(moves).toEqual([{ span: 2, by: 65_922_000, spans: 2 }]);
  expect(outline(table)).toEqual([
    'servicea: get 0-99411',
    '  servicea: post 3134-97673',
    '    serviceb: post 3615-97192',
    '      serviceb: async 3616-68616',
  ]);
});
