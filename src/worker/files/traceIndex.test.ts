import { expect, test } from 'vitest';
import { indexOf, summariesIn } from './traceIndex';

const plain = {
  traceId: 'abcd',
  rootService: 'web',
  rootOperation: 'GET /',
  start: 1_790_000_000_000_001,
  duration: 5e6,
  spans: 3,
  errors: 1,
  orphans: 0,
  services: [
    { name: 'web', spans: 2, errors: 0 },
    { name: '', spans: 1, errors: 1 },
  ],
};
const run = {
  ...plain,
  traceId: 'an ID that is not hex 😀',
  serviceTimes: [{ name: 'web', time: 0.5 }],
  tokens: { input: 1, output: 2, cacheRead: 3, cacheWrite: 4, reasoning: 5 },
};

test('summaries come out of an index as they went in', () => {
  const absent = { ...plain, serviceTimes: undefined, tokens: undefined };
  expect([...summariesIn(indexOf([plain, run, plain]))]).toMatchObject([absent, run, absent]);
  expect([...summariesIn(indexOf([]))]).toEqual([]);
});

// It lies in users' browsers, so it must not change without a new format number.
test('format 2 is as it was stored', () => {
  const ofServices = [1_790_000_000_000_001, 5e6, 3, 1, 0, 2, 0, 2, 0, 2, 1, 1];
  expect(indexOf([run])).toEqual({
    format: 2,
    count: 1,
    traceIds: run.traceId,
    texts: ['web', 'GET /', ''],
    numbers: Float64Array.of(24, 0, 1, ...ofServices, 1, 0, 0.5, 1, 1, 2, 3, 4, 5),
  });
});

test('a damaged index is noticed', () => {
  const whole = indexOf([plain, run]);
  const damages = [
    { count: 1 },
    { count: 3 },
    { traceIds: 'abcd' },
    { texts: ['web'] },
    { numbers: whole.numbers.slice(0, -1) },
    { numbers: whole.numbers.with(8, 1e9) },
  ];
  for (const damage of damages) expect(() => [...summariesIn({ ...whole, ...damage })]).toThrow('damaged');
});
