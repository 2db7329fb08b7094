import { serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { drawTrace, spanIdOfLine } from '../../trace/testing/drawTrace';
import { binOf, binsOf } from './bins';
import { Cohort } from './digest';
import { peerTableOf, percentileAmong } from './peers';
import { ALL_ROOTS, rootsOf, slowestTenth, splitBy, usualRoot } from './selection';
import { sumCriticalPaths } from './summedPath';
import { cohortOfPictures } from './testing/shop';

const outline = ({ frames, operationOf }) =>
  operationOf.map(({ name }, at) => `${frames.depth[at]} ${name} ${frames.start[at] / 1e3}+${frames.width[at] / 1e3}`);

test('critical paths are summed by call path, for either side', async () => {
  const cohort = await cohortOfPictures([
    'web: GET 0-100\n  db: read 10-60\n  log: write 10-20',
    'web: GET 0-300\n  db: read 0-80\n  pay: charge 80-280\n    db: read 100-120',
  ]);
  const split = splitBy(cohort.digests, { from: 200e3, to: Infinity });
  const all = sumCriticalPaths(cohort, split, 'all');
  expect(outline(all)).toEqual(['0 GET 0+400', '1 charge 0+200', '1 read 200+130', '2 read 0+20']);
  expect(all.operations).toMatchObject([
    { name: 'charge', time: 180e3, groupMean: 180e3, restMean: 0 },
    { name: 'read', time: 150e3, groupMean: 100e3, restMean: 50e3 },
    { name: 'GET', time: 70e3 },
  ]);
  expect(all.operations[1].examples.map(({ duration }) => duration)).toEqual([300e3, 100e3]);
  expect(all.operations[1].examples[0].span).toBe(spanIdOfLine(2));
  expect(outline(sumCriticalPaths(cohort, split, 'rest'))).toEqual(['0 GET 0+100', '1 read 0+50']);
});

test('a huge trace leaves a small digest, and loses no critical time', { timeout: 120_000 }, async () => {
  const calls = Array.from({ length: 30_000 }, (_, n) => `  db: q${n % 2 ? n : ''} ${n * 10}-${n * 10 + 9} row=r${n}`);
  const cohort = await cohortOfPictures([['web: GET 0-300000', ...calls].join('\n')]);
  const [digest] = cohort.digests;
  expect(digest.isSampled).toBe(true);
  expect(serialize(cohort).length).toBeLessThan(400_000);
  expect(digest.pathTimes.reduce((sum, time) => sum + time)).toBe(300e6);
  expect((await peerTableOf(cohort, [digest])).operations.find(({ name }) => name === 'q')).toMatchObject({
    count: 15_000,
  });
});

test('a trace whose reading is canceled is not in the set', async () => {
  const cohort = new Cohort();
  const cancel = () => Promise.reject(new Error('cancelled'));
  await expect(cohort.add(await drawTrace('web: GET 0-10'), cancel)).rejects.toThrow('cancelled');
  expect(cohort.digests).toEqual([]);
});

test('a span stands among those of its service and operation', async () => {
  const cohort = await cohortOfPictures(
    Array.from({ length: 10 }, (_, n) => `web: GET 0-900\n  db: read 0-${n * 10 + 10}\n  disk: read 0-800`),
  );
  const { operations, isComplete } = await peerTableOf(cohort, cohort.digests);
  const [db, disk] = ['db', 'disk'].map((wanted) => operations.find(({ service }) => service === wanted));
  expect(db).toMatchObject({ name: 'read', count: 10, median: 50e3, p95: 100e3 });
  expect([percentileAmong(db, 90e3), percentileAmong(disk, 800e3)]).toEqual([85, 50]);
  expect([operations.length, isComplete]).toEqual([3, true]);
});

test('the usual root is neither the health check nor the lone batch job', async () => {
  const usual = async (pictures) => usualRoot(rootsOf(await cohortOfPictures(pictures)));
  const mixed = [...Array(40).fill('web: health 0-1'), ...Array(12).fill('web: pay 0-500'), 'job: nightly 0-900000'];
  expect(await usual(mixed)).toBe('web: pay');
  expect(await usual(['web: /item/1 0-5', 'web: /item/2 0-5'])).toBe(ALL_ROOTS);
});

test('the slowest tenth keeps equal traces together, and leaves a rest', () => {
  const size = (durations) => {
    const digests = durations.map((duration) => ({ duration }));
    return splitBy(digests, slowestTenth(digests)).groupSize;
  };
  expect(size([9, 9, 9, 5, 4, 3])).toBe(3);
  expect(size([9, ...Array(29).fill(5)])).toBe(1);
  expect(size([5, 5, 5])).toBe(0);
  expect(size([])).toBe(0);
});

test.each([[[0]], [[7, 7]], [[0, 0, 5, 9e9]], [[1, 2, 3, 1e15]], [[1e6, 2e6, 1e9]], [[100e6, 100.2e6]], [[1e6, 3e6]]])(
  'every duration of %j has a bin',
  (durations) => {
    const bins = binsOf(durations);
    expect(bins.edges).toEqual([...new Set(bins.edges)].sort((a, b) => a - b));
    expect(bins.edges.length).toBeLessThan(65);
    for (const duration of durations.filter(Boolean)) {
      expect(bins.edges[binOf(bins, duration)]).toBeLessThanOrEqual(duration);
      expect(bins.edges[binOf(bins, duration) + 1]).toBeGreaterThan(duration);
    }
  },
);
