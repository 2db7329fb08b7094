import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { rawRequest, startServer } from '../testing/servers';
import { call, framed } from './testing/grpc';
import { field, hex, protobufRequest } from './testing/protobuf';
import { post, request, span, spanIdOf, SWIFT, traceIdOf } from './testing/requests';
import { start } from './testing/start';

const PROTOBUF = { 'content-type': 'application/x-protobuf' };
const GZIP = { 'content-encoding': 'gzip' };
const OVER_THE_LIMIT = Buffer.alloc(2 ** 20 + 1, ' ');

const goodSpan = [field(1, hex(traceIdOf(1))), field(2, hex(spanIdOf(1))), field(5, 'GET /')];
const oneSpan = protobufRequest(goodSpan);

describe('OTLP/HTTP', () => {
  test.each([
    ['JSON', request([span(1)]), { 'content-type': 'application/json; charset=utf-8' }, 'application/json', '{}'],
    ['gzipped JSON', gzipSync(JSON.stringify(request([span(1)]))), GZIP, 'application/json', '{}'],
    ['protobuf', oneSpan, PROTOBUF, 'application/x-protobuf', ''],
    [
      'deflated protobuf',
      deflateSync(oneSpan),
      { ...PROTOBUF, 'content-encoding': 'deflate' },
      'application/x-protobuf',
      '',
    ],
  ])('takes %s, and replies in kind', async (_, body, headers, type, text) => {
    const { send, spansOf } = await start();
    expect(await send(body, headers)).toMatchObject({ status: 200, type, text });
    expect(await spansOf(1)).toMatchObject([{ operationName: 'GET /' }]);
  });

  test('keeps a connection open well past the five seconds between exports', async () => {
    const { headers } = await rawRequest((await start()).http, '/sampleBatch', {
      headers: { connection: 'keep-alive' },
    });
    expect(headers['keep-alive']).toBe('timeout=120');
  });

  test('takes an empty request', async () => {
    const { send } = await start();
    expect([(await send({})).status, (await send('', PROTOBUF)).status]).toEqual([200, 200]);
  });

  test('tells of spans that it rejects, as a partial success', async () => {
    const { send, reports } = await start();
    expect(JSON.parse((await send(request([span(1), span(1, 2, { spanId: '' })]))).text)).toEqual({
      partialSuccess: { rejectedSpans: '1', errorMessage: expect.stringContaining('spanId must be set') },
    });
    const { status, bytes } = await send(protobufRequest(goodSpan, [field(5, 'no IDs')]), PROTOBUF);
    expect([status, ...bytes.subarray(0, 5)]).toEqual([200, 0x0a, bytes.length - 2, 0x08, 1, 0x12]);
    expect(reports).toEqual([expect.stringContaining('rejected 1 span')]);
  });

  test.each([
    ['torn JSON', JSON.stringify(request([span(1)])).slice(0, -3), {}, 400, 'not valid OTLP JSON'],
    ['another format', { data: [] }, {}, 400, 'no resourceSpans'],
    ['a list', [span(1)], {}, 400, 'must be an object'],
    ['only bad spans', request([span(1, 1, { spanId: 'x' })]), {}, 400, 'spanId cannot be'],
    ['torn protobuf', oneSpan.slice(0, -2), PROTOBUF, 400, 'not valid OTLP protobuf'],
    ['false gzip', '{}', GZIP, 400, 'not valid gzip'],
    ['another compression', '{}', { 'content-encoding': 'zstd' }, 415, 'Use gzip'],
    ['another type', '{}', { 'content-type': 'text/plain' }, 415, 'content type must be'],
    ['a large body', OVER_THE_LIMIT, {}, 413, 'larger than 1 MB. Send smaller batches, or raise --max-body'],
    ['a body that inflates', gzipSync(OVER_THE_LIMIT), GZIP, 413, 'larger than 1 MB once decompressed'],
  ])('refuses %s, tells the user, and goes on', async (_, body, headers, status, message) => {
    const { send, get, reports } = await start();
    expect(await send(body, headers)).toMatchObject({ status, text: expect.stringContaining(message) });
    expect(reports).toEqual([expect.stringContaining(`(${status})`)]);
    expect((await get('services')).data).toEqual([]);
    expect((await send(request([span(1)]))).status).toBe(200);
  });

  test('caps a body of unstated length, and has the guard and no files', async () => {
    const { http } = await start({ allowOrigin: ['http://app.test'] });
    const statusOf = async (path, headers, body = '{}', method = 'POST') =>
      (await rawRequest(http, path, { method, body, headers: { 'content-type': 'application/json', ...headers } }))
        .status;
    expect(
      await statusOf('/v1/traces', { 'transfer-encoding': 'chunked', connection: 'keep-alive' }, OVER_THE_LIMIT),
    ).toBe(413);
    expect(await statusOf('/v1/traces', { host: 'other.test' })).toBe(403);
    expect(await statusOf('/batch', { origin: 'http://other.test' })).toBe(403);
    expect(await statusOf('/v1/traces', { origin: 'http://app.test' })).toBe(200);
    expect(await statusOf('/v1/traces', {}, '', 'GET')).toBe(405);
    expect(await statusOf('/v1/other', {})).toBe(404);
    expect(await statusOf('/package.json', {}, '', 'GET')).toBe(404);
  });

  test('asks senders to wait while too much is under way, and forgets those that leave', async () => {
    const { http, send } = await start();
    const stalled = Array.from({ length: 5 }, () => {
      const open = httpRequest(`${http}/batch`, { method: 'POST', agent: false }).on('error', () => undefined);
      open.write(Buffer.alloc(1_000_000));
      return open;
    });
    const [refusal] = await Promise.any(stalled.map((open) => once(open, 'response')));
    expect(refusal.statusCode).toBe(503);
    for (const open of stalled) open.destroy();
    await expect.poll(async () => (await send(`{}${' '.repeat(1_000_000)}`)).status, { timeout: 30_000 }).toBe(200);
  });
});

describe('OTLP/gRPC', () => {
  test('takes a message', async () => {
    const { grpc, spansOf } = await start();
    expect(await call(grpc, framed(oneSpan))).toMatchObject({ code: 0, bytes: [0, 0, 0, 0, 0] });
    expect(await spansOf(1)).toHaveLength(1);
  });

  test.each([
    ['a foreign host', framed(oneSpan), { ':authority': 'other.test:4317' }, 7, '--allow-host'],
    ['a foreign origin', framed(oneSpan), { origin: 'http://other.test' }, 7, '--allow-origin'],
    ['another method', framed(oneSpan), { ':path': '/logs/Export' }, 12, 'only traces'],
    ['a torn message', framed(oneSpan).subarray(0, -1), {}, 3, 'one whole message'],
    ['a large message', framed(OVER_THE_LIMIT), {}, 8, 'larger than 1 MB'],
    ['one that inflates', framed(gzipSync(OVER_THE_LIMIT), true), { 'grpc-encoding': 'gzip' }, 8, 'once decompressed'],
    ['another compression', framed(oneSpan, true), { 'grpc-encoding': 'snappy' }, 12, 'Use gzip'],
  ])('refuses %s', async (_, body, headers, code, message) => {
    const { grpc, spansOf } = await start();
    expect(await call(grpc, body, headers)).toMatchObject({ code, message: expect.stringContaining(message) });
    expect(await spansOf(1)).toEqual([]);
  });

  test('is unavailable when the relay fails', async () => {
    const collector = await startServer((incoming) => incoming.socket.destroy());
    onTestFinished(collector.close);
    expect((await call((await start({ forward: new URL(collector.url) })).grpc, framed(oneSpan))).code).toBe(14);
  });
});

describe('jaeger-swift', () => {
  test.each([SWIFT.batch(), `{"batch":${SWIFT.batch()}}`])('keeps every digit of a batch (%#)', async (batch) => {
    const { http, spansOf } = await start();
    for (let time = 0; time < 2; time++) {
      expect(await post(`${http}/batch`, batch)).toMatchObject({
        status: 200,
        text: '{"error":null,"message":"Success"}',
      });
    }
    expect(await spansOf(SWIFT.traceId)).toMatchObject([
      { spanID: SWIFT.spanIds[0], duration: 900, tags: [{ key: 'user', type: 'int64', value: '9007199254740995' }] },
      { spanID: SWIFT.spanIds[1], references: [{ spanID: SWIFT.spanIds[0] }], logs: [{ fields: [{ value: 'sent' }] }] },
    ]);
  });

  test('takes its own sample, and refuses what is no batch', async () => {
    const { http, get } = await start();
    expect((await post(`${http}/batch`, (await rawRequest(http, '/sampleBatch')).text)).status).toBe(200);
    expect((await get('traces?service=Sample app')).data[0].spans).toHaveLength(2);
    expect((await post(`${http}/batch`, { process: { serviceName: 'idle' }, spans: [] })).status).toBe(200);
    for (const body of [SWIFT.batch().slice(0, -9), { hello: 1 }, { spans: [{ name: 'x' }] }, '']) {
      const { status, text } = await post(`${http}/batch`, body);
      expect([status, JSON.parse(text).error]).toEqual([400, expect.stringContaining('/sampleBatch')]);
    }
  });
});
