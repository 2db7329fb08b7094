import { expect, test } from 'vitest';
import { ofKind } from './testing/findIn';

const call = (server, client = '') => `web: call 100-200 span.kind=client ${client}\n  db: ${server} span.kind=server`;

test('finds a server that starts before it is called, and gives the worst case first', async () => {
  const findings = await ofKind(
    'clock-skew',
    `web: GET 100-400
      web: call 100-200 span.kind=client
        db: get 80-170 span.kind=server
      web: call 300-400 span.kind=client
        db: put 270-350 span.kind=server`,
  );
  expect(findings).toMatchObject([{ title: 'Clock skew: db is at least 30ms behind web', lines: [5, 3] }]);
  expect(findings[0].evidence[0]).toBe('db: put starts 30ms before web: call, which caused it.');
});

test('finds a server that runs after its answer arrived', async () => {
  const findings = await ofKind('clock-skew', call('get 250-330'));
  expect(findings).toMatchObject([{ title: 'Clock skew: db is at least 130ms ahead of web' }]);
});

test.for(
  Object.entries({
    'rounding to milliseconds': call('get 99.2-150'),
    'a server that goes on after answering': call('get 101-900'),
    'a server that ends a little late': call('get 110-205'),
    'a server that a client gave up on': call('get 250-330', 'error=true'),
    'a wait in a queue': 'web: send 0-5 span.kind=producer\n  job: run 900-902 span.kind=consumer',
    'a consumer that was already polling': 'web: send 50-90 span.kind=producer\n  job: poll 40-60 span.kind=consumer',
    'work that follows from a span': 'web: GET 50-90\n  ~job: run 40-60',
    'a backdated span in one process': 'web: GET 50-90\n  web: queued 40-50',
    'a long stream that a request joins': 'web: GET 50-90\n  db: stream 0-900',
  }),
)('does not take %s for skew', async ([, picture]) => expect(await ofKind('clock-skew', picture)).toEqual([]));
