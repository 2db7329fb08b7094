import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { field, hex } from './testing/protobuf';
import { post, spanIdOf } from './testing/requests';
import { scratchFolder, start } from './testing/start';

const traceId = '463ac35c9f6413ad';
const named = (serviceName) => ({ traceId, id: spanIdOf(1), localEndpoint: { serviceName } });
const client = { ...named('web'), name: 'get', kind: 'CLIENT', timestamp: 1_790_000_000_000_000, duration: 900 };
const server = { ...client, ...named('cart'), kind: 'SERVER', shared: true, duration: 500, tags: { error: 'full' } };

const tagsOf = ({ tags }) => Object.fromEntries(tags.map(({ key, value }) => [key, value]));

test('takes the halves of a call and a late fragment, and has them after a restart', async () => {
  const store = join(scratchFolder(), 'spans.jsonl');
  const first = await start({ store });
  const send = (body, headers?) => post(`${first.http}/api/v2/spans`, body, headers);
  expect(await send([client, server])).toMatchObject({ status: 202, text: '' });
  await send(gzipSync(JSON.stringify([{ ...named('web'), tags: { late: 'yes' } }])), { 'content-encoding': 'gzip' });
  const spans = await first.spansOf(traceId);
  expect(spans.map(({ duration }) => duration)).toEqual([900, 500]);
  expect(spans.map(tagsOf)).toMatchObject([
    { 'span.kind': 'client', late: 'yes' },
    { 'span.kind': 'server', 'otel.status_code': 'ERROR' },
  ]);
  await first.close();
  expect(await (await start({ store })).spansOf(traceId)).toEqual(spans);
});

test('takes protobuf', async () => {
  const { http, get } = await start();
  const local = field(8, field(1, 'web'), field(2, [10, 0, 0, 7]));
  const ids = [field(1, hex(traceId)), field(3, hex(spanIdOf(1)))];
  const body = field(1, ...ids, [0x20, 2], field(5, 'get'), [0x38, 90], local, field(11, field(1, 'a'), field(2, 'b')));
  expect((await post(`${http}/api/v2/spans`, body, { 'content-type': 'application/x-protobuf' })).status).toBe(202);
  const [{ spans, processes }] = (await get(`traces/${traceId}`)).data;
  expect([spans[0].operationName, spans[0].duration, tagsOf(spans[0])]).toMatchObject([
    'get',
    90,
    { a: 'b', 'span.kind': 'server' },
  ]);
  expect(Object.values(processes)).toMatchObject([{ serviceName: 'web', tags: [{ key: 'ip', value: '10.0.0.7' }] }]);
});

test.each([
  ['an object', client, 'must be a list'],
  ['version 1', [{ ...client, binaryAnnotations: [] }], 'version 1'],
  ['a span without IDs', [{ name: 'get' }], 'must be set'],
])('refuses %s', async (_, body, message) => {
  const reply = await post(`${(await start()).http}/api/v2/spans`, body);
  expect(reply).toMatchObject({ status: 400, text: expect.stringContaining(message) });
});
