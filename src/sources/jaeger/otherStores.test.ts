import { http, HttpResponse } from 'msw';
import { describe, expect, test } from 'vitest';
import * as faults from '../../../e2e/mocks/faults';
import { jaegerHandlers } from '../../../e2e/mocks/handlers';
import { CART, PAY, SHOP } from '../../../e2e/support/searchTraces';
import { EPOCH_US } from '../../trace/testing/drawTrace';
import { mockStore, rootsOf } from '../testing/mockStore';

const { play, routes } = mockStore('jaeger');
const playShop = async (options, ...handlers) => play(handlers, await jaegerHandlers({ traces: SHOP, ...options }));

const WEB = { service: 'web', start: EPOCH_US - 1e6, end: EPOCH_US + 60e6, limit: 20 };

describe.each(['victoria', 'quickwit'])('on %s', (store) => {
  test('lists, searches and opens', async () => {
    const source = await playShop({ store });
    expect((await source.services()).items).toEqual(['cart/v2', 'pay', 'web']);
    expect((await source.operations('cart/v2')).items).toEqual([{ name: 'load' }]);
    expect(rootsOf(await source.search({ ...WEB, tags: { status: '502' } }))).toEqual(['POST /pay']);
    expect((await source.trace(CART)).trace.table.count).toBe(3);
    expect(await source.trace('dead')).toBeUndefined();
  });

  test('asks only the routes that are there, once it knows them', async () => {
    const source = await playShop({ store });
    const askAll = async () => [await source.services(), await source.operations('web'), await source.search(WEB)];
    await askAll();
    await playShop({ store });
    await askAll();
    expect(routes()).toEqual(['services', 'services/web/operations', 'traces']);
  });

  test('lacks an archive and metrics, which is no fault', async () => {
    const source = await playShop({ store });
    await expect(source.archive(CART)).rejects.toMatchObject({ reason: 'lacking' });
    await expect(source.metric('calls', { service: 'web' })).rejects.toMatchObject({ reason: 'lacking' });
  });

  test('searches all services, each trace once and the newest first', async () => {
    const source = await playShop({ store });
    expect(rootsOf(await source.search({ ...WEB, service: '' }))).toEqual(['GET /cart', 'GET /health', 'POST /pay']);
    expect(rootsOf(await source.search({ ...WEB, service: '', limit: 2 }))).toEqual(['GET /health', 'POST /pay']);
  });
});

test('a missing dependencies route is a missing feature only where the rest is there', async () => {
  const failureOn = async (...setUp) => (await playShop(...setUp)).dependencies({}).catch(({ reason }) => reason);
  expect(await failureOn({ store: 'quickwit' })).toBe('lacking');
  expect(await failureOn({}, faults.noSuchRoute('dependencies'))).toBe('lacking');
  expect(await failureOn({}, faults.noSuchRoute())).toBe('no-route');
  expect(await failureOn({}, faults.serverError('dependencies'))).toBe('server');
  expect((await failureOn({ store: 'victoria' })).items).toHaveLength(2);
});

test('a store with some v3 routes is asked route by route', async () => {
  const v3 = http.get('*/api/v3/services', () => HttpResponse.json({ services: ['new'] }));
  const source = await playShop({ store: 'victoria' }, v3);
  expect((await source.services()).items).toEqual(['new']);
  expect((await source.operations('cart/v2')).items).toEqual([{ name: 'load' }]);
  expect(rootsOf(await source.search(WEB))).toHaveLength(3);
});

test('a refusal in plain words reaches the user, and a missing search route is not an empty result', async () => {
  const answering = (reply) => playShop({ store: 'victoria' }, http.get('*/api/traces', reply));
  const strict = await answering(() => HttpResponse.text('limit is too high', { status: 400 }));
  await expect(strict.search(WEB)).rejects.toMatchObject({
    reason: 'bad-request',
    message: expect.stringContaining('limit is too high'),
  });
  const lost = await answering(() => HttpResponse.json({ message: 'Route not found' }, { status: 404 }));
  await expect(lost.search(WEB)).rejects.toMatchObject({ reason: 'no-route' });
});

test('a reply that holds another trace says so, and another spelling of the ID does not', async () => {
  const data = SHOP.filter(({ traceID }) => traceID === PAY);
  const source = await play(http.get(faults.ROUTES.trace, () => HttpResponse.json({ data })));
  expect((await source.trace(CART)).notices).toEqual([expect.stringMatching(`asked for trace ${CART}.*trace ${PAY}`)]);
  expect((await source.trace(PAY.toUpperCase())).notices).toEqual([]);
});

test('TraceQL is refused, since a Jaeger would ignore it', async () => {
  await expect((await playShop({})).search({ ...WEB, traceQl: '{}' })).rejects.toMatchObject({ reason: 'lacking' });
  expect(routes()).toEqual([]);
});
