import { http, HttpResponse } from 'msw';
import { expect, test } from 'vitest';
import * as faults from '../../../e2e/mocks/faults';
import { jaegerHandlers } from '../../../e2e/mocks/handlers';
import { AWKWARD_VALUES, CART, PAY, SHOP } from '../../../e2e/support/searchTraces';
import { exportJaeger } from '../../formats/jaeger/exportJaeger';
import { exportOtlp } from '../../formats/otlp/exportOtlp';
import { sameTrace } from '../../trace/ids';
import { EPOCH_US, openTraces } from '../../trace/testing/drawTrace';
import { mockStore, rootsOf } from '../testing/mockStore';

const { play, lastQuery, requests, routes } = mockStore('tempo');

const playShop = async (...handlers) =>
  play(handlers, await jaegerHandlers({ traces: SHOP, store: 'tempo', partialIds: [PAY] }));
const answering = (route, reply, status) =>
  playShop(
    http.get(`*/api/${route}`, () => (status ? HttpResponse.text(reply, { status }) : HttpResponse.json(reply))),
  );

const WEB = { service: 'web', start: EPOCH_US - 1_500_000, end: EPOCH_US + 60e6, limit: 20 };

test('lists services and span names', async () => {
  const source = await playShop();
  expect((await source.services()).items).toEqual(['cart/v2', 'pay', 'web']);
  expect((await source.operations('cart/v2')).items).toEqual([{ name: 'load' }]);
  expect(lastQuery().end - lastQuery().start).toBe(2 * 86_400 + 1);
});

test('asks for the newest, in seconds, and sums up each hit', async () => {
  const { items, notices } = await (await playShop()).search({ ...WEB, operation: 'POST /pay' });
  expect(lastQuery()).toEqual({
    q: '{ resource.service.name = "web" && name = "POST /pay" } with (most_recent=true)',
    ...{ limit: '20', spss: '1', start: String(EPOCH_US / 1e6 - 2), end: String(EPOCH_US / 1e6 + 61) },
  });
  expect(notices).toEqual([]);
  expect(items).toMatchObject([{ summary: { start: EPOCH_US + 10e6, duration: 2e9, spans: 3, errors: 1 } }]);
  expect(sameTrace(items[0].summary.traceId, PAY)).toBe(true);
});

test('finds awkward values', async () => {
  const source = await playShop();
  for (const [key, value] of Object.entries(AWKWARD_VALUES)) {
    expect(rootsOf(await source.search({ ...WEB, tags: { [key]: value } }))).toEqual(['GET /cart']);
    expect(rootsOf(await source.search({ ...WEB, tags: { [key]: `${value}x` } }))).toEqual([]);
  }
});

test('loads a trace whose hit has no counts or no root, and says if it cannot', async () => {
  const traces = [CART, 'dead'].map((traceID) => ({ traceID, rootServiceName: '<root span not yet received>' }));
  const { items, notices } = await (await answering('search', { traces })).search(WEB);
  expect(items.map(({ summary }) => [summary.rootService, summary.spans])).toEqual([
    ['web', 3],
    ['', 0],
  ]);
  expect(notices).toEqual([expect.stringContaining('could not be loaded')]);
});

test('sends typed TraceQL as it is, and says that its results need not be the newest', async () => {
  const source = await playShop();
  const found = await source.search({ ...WEB, traceQl: '{ status = error }', limit: 1 });
  expect([lastQuery().q, rootsOf(found)]).toEqual(['{ status = error }', ['POST /pay']]);
  expect(found.notices).toEqual([expect.stringContaining('most_recent=true')]);
  await expect(source.search({ ...WEB, traceQl: '{ oops' })).rejects.toThrow(/Tempo refused.*parse error/);
});

test('does without the hint where Tempo refuses it', async () => {
  const refuseHint = ({ request }) =>
    request.url.includes('most_recent') ? HttpResponse.text('parse error', { status: 400 }) : undefined;
  const found = await (await playShop(http.get('*/api/search', refuseHint))).search({ ...WEB, limit: 2 });
  expect(found).toMatchObject({ items: { length: 2 }, notices: [expect.stringContaining('need not be the newest')] });
});

test('a search that Tempo did not finish says so, also with nothing found', async () => {
  const source = await answering('search', { metrics: { completedJobs: 3, totalJobs: 40 } });
  expect(await source.search(WEB)).toEqual({ items: [], notices: [expect.stringContaining('only 3 of its 40')] });
});

test('opens a trace without the period that would cut it, and takes an empty one as unknown', async () => {
  const source = await playShop();
  expect(await source.trace(CART, WEB)).toMatchObject({ trace: { table: { count: 3, warnings: [] } }, notices: [] });
  expect(await source.trace('dead')).toBeUndefined();
  expect([routes(), requests[0].search]).toEqual([[`v2/traces/${CART}`, 'v2/traces/dead'], '']);
});

test('a partial trace says so, and so does each download of it', async () => {
  const { trace } = await (await playShop()).trace(PAY);
  const warnings = ['Tempo sent only a part of this trace. It said: Trace exceeds maximum size'];
  expect(trace.table.warnings).toEqual(warnings);
  for (const write of [exportJaeger, exportOtlp]) {
    expect((await openTraces([...write([trace])].join('')))[0].table.warnings).toEqual(warnings);
  }
});

test('a saved reply marks the partial trace alone', async () => {
  await playShop();
  const saved = (id) => fetch(`http://127.0.0.1/api/v2/traces/${id}`).then((reply) => reply.text());
  const traces = await openTraces(`${await saved(CART)}\n${await saved(PAY)}`);
  expect(traces.map(({ table }) => table.warnings.length)).toEqual([0, 1]);
});

test('a trace of which all was left out does not pass for unknown', async () => {
  const source = await answering('v2/traces/:id', { trace: {}, status: 'PARTIAL', message: 'too large' });
  await expect(source.trace(CART)).rejects.toThrow('too large');
});

test('an older Tempo is asked by its first route', async () => {
  const older = async ({ params: { id } }) => {
    if (id === 'b16') return HttpResponse.text('trace exceeds max size', { status: 422 });
    const span = { traceId: 'AAAAAAAAAAAAAAAAAAAAoQ==', spanId: 'AAAAAAAAAAE=', name: 'GET', startTimeUnixNano: '5' };
    return id === 'a1' ? HttpResponse.json({ batches: [{ scopeSpans: [{ spans: [span] }] }] }) : undefined;
  };
  const noV2 = http.get('*/api/v2/traces/:id', () => HttpResponse.text('404 page not found', { status: 404 }));
  const source = await playShop(noV2, http.get('*/api/traces/:id', older));
  expect((await source.trace('a1')).trace.table.count).toBe(1);
  expect(await source.trace('dead')).toBeUndefined();
  await expect(source.trace('b16')).rejects.toThrow('exceeds max size');
  await expect((await play(faults.noSuchRoute())).trace('a1')).rejects.toThrow('no Tempo API');
});

test('lacks dependencies, without asking', async () => {
  await expect((await playShop()).dependencies({})).rejects.toMatchObject({ reason: 'lacking' });
  expect(routes()).toEqual([]);
});
