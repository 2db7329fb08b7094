import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call, framed, TO_LOGS, TO_METRICS } from './testing/grpc';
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
  traceIdOf,
} from './testing/requests';
import { scratchFolder, start } from './testing/start';

const binaryLog = (text) =>
  protobufRequest([field(5, field(1, text)), field(9, hex(traceIdOf(1))), field(10, hex(spanIdOf(2)))]);

test('logs join their spans, before or after them and over any protocol, and alone make no trace', async () => {
  const { send, sendLogs, grpc, get, messagesOf, reports } = await start();
  expect(await sendLogs(logsRequest([logRecord(1, 1, 'early')]))).toMatchObject({ status: 200, text: '{}' });
  expect([await messagesOf(1), (await get('services')).data]).toEqual([[], []]);
  await send(request([span(1, 1), span(1, 2)]));
  expect(await messagesOf(1)).toEqual([['early'], []]);
  expect((await sendLogs(binaryLog('late'), { 'content-type': 'application/x-protobuf' })).status).toBe(200);
  expect((await call(grpc, framed(binaryLog('later')), TO_LOGS)).code).toBe(0);
  expect([await messagesOf(1), reports]).toEqual([[['early'], ['late', 'later']], []]);
});

test("a search finds a trace by its logs' fields, and none that has only logs", async () => {
  const { send, sendLogs, get } = await start();
  await send(request([span(1), span(2)]));
  const fields = { severityNumber: 'SEVERITY_NUMBER_WARN2', attributes: [pair('order', 'A7')] };
  await sendLogs(logsRequest([logRecord(2, 1, 'late', fields), logRecord(3, 1, 'late', fields)]));
  const period = 'start=1&end=1800000000000000';
  const { data } = await get(`traces?service=web&${period}&tags=${JSON.stringify({ order: 'A7', level: 'WARN' })}`);
  expect(data.map(({ traceID }) => traceID)).toEqual([traceIdOf(2)]);
});

test('metrics and logs without a trace ID are taken and not stored, which is said once', async () => {
  const store = join(scratchFolder(), 'spans.jsonl');
  const { http, grpc, sendLogs, reports } = await start({ store });
  for (const traceId of ['', '0'.repeat(32)]) {
    expect(await sendLogs(logsRequest([logRecord(1, 1, 'up', { traceId })]))).toMatchObject({
      status: 200,
      text: '{}',
    });
    expect(await post(`${http}/v1/metrics`, METRICS_REQUEST)).toMatchObject({ status: 200, text: '{}' });
    expect(await call(grpc, framed(field(1)), TO_METRICS)).toMatchObject({ code: 0, bytes: [0, 0, 0, 0, 0] });
  }
  expect(readFileSync(store, 'utf8')).toBe('');
  expect(reports).toEqual([
    expect.stringMatching(/logs without a trace ID.*dropped/),
    expect.stringMatching(/metrics.*dropped/),
  ]);
});

test('a bad record costs only itself, and spans are not taken for logs', async () => {
  const { sendLogs } = await start();
  const { text } = await sendLogs(logsRequest([logRecord(1, 1, 'good'), logRecord(1, 1, 'bad', { spanId: 'x' })]));
  expect(JSON.parse(text).partialSuccess).toEqual({
    rejectedLogRecords: '1',
    errorMessage: expect.stringContaining('spanId'),
  });
  expect(await sendLogs(request([span(1)]))).toMatchObject({
    status: 400,
    text: expect.stringContaining('no resourceLogs'),
  });
});

test('a retried request is stored once, also after a restart, and a line that was logged twice shows twice', async () => {
  const store = join(scratchFolder(), 'spans.jsonl');
  const twice = logsRequest([logRecord(1, 1, 'tick'), logRecord(1, 1, 'tick')]);
  const first = await start({ store });
  await Promise.all([first.send(request([span(1)])), ...[1, 2, 3].map(() => first.sendLogs(twice))]);
  await first.close();
  const second = await start({ store });
  await second.sendLogs(twice);
  expect(await second.messagesOf(1)).toEqual([['tick', 'tick']]);
  expect(readFileSync(store, 'utf8').match(/resourceLogs/g)).toHaveLength(1);
});

test('logs whose trace never comes leave memory like any trace', async () => {
  const { send, sendLogs, get, messagesOf } = await start({ maxMemory: 1 });
  for (let trace = 1; trace <= 30; trace++) await sendLogs(logsRequest([logRecord(trace, 1, 'x'.repeat(100_000))]));
  await send(request([span(1), span(30)]));
  expect([(await messagesOf(1))[0].length, (await messagesOf(30))[0].length]).toEqual([0, 1]);
  expect((await get(`traces/${traceIdOf(1)}`)).data[0].warnings).toEqual([expect.stringContaining('Earlier logs')]);
});
