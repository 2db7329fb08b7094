import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { post, request, span, SWIFT, traceIdOf } from '../../src/cli/receiver/testing/requests';
import { test } from '../support/command';
import { EXPORTERS, exportOrder, failedCharge } from '../support/exporters';
import { startJaeger, type Jaeger } from './support/jaeger';

let jaeger: Jaeger;
test.beforeAll(async () => {
  jaeger = await startJaeger({ basePath: '/jaeger' });
});
test.afterAll(() => jaeger?.stop());

const spansInJaeger = async (traceId) =>
  (await (await fetch(`${jaeger.url}api/traces/${traceId}`)).json()).data[0].spans;

test('MCP reads from Jaeger what the receiver relayed to it', async ({ spoor }) => {
  const receiver = await spoor.receive('--forward', new URL(jaeger.otlpUrl).origin);
  const orders = [];
  for (const exporterTo of Object.values(EXPORTERS)) orders.unshift(await exportOrder(exporterTo(receiver)));
  const { call, refusal } = await spoor.mcp('http', ['--jaeger', jaeger.url]);

  expect((await call('get_services', { pattern: 'sho' })).services).toEqual(['shop']);
  expect((await call('get_span_names', { service_name: 'shop', span_kind: 'CLIENT' })).span_names).toEqual([
    { name: 'charge', span_kind: 'CLIENT' },
  ]);
  const search = async (input) =>
    (await call('search_traces', { service_name: 'shop', ...input })).traces.map(({ trace_id }) => trace_id);
  const all = orders.map(({ traceId }) => traceId);
  expect(await search({ with_errors: true })).toEqual(all);
  expect(await search({ attributes: { count: -3 }, duration_min: '50ms', duration_max: '1s' })).toEqual(all);
  expect(await search({ attributes: { count: 4 } })).toEqual([]);
  expect(await search({ duration_min: '1s' })).toEqual([]);

  for (const { traceId: trace_id, rootId } of orders) {
    expect((await call('get_trace_errors', { trace_id })).spans).toMatchObject([failedCharge(rootId)]);
  }
  const trace_id = all[0];
  expect((await call('get_trace_topology', { trace_id })).root.children).toMatchObject([{ status: 'ERROR' }]);
  expect((await call('get_critical_path', { trace_id })).path.map((one) => one.self_time_ms)).toEqual([10, 80, 10]);
  expect((await call('get_span_details', { trace_id, span_ids: [orders[0].rootId] })).spans[0].duration_ms).toBe(100);
  expect((await call('get_trace_findings', { trace_id })).findings[1].title).toContain('declined');
  expect((await call('compare_traces', { trace_id_a: all[1], trace_id_b: trace_id })).change_ms).toBe(0);
  expect(await refusal('get_trace_topology', { trace_id: 'feed' })).toContain('was not found');
  expect(await refusal('get_trace_topology', { trace_id: 'my trace' })).toContain('hex digits');
});

test('MCP lists the calls between services that Jaeger counted', async ({ spoor }) => {
  const now = BigInt(Date.now() - 5000) * 1_000_000n;
  const times = { startTimeUnixNano: String(now), endTimeUnixNano: String(now + 1000n) };
  const groups = [request([span(1, 1, times)], 'front'), request([span(1, 2, times)], 'back')];
  await jaeger.send({ resourceSpans: groups.flatMap(({ resourceSpans }) => resourceSpans) });
  const { call } = await spoor.mcp('stdio', ['--jaeger', jaeger.url]);
  expect((await call('get_service_dependencies', { service_name: 'back' })).dependencies).toEqual([
    { caller: 'front', callee: 'back', call_count: 1 },
  ]);
  expect((await call('search_traces', { service_name: 'front', with_errors: true })).traces).toEqual([]);
});

test('a Swift batch reaches Jaeger with exact IDs, and a large one with every span', async ({ spoor }) => {
  const { http } = await spoor.receive('--forward', jaeger.otlpUrl);
  expect((await post(`${http}/batch`, SWIFT.batch())).status).toBe(200);
  const spans = (await spansInJaeger(SWIFT.traceId)).sort((a, b) => a.startTime - b.startTime);
  expect(spans).toMatchObject([
    {
      traceID: SWIFT.traceId,
      spanID: SWIFT.spanIds[0],
      tags: [{ key: 'user', type: 'int64', value: '9007199254740995' }],
    },
    { spanID: SWIFT.spanIds[1], references: [{ refType: 'CHILD_OF', spanID: SWIFT.spanIds[0] }] },
  ]);

  // More than the 20 MiB that Jaeger takes at once.
  const tags = [{ key: 'padding', vType: 'STRING', vStr: 'x'.repeat(10_000) }];
  const common = {
    traceIdLow: 7,
    traceIdHigh: 0,
    operationName: 'tap',
    startTime: Date.now() * 1000,
    duration: 5,
    tags,
  };
  const many = Array.from({ length: 2500 }, (_, at) => ({ ...common, spanId: at + 1 }));
  expect((await post(`${http}/batch`, { process: { serviceName: 'iOS app' }, spans: many })).status).toBe(200);
  expect(await spansInJaeger('7')).toHaveLength(2500);
});

test("a relay to Jaeger's query port fails aloud", async ({ spoor }) => {
  const { http } = await spoor.receive('--forward', jaeger.url);
  expect(await post(`${http}/batch`, SWIFT.batch())).toMatchObject({
    status: 503,
    text: expect.stringContaining('4318'),
  });
});

test("the collector's own OTLP reader takes a line of the store", async ({ spoor }) => {
  const { http } = await spoor.receive('--store', 'spans.jsonl');
  await post(`${http}/v1/traces`, request([span(5, 1), span(5, 2)]));
  await jaeger.send(readFileSync(join(spoor.folder.path, 'spans.jsonl'), 'utf8'));
  expect(await spansInJaeger(traceIdOf(5))).toHaveLength(2);
});
