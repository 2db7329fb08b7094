// Faults in real OpenTelemetry services, read back from a real Jaeger.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from '@playwright/test';
import { inParallel } from '../../src/sources/inParallel';
import { test } from '../support/command';
import { startJaeger, type Jaeger } from './support/jaeger';
import { startShop, type Shop } from './support/shop';

const TRACES = 40;
const numbers = Array.from({ length: TRACES }, (_, at) => at);

let jaeger: Jaeger;
let shop: Shop;

const order = (number: number, fault?: string): Promise<string> => shop.visit(`/orders/${number}?item=tent`, fault);
const basket = (number: number): Promise<string> => shop.visit(`/baskets/${number}`);

test.beforeAll(async () => {
  test.setTimeout(180_000);
  jaeger = await startJaeger();
  shop = await startShop(jaeger.otlpUrl, 'OTLP', 2);
  // A cold start is a change too.
  await inParallel(numbers, basket);
  await inParallel(numbers, order);
});
test.afterAll(() => Promise.all([shop?.stop(), jaeger?.stop()]));

/** Each process exports on its own, so a trace is whole once it has its root, and a server for each client. */
async function wholeTrace(traceId: string): Promise<object> {
  let trace;
  const isWhole = async (): Promise<boolean> => {
    trace = (await (await fetch(`${jaeger.url}api/traces/${traceId}`)).json()).data?.[0];
    const count = (key, value) =>
      trace.spans.filter(({ tags }) => tags.some((tag) => tag.key === key && tag.value === value)).length;
    if (!trace?.spans.some(({ references }) => references.length === 0)) return false;
    return count('span.kind', 'server') === count('span.kind', 'client') + 1;
  };
  await expect.poll(isWhole, { timeout: 30_000 }).toBe(true);
  return trace;
}

type Traffic = (number: number) => Promise<string>;

/** The two sides take turns, so that whatever else loads the machine slows both alike. */
async function diagnose(spoor, before: Traffic, after: Traffic) {
  const pairs = await inParallel(numbers, async (number) =>
    number % 4 < 2
      ? [await before(number), await after(number)]
      : [await after(number), await before(number)].reverse(),
  );
  for (const [at, side] of ['before', 'after'].entries()) {
    spoor.folder.write(`${side}.json`, { data: await inParallel(pairs, (pair) => wholeTrace(pair[at])) });
  }
  const { status, stdout, stderr } = await spoor.run([
    'diagnose',
    '--before',
    'before.json',
    '--after',
    'after.json',
    '--json',
    '--check',
  ]);
  expect(stderr).toBe('');
  return { status, ...JSON.parse(stdout) };
}

test('errors that climb are put down to where they began', async ({ spoor }) => {
  const failing =
    (every: number): Traffic =>
    (number) =>
      shop.order(String(number), number % every ? 'tent' : 'unicorn');
  const { status, suspects } = await diagnose(spoor, failing(20), (number) =>
    number % 4 === 3 ? order(number) : failing(1)(number),
  );
  expect([status, suspects[0].service]).toEqual([2, 'warehouse']);
  expect(suspects[0].title).toBe('count shelves in warehouse fails in 75% of traces, up from 5%');
  expect(suspects[0].evidence[0].reason).toMatch(/unicorn|Unknown item/);
  expect(suspects[0].cost.failedShare).toEqual({ before: expect.closeTo(0.05), after: expect.closeTo(0.75) });
});

test('a new N+1 is put down to the caller', async ({ spoor }) => {
  const { status, suspects } = await diagnose(spoor, order, (number) => order(number, 'n+1'));
  expect([status, suspects[0].service]).toEqual([2, 'storefront']);
  expect(suspects[0].title).toBe(
    'GET /orders/{id} in storefront calls warehouse (GET /stock/{item}) 7 times, up from 1',
  );
  expect(suspects[0].cost.addedTime).toBeGreaterThan(30e6);
});

const slowInstance = { type: 'within', key: 'service.instance.id', value: 'warehouse-2' };

test('one slow instance of two is named', async ({ spoor }) => {
  const { status, suspects } = await diagnose(spoor, order, (number) => order(number, 'slow warehouse-2'));
  expect([status, suspects[0].service]).toEqual([2, 'warehouse']);
  expect(suspects[0].evidence[0]).toMatchObject({ operation: 'count shelves', concentration: slowInstance });
});

test('a change of traffic alone is no suspect', async ({ spoor }) => {
  const mostly =
    (usual: Traffic, rare: Traffic): Traffic =>
    (number) =>
      (number % 5 ? usual : rare)(number);
  const { status, verdict, notes } = await diagnose(spoor, mostly(order, basket), mostly(basket, order));
  expect([status, verdict]).toEqual([0, 'nothing-changed']);
  expect(notes).toEqual([expect.stringContaining('The mix of requests differs')]);
});

test('the command and MCP fetch both sides of a moment from the store', async ({ spoor }) => {
  const start = Date.now();
  const earlier = await inParallel(numbers, order);
  // The services' clocks and ours may differ by some milliseconds.
  await sleep(200);
  const at = new Date();
  await sleep(200);
  const later = await inParallel(numbers, (number) => order(number, 'slow warehouse-2'));
  await inParallel([...earlier, ...later], wholeTrace);

  // These sides ran one after the other, so the machine's load may be a suspect as well.
  const { stdout } = await spoor.run(['diagnose', '--jaeger', jaeger.url, '--at', at.toISOString(), '--json']);
  const { traces, suspects } = JSON.parse(stdout);
  expect(traces.after).toBe(TRACES);
  expect(suspects.find(({ service }) => service === 'warehouse').evidence).toContainEqual(
    expect.objectContaining({ operation: 'count shelves', concentration: expect.objectContaining(slowInstance) }),
  );

  const { call } = await spoor.mcp('stdio', ['--jaeger', jaeger.url]);
  const reply = await call('diagnose_change', { at: at.toISOString(), start_time: new Date(start - 50).toISOString() });
  expect(reply).toMatchObject({ verdict: 'changed', worse: true, traces_before: TRACES, traces_after: TRACES });
  const { example_after } = reply.suspects.find(({ service }) => service === 'warehouse');
  expect(later).toContain(example_after.trace_id);
});
