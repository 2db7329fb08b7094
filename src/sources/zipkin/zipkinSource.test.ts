// What is sent and how replies are read. The integration tests hold the same against a real Zipkin.
import { http, HttpResponse } from 'msw';
import { expect, test } from 'vitest';
import { mockStore, rootsOf } from '../testing/mockStore';

const { play, lastQuery, routes } = mockStore('zipkin');

const answering = (reply) =>
  play(http.get(/\/api\//, () => (reply instanceof Response ? reply.clone() : HttpResponse.json(reply))));

const trace = (traceId, name, more) => [
  { traceId, id: '1', name, timestamp: 1e15, duration: 5, localEndpoint: { serviceName: 'web' }, ...more },
];

const ANY = { start: 2_000_500, end: 9_000_500, limit: 20 };

test.each([
  [{}, {}],
  [
    { service: 'a&b', operation: 'get /' },
    { serviceName: 'a&b', spanName: 'get /' },
  ],
  [{ tags: { error: 'true', url: 'a=b c' } }, { annotationQuery: 'error and url=a=b c' }],
  [{ minDuration: '1.5ms' }, { minDuration: '1500' }],
  [{ maxDuration: '1s' }, { minDuration: '1', maxDuration: '1000000' }],
  [{ minDuration: '0', maxDuration: '0' }, {}],
  [{ tags: { note: 'salt and pepper' } }, { annotationQuery: 'note', limit: '200' }],
  [{ tags: { 'span.kind': 'server' } }, { limit: '200' }],
])('%j is sent as %j', async (conditions, sent) => {
  expect(await (await answering([])).search({ ...ANY, ...conditions })).toEqual({ items: [], notices: [] });
  expect(lastQuery()).toEqual({ endTs: '9001', lookback: '7001', limit: '20', ...sent });
});

test('checks itself what Zipkin cannot be asked for, and says when that stopped short', async () => {
  const tags = { note: 'salt and pepper' };
  const found = [trace('a1', 'both', { tags }), trace('b2', 'other', { tags: { note: 'salt' } })];
  const search = async (reply) => (await answering(reply)).search({ ...ANY, service: 'Web', tags });
  expect([rootsOf(await search(found)), (await search(found)).notices]).toEqual([['both'], []]);
  const many = Array.from({ length: 200 }, (_, at) => trace(`f${at}`, 'other'));
  expect(await search(many)).toEqual({ items: [], notices: [expect.stringMatching(/Only 200 .* for note/)] });
});

test('tells an unknown trace from an unknown route', async () => {
  const notFound = (text) => answering(HttpResponse.text(text, { status: 404 }));
  expect(await (await notFound('000000000000feed not found')).trace('FEED')).toBeUndefined();
  expect(routes()).toEqual(['v2/trace/feed']);
  await expect((await notFound('404 Not Found')).trace('feed')).rejects.toThrow('no Zipkin API');
});

test('reads names and dependencies, and refuses what is no list', async () => {
  expect((await (await answering(['get'])).operations('web')).items).toEqual([{ name: 'get' }]);
  const pair = { parent: 'web', child: 'db', callCount: 3 };
  expect((await (await answering([{ ...pair, errorCount: 1 }])).dependencies(ANY)).items).toEqual([pair]);
  await expect((await answering({ data: [] })).services()).rejects.toMatchObject({ reason: 'malformed' });
});
