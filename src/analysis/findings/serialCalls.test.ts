import { expect, test } from 'vitest';
import { findIn, kindsIn, lines, ofKind } from './testing/findIn';

/** `count` spans of `length` ms, one every `period` ms, under a root that ends with them. */
function loop({ count = 8, length = 9, period = 10, label = 'db: get', tags = () => '', end = undefined } = {}) {
  const calls = lines(count, (at) => `  ${label} ${at * period}-${at * period + length} ${tags(at)}`);
  return `web: GET 0-${end ?? (count - 1) * period + length}\n${calls}`;
}

const serialKinds = async (picture) => (await kindsIn(picture)).filter((kind) => /serial|n-plus/.test(kind));

test('finds calls that are made one at a time', async () => {
  const [, finding, ...others] = await findIn(loop({ end: 100 }));
  expect(others).toEqual([]);
  expect(finding).toMatchObject({ kind: 'serial-calls', lines: [2, 3, 4, 5, 6, 7, 8, 9] });
  expect(finding.title).toBe('8 serial calls from web to db: get (72ms)');
  expect(finding.evidence.slice(0, 2)).toEqual([
    'web: GET makes them one after another, at 9ms each on average.',
    'They are 72% of the critical path.',
  ]);
});

test('calls one query with changing arguments an N+1', async () => {
  const [, { kind, title }] = await findIn(loop({ tags: (at) => `db.statement=items(id=${at},'n${at}')` }));
  expect([kind, title]).toEqual(['n-plus-one', 'N+1: 8 serial queries from web to db: items(id=?,?) (72ms)']);
});

test('finds both queries of a loop that makes two for each item', async () => {
  const pair = (at) => `  db: a ${at * 10}-${at * 10 + 6}\n  db: b ${at * 10 + 6}-${at * 10 + 10}`;
  const findings = await findIn(`web: GET 0-60\n${lines(6, pair)}`);
  expect(findings.slice(1).map(({ title }) => title)).toEqual([
    '6 serial calls from web to db: a (36ms)',
    '6 serial calls from web to db: b (24ms)',
  ]);
});

test('joins the runs of one operation under several parents', async () => {
  const shard = () => `  web: shard 0-50\n${lines(5, (at) => `    db: get ${at * 10}-${at * 10 + 10}`)}`;
  const [, { title, evidence }] = await findIn(`web: GET 0-50\n${lines(3, shard)}`);
  expect(title).toBe('15 serial calls from web to db: get (150ms)');
  expect(evidence[0]).toBe('They come in 3 runs; the longest has 5, under web: shard.');
});

test('counts no time twice where a call recurses', async () => {
  const inner = lines(5, (at) => `    web: walk ${40 + at * 2}-${42 + at * 2} peer.service=db`);
  const outer = loop({ count: 5, length: 10, label: 'web: walk', tags: () => 'peer.service=db' });
  const [, { title, evidence }] = await findIn(`${outer}\n${inner}`);
  expect([title, evidence[1]]).toEqual([
    '10 serial calls from web to db: walk (50ms)',
    'They are 100% of the critical path.',
  ]);
});

test('sees a call through the span that wraps it, and through clock jitter', async () => {
  const wrapped = (at) => `  web: load ${at * 10}-${at * 10 + 10.05}
    web: GET ${at * 10 + 1}-${at * 10 + 9} span.kind=client http.url=http://shop/items/${at}?x=${at}`;
  const [, { lines: found, title }] = await findIn(`web: GET / 0-51\n${lines(5, wrapped)}`);
  expect([found, title]).toEqual([[2, 4, 6, 8, 10], '5 serial calls from web to shop: GET /items/{id} (50.3ms)']);
});

const WORDS = ['users', 'carts', 'items', 'stock', 'taxes', 'offers', 'rates', 'notes'];

test.for(
  Object.entries({
    'parallel calls': loop({ period: 0 }),
    'a pool of workers': loop({ count: 30, period: 4 }),
    'calls beside a long one like them': `${loop()}\n  db: get 0-79`,
    'four calls': loop({ count: 4 }),
    retries: loop({ tags: (at) => `error=${at < 7}` }),
    polling: loop({ period: 90 }),
    'calls that take a small share of the request': loop({ end: 2000 }),
    'work inside the process': loop({ label: 'web: render row' }),
    'messages that are not waited for': loop({ label: '~db: get' }),
    'the turns of an agent': loop({ label: 'llm: chat', tags: () => 'gen_ai.operation.name=chat' }),
    'different queries under one name': loop({ tags: (at) => `db.statement=${WORDS[at]}` }),
    'different callees under one name': loop({ label: 'web: send', tags: (at) => `service.peer.name=${WORDS[at]}` }),
    'different URLs under one name': loop({ tags: (at) => `http.url=http://shop/${WORDS[at]}` }),
  }),
)('does not take %s for a loop', async ([, picture]) => expect(await serialKinds(picture)).toEqual([]));

test('takes many calls seriously at a smaller share', async () => {
  expect(await serialKinds(loop({ count: 25, length: 2, period: 2, end: 2000 }))).toEqual(['serial-calls']);
});

test("finds an N+1 whose queries are nothing beside the ORM's work, and leaves other queries out", async () => {
  const queries = loop({
    count: 30,
    length: 0.1,
    period: 12,
    label: 'web: SELECT',
    tags: (at) => `db.statement=items(${at})`,
    end: 800,
  });
  const [found] = await ofKind('n-plus-one', `${queries}\n  web: SELECT 360-800 db.statement=report()`);
  expect(found).toMatchObject({
    severity: 'warning',
    title: 'N+1: 30 serial queries from web: items(?) (3ms, and 345ms between them)',
  });
});

test.for([
  ['a short, quick loop', 'info', loop()],
  ['a short loop that one stall made slow', 'info', `${loop({ count: 6, end: 400 })}\n  db: get 60-400`],
  ['a loop that was not waited for', 'info', `${loop({ count: 12, end: 200 })}\n  ads: get 0-200`],
  ['a short, slow loop', 'warning', loop({ length: 40, period: 41 })],
  ['a long loop', 'warning', loop({ count: 12 })],
])('%s is %s', async ([, severity, picture]) => {
  expect(await ofKind('serial-calls', picture)).toMatchObject([{ severity }]);
});
