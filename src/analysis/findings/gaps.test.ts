import { expect, test } from 'vitest';
import { drawInMillis, ofKind } from './testing/findIn';

test('says where a gap is, and what was logged in it', async () => {
  const drawn = drawInMillis('web: GET 0-1000\n  db: a 0-200\n  db: b 50-100\n  db: c 900-1000');
  const logAt = (millis, event) => ({ timestamp: drawn.spans[0].startTime + millis * 1000, fields: { event } });
  drawn.spans[0].logs = [logAt(10, 'began'), logAt(890, 'got the lock')];
  const [{ title, evidence, lines }] = await ofKind('gap', drawn);
  expect([title, lines]).toEqual(['700ms gap with no child span in web: GET', [1]]);
  expect(evidence.slice(0, 2)).toEqual([
    '700ms from the end of db: a to the start of db: c, which is 70% of the critical path.',
    'It logged 1 event in that time: got the lock',
  ]);
});

test('joins the gaps of one operation', async () => {
  const findings = await ofKind('gap', 'web: GET 0-1000\n  db: a 300-600');
  expect(findings).toMatchObject([{ title: '2 gaps (700ms) with no child span in web: GET', lines: [1] }]);
});

test('warns only of a gap longer than the stalls of a healthy system', async () => {
  const severityOf = async (end) => (await ofKind('gap', `web: GET 0-${end}\n  db: a 0-100`))[0].severity;
  expect([await severityOf(320), await severityOf(400)]).toEqual(['info', 'warning']);
});

test.for(
  Object.entries({
    "a leaf's time": 'web: GET 0-1000\n  db: slow 1-999',
    'time between a client and its server': 'web: call 0-500 span.kind=client\n  db: serve 400-499 span.kind=server',
    "a model's latency": 'bot: chat 0-1000 gen_ai.operation.name=chat\n  bot: tool 700-1000 gen_ai.tool.name=search',
    'a small share': 'web: GET 0-1000\n  db: a 0-400\n  db: b 600-1000',
    'a few milliseconds': 'web: GET 0-40\n  db: a 0-2',
    'time off the critical path': 'web: GET 0-1000\n  db: slow 0-1000\n  web: side 0-900\n    db: a 0-1',
    'the pause before a retry': 'web: GET 0-1000\n  db: a 0-10 error=true\n  db: a 990-1000',
    'the wait for an untraced server': 'web: GET 0-1000 span.kind=client\n  web: dns 0-5',
    'a span whose only child is not waited for': 'web: GET 0-1000\n  ~mail: send 990-1000',
    'a wait in a queue': 'web: send 0-5 span.kind=producer\n  job: run 900-1000 span.kind=consumer',
    'time that a grandchild fills': 'web: GET 0-1000\n  web: start 0-5\n    db: a 1-990',
    'the hole that a skewed clock leaves': 'web: GET 1000-2000\n  db: a 100-1050',
    'the idle time of a session': 'bot: session 0-0\n  bot: turn 0-10\n  bot: turn 990-1000',
  }),
)('does not take %s for a gap', async ([, picture]) => expect(await ofKind('gap', picture)).toEqual([]));

test('does not take the place of a missing span for a gap, where its children show the work', async () => {
  const drawn = drawInMillis('web: GET 0-1000\n  db: a 0-10\n  web: lost 10-1000\n    db: b 20-990');
  drawn.spans.splice(2, 1);
  expect(await ofKind('gap', drawn)).toEqual([]);
});
