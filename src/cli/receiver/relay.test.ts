import { buffer } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LOGS_REQUEST, REQUEST } from '../../formats/otlp/protobuf/schema';
import { decodeMessage } from '../../formats/protobuf/decoder';
import { startServer } from '../testing/servers';
import { call, framed, TO_METRICS } from './testing/grpc';
import { field, hex, protobufRequest } from './testing/protobuf';
import {
  logRecord,
  logsRequest,
  METRICS_REQUEST,
  pair,
  post,
  request,
  span,
  spanIdOf,
  spansIn,
  SWIFT,
  traceIdOf,
} from './testing/requests';
import { start } from './testing/start';

const PROTOBUF = { 'content-type': 'application/x-protobuf' };
const oneCall = framed(protobufRequest([field(1, hex(traceIdOf(1))), field(2, hex(spanIdOf(1)))]));

async function startCollector(answer = (outgoing) => outgoing.end('{}')) {
  const collector = { answer, requests: [] };
  const { url, close } = await startServer(async (incoming, outgoing) => {
    collector.requests.push({ path: incoming.url, headers: incoming.headers, body: await buffer(incoming) });
    collector.answer(outgoing, incoming);
  });
  onTestFinished(close);
  return Object.assign(collector, { url });
}

async function startBoth(answer?) {
  const collector = await startCollector(answer);
  return { collector, ...(await start({ forward: new URL(`${collector.url}/v1/traces`) })) };
}

test('relays a large batch in pieces that a collector takes, with its password', async () => {
  const collector = await startCollector();
  const { send } = await start({ forward: new URL(collector.url.replace('//', '//me:p%40ss@')), maxBody: 20 });
  const spans = Array.from({ length: 90 }, (_, at) =>
    span(1, at + 1, { attributes: [pair('a', 'x'.repeat(100_000))] }),
  );
  expect((await send(request(spans))).status).toBe(200);
  expect(collector.requests).toHaveLength(3);
  expect(collector.requests[0]).toMatchObject({
    path: '/v1/traces',
    headers: { authorization: `Basic ${btoa('me:p@ss')}` },
  });
  expect(collector.requests.flatMap(({ body }) => spansIn(JSON.parse(body)))).toEqual(spans);
});

test.each([
  ['hangs up', (outgoing) => outgoing.destroy(), 'could not be forwarded'],
  ['redirects', (outgoing) => outgoing.writeHead(302, { location: '/login' }).end(), 'HTTP 302'],
  ["is Jaeger's query port", (outgoing) => outgoing.end('<!doctype html>'), 'often 4318'],
])('if the collector %s, the sender is told to retry, and the retry is relayed', async (_, answer, message) => {
  const collector = await startCollector(answer);
  const { http, spansOf } = await start({ forward: new URL(`${collector.url}/v1/traces`) });
  const send = () => post(`${http}/batch`, SWIFT.batch());
  expect(await send()).toMatchObject({ status: 503, text: expect.stringContaining(message) });
  collector.answer = (outgoing) => outgoing.end();
  expect((await send()).status).toBe(200);
  expect(spansIn(JSON.parse(collector.requests.at(-1).body)).map(({ spanId }) => spanId)).toEqual(SWIFT.spanIds);
  expect(await spansOf(SWIFT.traceId)).toHaveLength(2);
});

test('passes on what the collector rejected', async () => {
  const partialSuccess = { rejectedSpans: '1', errorMessage: 'too old' };
  const collector = await startCollector((outgoing) => outgoing.end(JSON.stringify({ partialSuccess })));
  const { text } = await (await start({ forward: new URL(collector.url) })).send(request([span(1)]));
  expect(JSON.parse(text).partialSuccess).toEqual({
    rejectedSpans: '1',
    errorMessage: 'The collector said: too old',
  });
});

test('notices a URL that leads back to it', async () => {
  const mirror = await startServer(async (incoming, outgoing) => {
    const { status, text } = await receiver.send(await buffer(incoming), { via: incoming.headers.via });
    outgoing.writeHead(status).end(text);
  });
  onTestFinished(mirror.close);
  const receiver = await start({ forward: new URL(mirror.url) });
  expect(await receiver.send(request([span(1)]))).toMatchObject({
    status: 508,
    text: expect.stringContaining('leads back'),
  });
});

test('relays logs with or without a trace ID, and metrics as they came, each to its route', async () => {
  const { collector, http, grpc, sendLogs, reports } = await startBoth();
  const logs = logsRequest([logRecord(1, 1, 'paid'), { body: { stringValue: 'starting' } }]);
  const unknownFields = Buffer.from(field(1, field(99, 'new')));
  await sendLogs(logs);
  await post(`${http}/v1/metrics`, METRICS_REQUEST);
  await call(grpc, framed(unknownFields), TO_METRICS);
  expect(collector.requests.map(({ path }) => path)).toEqual(['/v1/logs', '/v1/metrics', '/v1/metrics']);
  expect(collector.requests.slice(0, 2).map(({ body }) => JSON.parse(body))).toEqual([logs, METRICS_REQUEST]);
  expect(collector.requests[2]).toMatchObject({ headers: PROTOBUF, body: unknownFields });
  expect(reports).toEqual([
    expect.stringMatching(/logs without.*only forwarded/),
    expect.stringMatching(/metrics.*only forwarded/),
  ]);
});

test.each([
  ['a 404', (outgoing) => outgoing.writeHead(404).end('404 page not found')],
  ['a 405', (outgoing) => outgoing.writeHead(405).end()],
  ['its web page', (outgoing) => outgoing.end('<!doctype html>')],
])('a store of traces that answers logs and metrics with %s fails no sender', async (_, answer) => {
  const { http, sendLogs, send, messagesOf, reports } = await startBoth((outgoing, { url }) =>
    url === '/v1/traces' ? outgoing.end() : answer(outgoing),
  );
  for (const text of ['one', 'two']) {
    expect(await sendLogs(logsRequest([logRecord(1, 1, text)]))).toMatchObject({ status: 200, text: '{}' });
    expect(await post(`${http}/v1/metrics`, METRICS_REQUEST)).toMatchObject({ status: 200, text: '{}' });
  }
  await send(request([span(1)]));
  expect(await messagesOf(1)).toEqual([['one', 'two']]);
  expect(reports.flatMap((line) => /takes no (\w+)/.exec(line)?.[1] ?? [])).toEqual(['logs', 'metrics']);
});

describe('a collector that takes no JSON', () => {
  const onlyProtobuf =
    (status, body = '') =>
    (outgoing, { headers }) =>
      headers['content-type'] === PROTOBUF['content-type']
        ? outgoing.writeHead(status, PROTOBUF).end(body)
        : outgoing.writeHead(415).end('Unsupported content type');

  test('gets the same as protobuf, and is not asked again', async () => {
    const { collector, send, sendLogs } = await startBoth(onlyProtobuf(200));
    const values = [
      { intValue: '-9007199254740993' },
      { bytesValue: 'AQI=' },
      { arrayValue: { values: [{ boolValue: false }] } },
    ];
    const attributes = [pair('text', 'é😀'), ...values.map((value) => ({ key: 'a', value }))];
    const spans = request([span(1, 2, { kind: 3, flags: 257, attributes, status: { code: 2 } })]);
    const logs = logsRequest([logRecord(1, 2, 'paid', { severityNumber: 9, eventName: 'pay' })]);
    for (const reply of [await send(spans), await send(spans), await sendLogs(logs)]) expect(reply.status).toBe(200);
    const [, first, second, , ofLogs] = collector.requests.map(({ body }) => body);
    expect([first, second].map((body) => decodeMessage(body, REQUEST))).toEqual([spans, spans]);
    expect(decodeMessage(ofLogs, LOGS_REQUEST)).toEqual(logs);
  });

  test('gets metrics as protobuf too, unless they are not valid', async () => {
    const { collector, http } = await startBoth(onlyProtobuf(200));
    const point = { scale: -2, positive: { offset: -1, bucket_counts: [1, '300'] } };
    const exponentialHistogram = { dataPoints: [point], aggregationTemporality: 'AGGREGATION_TEMPORALITY_CUMULATIVE' };
    await post(`${http}/v1/metrics`, {
      resourceMetrics: [{ scopeMetrics: [{ metrics: [{ exponentialHistogram }] }] }],
    });
    const written = field(10, field(1, [0x30, 3], field(8, [0x08, 1], field(2, [1, 0xac, 2]))), [0x10, 2]);
    expect([...collector.requests.at(-1).body]).toEqual([...field(1, field(2, field(2, written)))]);
    expect((await post(`${http}/v1/metrics`, '{"resourceMetrics":[')).status).toBe(400);
  });

  test('is understood when it rejects or refuses', async () => {
    const { collector, send } = await startBoth(onlyProtobuf(200, field(1, [0x08, 1], field(2, 'too old'))));
    expect(JSON.parse((await send(request([span(1)]))).text).partialSuccess).toEqual({
      rejectedSpans: '1',
      errorMessage: 'The collector said: too old',
    });
    collector.answer = onlyProtobuf(400, field(2, 'bad tenant'));
    expect(await send(request([span(1)]))).toMatchObject({
      status: 400,
      text: expect.stringContaining('(bad tenant)'),
    });
  });
});

test.each([
  [400, 3],
  [401, 16],
  [403, 7],
  [404, 12],
  [415, 12],
  [500, 13],
])('a final %d stays final, and the spans are kept', async (status, code) => {
  const answer = (outgoing) => outgoing.writeHead(status, { 'retry-after': '7' }).end('{"message":"bad tenant"}');
  const { send, grpc, spansOf } = await startBoth(answer);
  const reply = await send(request([span(2)]));
  expect(reply).toMatchObject({
    status,
    retryAfter: null,
    text: expect.stringContaining(`HTTP ${status} (bad tenant)`),
  });
  expect(await spansOf(2)).toHaveLength(1);
  expect((await call(grpc, oneCall)).code).toBe(code);
});

test.each([429, 502, 503, 504])('a %d is passed on with its Retry-After, over gRPC too', async (status) => {
  const { send, grpc } = await startBoth((outgoing) =>
    outgoing.writeHead(status, { 'retry-after': '7' }).end('<html>'),
  );
  expect(await send(request([span(1)]))).toMatchObject({ status, retryAfter: '7' });
  const { code, said } = await call(grpc, oneCall);
  const retryInfo = Buffer.from(field(1, [0x08, 7]));
  const detail = Buffer.from(field(3, field(1, 'type.googleapis.com/google.rpc.RetryInfo'), field(2, retryInfo)));
  expect([code, said['google.rpc.retryinfo-bin']]).toEqual([14, retryInfo.toString('base64')]);
  expect(Buffer.from(said['grpc-status-details-bin'], 'base64').subarray(-detail.length)).toEqual(detail);
});
