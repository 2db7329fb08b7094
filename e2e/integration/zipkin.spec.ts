// The OpenTelemetry SDK's Zipkin exporter, a real Zipkin, and Spoor behind nginx, as `serve` and as `mcp`.
import { mergeTests } from '@playwright/test';
import { test as withCommand } from '../support/command';
import { expect, test as withApp } from '../support/fixtures';
import { choose, findTraces, resultLinks } from '../support/searchPage';
import { expectSpans } from '../support/traceFiles';
import { startNginx } from './support/nginx';
import { startShop } from './support/shop';
import { startZipkin } from './support/zipkin';

const test = mergeTests(withApp, withCommand);

const SPANS_OF_AN_ORDER = 6;
const NOTE = 'ring "twice" and wait: a=b+c #3 привет';

let zipkin, shop, nginx, plainId, failedId;

test.beforeAll(async () => {
  zipkin = await startZipkin();
  shop = await startShop(`${zipkin.url}api/v2/spans`, 'ZIPKIN');
  const edits = { '# limit_except GET': 'limit_except GET' };
  nginx = await startNginx({ jaegerPort: zipkin.port, uiConfig: { store: { type: 'zipkin' } }, edits });
  plainId = await shop.order('1001', 'teapot', 'ring "twice"');
  failedId = await shop.order('1002', 'unicorn', NOTE);
  const spanCount = async (id) => {
    const reply = await fetch(`${zipkin.url}api/v2/trace/${id}`);
    return reply.ok && (await reply.json()).length;
  };
  for (const id of [plainId, failedId]) await expect.poll(() => spanCount(id)).toBe(SPANS_OF_AN_ORDER);
});

test.afterAll(() => Promise.all([nginx?.stop(), shop?.stop(), zipkin?.stop()]));

for (const [name, start] of Object.entries({
  'behind nginx': async () => `${nginx.url}jaeger/`,
  'under spoor serve': async (spoor) => `${(await spoor.serve('--zipkin', zipkin.url)).url}/`,
})) {
  test(`search, open and map the services, ${name}`, async ({ app, page, spoor }) => {
    const url = await start(spoor);
    app.origins.add(new URL(url).origin);
    await page.goto(url);
    await expect(page.getByRole('navigation', { name: 'Pages' }).getByRole('link')).toHaveText([
      'Search',
      'Diagnose',
      'Compare',
      'Services',
    ]);
    await choose(page, 'Service', 'storefront');
    await choose(page, 'Span name', 'get /orders/:id');
    await findTraces(page);
    await expect(resultLinks(page)).toHaveCount(2);
    await page.getByLabel('Attributes').fill(`order.note=${JSON.stringify(NOTE)}`);
    await findTraces(page);
    await expect(resultLinks(page)).toHaveText(['storefront: get /orders/:id']);
    await resultLinks(page).click();
    await expect(page).toHaveURL(RegExp(`^${url}trace/${failedId}`));
    await page.reload();
    await expectSpans(page, SPANS_OF_AN_ORDER);
    await expect(page.getByRole('treegrid')).toContainText('count shelves');
    await expect(page.getByRole('button', { name: 'Archive' })).toHaveCount(0);

    await page.getByRole('link', { name: 'Services' }).click();
    await expect(page.getByRole('row', { name: /warehouse/ })).toContainText('2');
    await page.goto(`${url}trace/feed`);
    await expect(page.getByRole('alert')).toContainText('Trace feed was not found');
  });
}

test('the edit that the nginx example offers keeps writers away from Zipkin', async () => {
  expect((await fetch(`${nginx.url}api/v2/spans`, { method: 'POST', body: '[]' })).status).toBe(403);
});

test('MCP applies every filter', async ({ spoor }) => {
  const { call, refusal } = await spoor.mcp('stdio', ['--zipkin', zipkin.url]);
  const search = async (input) => (await call('search_traces', input)).traces.map(({ trace_id }) => trace_id);
  expect((await call('get_services')).services).toEqual(['storefront', 'warehouse']);
  expect((await call('get_span_names', { service_name: 'warehouse' })).span_names).toContainEqual({
    name: 'count shelves',
  });
  for (const [input, ids] of [
    [{}, [failedId, plainId]],
    [{ search_depth: 1 }, [failedId]],
    [{ service_name: 'storefront', with_errors: true }, [failedId]],
    [{ service_name: 'warehouse', attributes: { error: true } }, [failedId]],
    [{ attributes: { 'stock.item': 'teapot' } }, [plainId]],
    [{ attributes: { 'stock.item': 'tea' } }, []],
    [{ attributes: { 'order.note': 'ring "twice"' } }, [plainId]],
    [{ service_name: 'warehouse', attributes: { 'span.kind': 'server' } }, [failedId, plainId]],
    [{ service_name: 'warehouse', attributes: { 'span.kind': 'client' } }, []],
    [{ span_name: 'count shelves', duration_min: '5ms' }, [failedId, plainId]],
    [{ span_name: 'count shelves', duration_max: '5ms' }, []],
    [{ duration_min: '1h' }, []],
    [{ start_time_max: '-1h' }, []],
  ]) {
    expect(await search(input), JSON.stringify(input)).toEqual(ids);
  }
  expect((await call('get_service_dependencies')).dependencies).toEqual([
    { caller: 'storefront', callee: 'warehouse', call_count: 2 },
  ]);
  expect(await refusal('get_trace_topology', { trace_id: 'feed' })).toContain('not found in the Zipkin at');
  expect(await refusal('get_trace_topology', { trace_id: 'my trace' })).toContain('hex digits');
});

test('a Zipkin that is named as another store is told from an empty one', async ({ spoor }) => {
  for (const store of ['Jaeger', 'Tempo']) {
    const { refusal } = await spoor.mcp('stdio', [`--${store.toLowerCase()}`, zipkin.url]);
    expect(await refusal('get_services')).toContain(`There is no ${store} API`);
    expect(await refusal('get_trace_topology', { trace_id: plainId })).toContain(`There is no ${store} API`);
  }
});
