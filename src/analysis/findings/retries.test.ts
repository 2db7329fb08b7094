import { expect, test } from 'vitest';
import { kindsIn, lines, ofKind } from './testing/findIn';

/** Calls of 10 ms, one every 15 ms, with these tags. */
const calls = (...tags) =>
  `web: GET 0-${tags.length * 15}\n${lines(tags.length, (at) => `  pay: POST ${at * 15}-${at * 15 + 10} ${tags[at]}`)}`;

test('counts the retries and the time that they lost', async () => {
  const picture = calls('error=true http.status_code=503', 'error=true net.peer.port=1', 'http.status_code=200');
  const [{ title, evidence, lines }] = await ofKind('retries', picture);
  expect([title, lines]).toEqual(['2 retries of pay: POST (30ms lost)', [2, 3, 4]]);
  expect(evidence.slice(0, 2)).toEqual([
    'It succeeded at attempt 3.',
    '20ms went on attempts that had to be repeated, and 10ms on the pauses after them.',
  ]);
  expect(await kindsIn(picture)).toEqual(['retries', 'errors']);
});

test('says when all attempts failed', async () => {
  expect((await ofKind('retries', calls('error=true', 'error=true')))[0].evidence[0]).toBe('All 2 attempts failed.');
});

test('tells the retries in a loop from its other calls', async () => {
  const picture = calls('id=1', 'id=2 error=true', 'id=2', 'id=3 error=true', 'id=4 error=true', 'id=4');
  expect(await ofKind('retries', picture)).toMatchObject([{ lines: [3, 4, 6, 7] }]);
});

test('believes a count of attempts where all calls look the same', async () => {
  const picture = calls('', 'error=true', 'http.request.resend_count=1', '');
  expect(await ofKind('retries', picture)).toMatchObject([{ lines: [3, 4] }]);
});

test('allows for a step between attempts', async () => {
  const picture = 'web: GET 0-30\n  pay: POST 0-10 error=true\n  auth: refresh 10-20\n  pay: POST 20-30';
  expect(await ofKind('retries', picture)).toMatchObject([{ lines: [2, 4] }]);
});

test.for(
  Object.entries({
    'a call for the next item': calls('id=1 error=true', 'id=2'),
    'a failure in a loop of calls that all look the same': calls('', 'error=true', '', ''),
    'a long loop in which all calls fail': calls(...Array(30).fill('error=true')),
    'a repeated success': calls('', ''),
    'a failure after a success': calls('', 'error=true'),
    'a parallel call': 'web: GET 0-20\n  pay: POST 0-10 error=true\n  pay: POST 5-20',
    'a call from another parent': 'a: a 0-9\n  a: b 0-4\n    c: c 0-4 error=true\n  a: d 5-9\n    c: c 5-9',
    'a call much later': `a: a 0-9\n  c: c 0-1 error=true\n${lines(3, (at) => `  b: ${at} 2-3`)}\n  c: c 8-9`,
  }),
)('does not take %s for a retry', async ([, picture]) => expect(await ofKind('retries', picture)).toEqual([]));

const attempt = (start, callee, tags) =>
  `  web: POST ${start}-${start + 10} span.kind=client ${tags}\n    ${callee} ${start + 1}-${start + 9} span.kind=server`;

test('tells attempts from calls of the same name by their callee', async () => {
  const picture = [
    'web: GET 0-30',
    attempt(0, 'pay: charge', 'error=true'),
    attempt(10, 'auth: refresh', ''),
    attempt(20, 'pay: charge', ''),
  ];
  expect(await ofKind('retries', picture.join('\n'))).toMatchObject([
    { title: '1 retry of web → pay: charge (20ms lost)', lines: [2, 6] },
  ]);
  expect(await ofKind('retries', picture.slice(0, 3).join('\n'))).toEqual([]);
});

test('takes an attempt that reached no server for the same call', async () => {
  const picture = `web: GET 0-30\n  web: POST 0-10 span.kind=client error=true\n${attempt(20, 'pay: charge', '')}`;
  expect(await ofKind('retries', picture)).toMatchObject([{ lines: [2, 3] }]);
});
