import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { readTraces } from '../../../formats/readTraces';
import { MemorySource } from '../../../sources/memory';
import { sampleTraces } from '../../samples/sampleTraces';
import { partsOf } from '../../testing/storeOf';
import { drawJaegerTrace } from '../../../trace/testing/drawTrace';
import { logRecord, logsRequest, pair, request, span, traceIdOf } from '../testing/requests';
import { LiveStore } from './liveStore';
import { readStoreLines } from './storeFormat';

const add = async (store, ...args) =>
  store.add((await readTraces([Buffer.from(JSON.stringify(request(...args)))])).parts);

const addLogs = async (store, records) =>
  store.addContents(...(await readStoreLines([Buffer.from(JSON.stringify(logsRequest(records)))])));

const range = (count, from = 0) => Array.from({ length: count }, (_, at) => from + at);

test('answers as the store of files does', async () => {
  const now = 1_790_000_000_000;
  const anchored = drawJaegerTrace('agent: run 0-1\n agent: step 0-5000000');
  const parts = await partsOf(...sampleTraces(now), anchored);
  const [live, fixed] = [new LiveStore(Infinity), new MemorySource()];
  for (const store of [live, fixed]) store.add(parts);
  const period = { start: (now - 1_800_000) * 1000, end: (now - 600_000) * 1000 };
  const tagged = (key, value) => ({ tags: { [key]: value } });
  for (const conditions of [
    { limit: 7 },
    period,
    { service: 'payment', withErrors: true },
    { service: 'storefront', operation: 'POST /checkout', minDuration: '1s' },
    { service: 'storefront', maxDuration: '30ms' },
    { operation: 'run', minDuration: '4s' },
    tagged('error', 'true'),
    tagged('promo.code', 'FLASH50'),
    tagged('span.kind', 'consumer'),
    tagged('service.name', 'shipping'),
    tagged('spoor.sample', 'true'),
  ]) {
    const query = { limit: 1000, ...conditions };
    const idsIn = async (store) => (await store.search(query)).items.map(({ summary }) => summary.traceId);
    expect((await idsIn(fixed)).length).toBeGreaterThan(0);
    expect(await idsIn(live)).toEqual(await idsIn(fixed));
  }
  expect(await live.services()).toEqual(await fixed.services());
  expect(await live.operations('storefront')).toEqual(await fixed.operations('storefront'));
  expect(await live.dependencies(period)).toEqual(await fixed.dependencies(period));
});

test('the oldest traces leave whole, with their names, and one that comes back says so', async () => {
  const store = new LiveStore(100_000);
  await add(store, [span(0, 2)], 'first');
  await add(store, [span(0, 3), span(1)]);
  let next = 2;
  while (store.get(traceIdOf(0))) {
    expect(store.get(traceIdOf(0)).table.count).toBe(2);
    await add(store, [span(next++)]);
    expect(store.bytes).toBeLessThanOrEqual(100_000);
  }
  expect(store.get(traceIdOf(next - 1)).table.warnings).toEqual([]);
  expect((await store.services()).items).toEqual(['web']);
  expect((await store.operations('web')).items.map(({ name }) => name)).toEqual(['GET /']);
  await add(store, [span(0, 1)]);
  expect(store.get(traceIdOf(0)).table).toMatchObject({
    count: 1,
    warnings: [expect.stringContaining('Earlier spans')],
  });
  store.clear();
  expect([store.size, store.bytes, (await store.services()).items]).toEqual([0, 0, []]);
});

describe('its count of bytes is not below the memory that it takes, nor far above', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  async function bytesInUse() {
    // Buffers are freed a moment after the collection that finds them.
    for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setTimeout(() => resolve(collect()), 10));
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  }
  const attributes = range(6).map((at) => pair(`some.key${at}`, `some value ${at}`));

  test.each([
    ['a span to a request', 3000, (at) => [span(at)]],
    ['a span to a trace', 40, (at) => range(500, at * 500).map((trace) => span(trace))],
    [
      'usual batches',
      60,
      (at) => range(500, at * 500).map((n) => span(Math.floor(n / 10), 1 + (n % 10), { attributes })),
    ],
    ['one trace, and no name twice', 60, (at) => range(500, at * 500 + 1).map((id) => span(1, id))],
    [
      'a trace that has a span in every request',
      200,
      (at) => [span(0, at + 1), span(at + 1, 1, { name: 'é😀'.repeat(9000) })],
    ],
    ['a log record to a request', 5000, (at) => [logRecord(at, 1, 'paid')]],
    ['a log record to a trace', 40, (at) => range(500, at * 500).map((trace) => logRecord(trace, 1, 'paid'))],
    [
      'usual logs',
      60,
      (at) => range(500, at * 500).map((n) => logRecord(Math.floor(n / 10), 1, `paid ${n}`, { attributes })),
    ],
  ])('%s', async (name, requests, itemsOf) => {
    const store = new LiveStore(16 * 2 ** 20);
    for (let at = 0; at < requests; at++) await (name.includes('log') ? addLogs : add)(store, itemsOf(at));
    const [counted, full] = [store.bytes, await bytesInUse()];
    store.clear();
    const taken = full - (await bytesInUse());
    expect(counted).toBeLessThanOrEqual(store.maxBytes);
    expect(taken).toBeLessThan(counted);
    expect(taken).toBeGreaterThan(counted * 0.6);
  });
});
