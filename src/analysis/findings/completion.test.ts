import { expect, test } from 'vitest';
import { findIn, ofKind } from './testing/findIn';

const SEND = 'shop: POST 0-20\n shop: send orders 16-18 span.kind=producer';
const consumer = (times, name = 'process') => `\n  mailer: ${name} ${times} span.kind=consumer`;

test('gives both answers, and leads to the span that was waited for', async () => {
  const [completion, request] = await findIn(SEND + consumer('3018-3500'));
  expect(completion).toMatchObject({
    title: 'Replied in 20ms; finished after 3.5s, of which 3s waiting between send orders and mailer',
    lines: [3],
  });
  expect(request.title).toContain("of the request's critical path");
});

test.for([
  ['work that takes longer than the waits', SEND + consumer('30-1000'), '970ms in mailer: process'],
  [
    'one whole wait beside another consumer',
    SEND + consumer('100-200', 'log') + consumer('918-1000'),
    '900ms waiting between send orders and mailer',
  ],
  [
    'the waits around an earlier attempt',
    SEND + consumer('418-500') + consumer('900-1000'),
    '800ms waiting between spans, in 2 waits',
  ],
  ['work done in turn', 'shop: POST 0-20\n shop: one 10-700\n shop: two 701-1000', '690ms in shop: one'],
  [
    'a consumer whose parent is missing',
    'shop: POST 0-20\n?mailer: process 920-1000',
    '900ms waiting between POST and mailer',
  ],
])('names %s', async ([, picture, cause]) => {
  expect((await ofKind('completion', picture))[0].title).toBe(`Replied in 20ms; finished after 1s, of which ${cause}`);
});

test('claims no wait between roots that nothing ties together', async () => {
  const [{ title }] = await ofKind('completion', 'web: GET 0-20\nweb: POST 950-1000');
  expect(title).toBe('2 separate roots over 1s; the request, web: POST, takes 50ms');
});

test('comes second while the request is most of the trace', async () => {
  expect((await findIn('web: GET 0-600\n ~mail: send 590-1000')).map(({ kind }) => kind)).toEqual([
    'critical-path',
    'completion',
  ]);
});

test.for([
  ['a little work after the reply', 'web: GET 0-900\n ~log: flush 890-1000'],
  [
    'a server whose clock is ahead',
    'web: GET 0-100\n web: call 0-100 span.kind=client\n  db: get 500-590 span.kind=server',
  ],
  [
    'a server whose clock is behind',
    'web: GET 500-600\n web: call 500-600 span.kind=client\n  db: get 0-90 span.kind=server',
  ],
])('is silent on %s', async ([, picture]) => expect(await ofKind('completion', picture)).toEqual([]));
