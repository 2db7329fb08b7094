import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import * as faults from '../../../e2e/mocks/faults';
import { classicError, GENERATIONS } from '../../../e2e/mocks/generations';
import { jaegerHandlers } from '../../../e2e/mocks/handlers';
import { AWKWARD_VALUES, CART, PAY, SHOP } from '../../../e2e/support/searchTraces';
import { sameTrace } from '../../trace/ids';
import { EPOCH_US } from '../../trace/testing/drawTrace';
import { openSource } from '../openSource';

const server = setupServer();
let requests = [];
server.events.on('request:start', ({ request }) => requests.push(new URL(request.url)));
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());

const routes = () => requests.map(({ pathname }) => pathname.replace('/jaeger/api/', ''));

async function play(generation, ...handlers) {
  server.resetHandlers(...handlers, ...(await jaegerHandlers({ traces: SHOP, generation })));
  requests = [];
  return openSource({ kind: 'jaeger', url: 'http://127.0.0.1/jaeger/' });
}

const WEB = { service: 'web', start: EPOCH_US - 1e6, end: EPOCH_US + 60e6, limit: 20 };
const names = ({ items }) => items.map(({ summary }) => summary.rootOperation).sort();

describe.each(GENERATIONS)('on %s', (generation) => {
  test('lists, searches and detects the generation once', async () => {
    const client = await play(generation);
    const [services, operations, found] = await Promise.all([
      client.services(),
      client.operations('cart/v2'),
      client.search(WEB),
    ]);
    expect(services.items).toEqual(['cart/v2', 'pay', 'web']);
    expect(operations.items.map(({ name }) => name)).toEqual(['load']);
    expect(names(found)).toEqual(['GET /cart', 'GET /health', 'POST /pay']);
    await client.search(WEB);
    expect(requests.filter(({ pathname, search }) => pathname.endsWith('summaries') && !search)).toHaveLength(1);
    expect(requests).toHaveLength(5);
  });

  test('gives one shape of summary', async () => {
    const { items: hits } = await (await play(generation)).search({ ...WEB, operation: 'POST /pay' });
    const [{ summary, trace }] = hits;
    expect({ ...summary, services: summary.services.toSorted((a, b) => a.name.localeCompare(b.name)) }).toEqual({
      traceId: PAY,
      rootService: 'web',
      rootOperation: 'POST /pay',
      start: EPOCH_US + 10e6,
      duration: 2e9,
      spans: 3,
      errors: 1,
      orphans: 0,
      services: [
        { name: 'pay', spans: 2, errors: 1 },
        { name: 'web', spans: 1, errors: 0 },
      ],
    });
    expect(trace?.table.count).toBe(['v2.20', 'newest'].includes(generation) ? undefined : 3);
  });

  test('applies every filter', async () => {
    const client = await play(generation);
    for (const [key, value] of Object.entries(AWKWARD_VALUES)) {
      expect(names(await client.search({ ...WEB, tags: { [key]: value } }))).toEqual(['GET /cart']);
      expect(names(await client.search({ ...WEB, tags: { [key]: `${value}x` } }))).toEqual([]);
    }
    expect(names(await client.search({ ...WEB, minDuration: '1 ms', maxDuration: '1s' }))).toEqual(['GET /cart']);
    expect(names(await client.search({ ...WEB, limit: 1 }))).toHaveLength(1);
  });

  test('loads a trace with one request, and tells a missing trace from a missing route', async () => {
    const client = await play(generation);
    expect((await client.trace(CART)).trace.table.count).toBe(3);
    expect(await client.trace('dead')).toBeUndefined();
    expect(routes()).toEqual([`traces/${CART}`, 'traces/dead']);
  });

  test('gives dependencies', async () => {
    const edges = await (await play(generation)).dependencies({ start: EPOCH_US - 1e6, end: EPOCH_US });
    expect(edges.items).toContainEqual({ parent: 'web', child: 'cart/v2', callCount: 2 });
  });

  test('takes null and missing lists as empty', async () => {
    const client = await play(generation, ...['services', 'operations', 'search'].map(faults.nullLists));
    expect(
      [await client.services(), await client.operations('web'), await client.search(WEB)].map(({ items }) => items),
    ).toEqual([[], [], []]);
  });

  test.each([
    ['unauthorized', faults.unauthorized, /missing tenant header/],
    ['server', faults.serverError, /storage is unavailable/],
    ['unreachable', faults.badGateway, /HTTP 502/],
    ['unreachable', faults.connectionDropped, /Could not reach/],
    ['html', faults.loginPage, /sign in/],
    ['no-route', faults.noSuchRoute, /no Jaeger API/],
    ['cut-short', faults.cutOff, /cut off/],
    ['cut-short', (route) => faults.cutOff(route, 'clean'), /cut off/],
  ])('fails as %s, without a loop (%#)', async (reason, fault, message) => {
    const client = await play(generation, ...['services', 'search', 'trace'].map((route) => fault(route)));
    for (const call of [() => client.services(), () => client.search(WEB), () => client.trace(CART)]) {
      requests = [];
      await expect(call()).rejects.toMatchObject({ reason, message: expect.stringMatching(message) });
      expect(requests.length).toBeLessThanOrEqual(2);
    }
  });
});

describe('detection', () => {
  test.each([faults.serverError(), faults.connectionDropped(), faults.loginPage()])(
    'is not fixed by a fault (%#)',
    async (fault) => {
      const client = await play('newest', fault);
      await expect(client.search(WEB)).rejects.toThrow();
      await play('newest');
      expect(names(await client.search(WEB))).toHaveLength(3);
    },
  );

  test.each([
    ['v1.75', 'newest'],
    ['newest', 'v1.57'],
  ])('follows a server that goes from %s to %s, and keeps the tag filter', async (before, after) => {
    const client = await play(before);
    await client.search(WEB);
    await play(after);
    expect(names(await client.search({ ...WEB, tags: { status: '502' } }))).toEqual(['POST /pay']);
  });

  test('starts over once a probe that hangs is given up', async () => {
    const slow = faults.slowReply('all');
    const client = await play('newest', slow.handler);
    const controller = new AbortController();
    const first = client.search(WEB, { signal: controller.signal });
    await slow.arrived;
    controller.abort();
    await expect(first).rejects.toMatchObject({ name: 'AbortError' });
    expect(names(await client.search(WEB))).toHaveLength(3);
    slow.release();
  });
});

describe('partial errors', () => {
  test('are notices beside what came', async () => {
    const client = await play('v1.75', faults.partialErrors('search', SHOP), faults.partialErrors('trace', SHOP));
    const notices = [expect.stringContaining('shard 3 timed out')];
    expect(await client.search(WEB)).toMatchObject({ items: { length: 3 }, notices });
    expect(await client.trace(PAY)).toMatchObject({ trace: { table: { traceId: PAY } }, notices });
  });

  test('do not pass for an empty result', async () => {
    const client = await play(
      'v1.75',
      ...['search', 'trace', 'services'].map((route) => faults.partialErrors(route, [])),
    );
    for (const call of [client.search(WEB), client.trace(CART), client.services()].map((one) => one.catch((e) => e))) {
      expect(await call).toMatchObject({ reason: 'server', message: expect.stringContaining('shard 3') });
    }
  });
});

describe('one trace', () => {
  test.each([faults.noSuchRoute, faults.loginPage])(
    'comes from v3 where the classic route is missing',
    async (fault) => {
      const client = await play('newest', fault('classicTrace'));
      const { trace } = await client.trace(CART, { start: EPOCH_US });
      expect(sameTrace(trace.table.traceId, CART)).toBe(true);
      expect(requests.map(({ search }) => decodeURIComponent(search))).toEqual([
        `?start=${EPOCH_US}`,
        '?start_time=2026-09-21T14:13:20Z',
      ]);
    },
  );

  test('reports progress, and stops with whatever the callback throws', async () => {
    const body = JSON.stringify({ data: SHOP });
    const size = Buffer.byteLength(body);
    const reply = () => HttpResponse.text(body, { headers: { 'content-length': String(size) } });
    const client = await play('v1.75', http.get(faults.ROUTES.trace, reply));
    const onChunk = vi.fn();
    await client.trace(CART, { pace: onChunk });
    expect(onChunk).toHaveBeenLastCalledWith(size, size);
    const stop = new Error('stop');
    await expect(client.trace(CART, { pace: () => Promise.reject(stop) })).rejects.toBe(stop);
  });

  test('is malformed if the JSON holds no traces', async () => {
    const client = await play(
      'v1.75',
      http.get(faults.ROUTES.trace, () => HttpResponse.json({ hello: 1 })),
    );
    await expect(client.trace(CART)).rejects.toMatchObject({ reason: 'malformed' });
  });

  test('is archived by a POST, whose refusal keeps its words', async () => {
    const answer = ({ request }) =>
      request.url.endsWith(CART) ? HttpResponse.json({ data: [] }) : classicError(500, 'archive storage is off');
    const client = await play('v1.75', http.post(faults.ROUTES.archive, answer));
    await client.archive(CART);
    await expect(client.archive(PAY)).rejects.toThrow(/archive storage is off/);
  });
});
