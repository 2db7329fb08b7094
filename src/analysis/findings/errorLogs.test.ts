import { expect, test } from 'vitest';
import { withLogFile } from '../../formats/logs/testing/logFiles';
import { Flag, hasFlag } from '../../trace/table';
import { drawTrace } from '../../trace/testing/drawTrace';
import { findingsOf } from './findings';

/** Each log is the line of its span in the picture, or 0 for none, and its fields. */
async function findWith(picture, ...logs) {
  const lineOf = ([line, fields]) =>
    JSON.stringify({ level: 'error', trace_id: '$T', span_id: line ? `$${line}` : '', ...fields });
  const trace = await withLogFile(await drawTrace(picture), logs.map(lineOf).join('\n'));
  const findings = (await findingsOf(trace)).filter(({ kind }) => kind.startsWith('error'));
  return { trace, found: findings.map(({ severity, title }) => `${severity}: ${title}`) };
}

const HEALTHY = 'web: GET 0-100\n pay: charge 10-90';
const FAILED = 'web: GET 0-100\n pay: charge 10-90 error=true';
const THROWN = { msg: 'charge failed', err: { type: 'CardError', message: 'declined' } };

test('an error log on a span that did not fail is a finding, and leaves its status alone', async () => {
  const { trace, found } = await findWith(HEALTHY, [2, THROWN]);
  expect(found).toEqual(['warning: pay: charge logged an error but did not fail: charge failed: declined']);
  expect(hasFlag(trace.table, 1, Flag.Error)).toBe(false);
});

test('a warning is none, even with an exception', async () => {
  expect((await findWith(HEALTHY, [2, { ...THROWN, level: 'warn' }])).found).toEqual([]);
});

test('the logs of one call are one finding', async () => {
  const { found } = await findWith(`${HEALTHY}\n pay: charge 90-95`, [2, { msg: 'a' }], [3, { msg: 'b' }]);
  expect(found).toEqual(['warning: pay: charge logged 2 errors but did not fail']);
});

test('a log with only a trace ID is not put down to the root', async () => {
  expect((await findWith(HEALTHY, [0, { msg: 'lost' }])).found).toEqual(['warning: The trace logged an error: lost']);
});

test.each([THROWN, { msg: 'charge failed', error: 'declined' }, { msg: 'declined' }])(
  'on a failed span it is the reason instead: %j',
  async (fields) => {
    const { found } = await findWith(FAILED, [2, fields], [2, { level: 'info', msg: 'done' }]);
    expect(found).toEqual([expect.stringMatching(/: pay: charge failed: declined$/)]);
  },
);

test('an exception says more than the error log after it', async () => {
  const { found } = await findWith(FAILED, [2, THROWN], [2, { msg: 'giving up' }]);
  expect(found).toEqual([expect.stringMatching(/failed: declined$/)]);
});

test('above a failure it is only context', async () => {
  const { found } = await findWith(FAILED, [1, { msg: 'no payment' }]);
  expect(found.at(-1)).toBe('info: web: GET logged an error but did not fail: no payment');
});

test('a log that only repeats why a child failed is none', async () => {
  const { found } = await findWith(FAILED, [2, THROWN], [1, { msg: 'retrying', error: 'declined' }]);
  expect(found).toEqual([expect.stringMatching(/charge failed: declined$/)]);
});

test('a recorded exception is one, unless it only cancels a task', async () => {
  const recorded = (type) => [2, { level: undefined, msg: 'ended', 'exception.type': type }];
  expect((await findWith(HEALTHY, recorded('KeyError'))).found).toHaveLength(1);
  expect((await findWith(HEALTHY, recorded('asyncio.CancelledError'))).found).toEqual([]);
});
