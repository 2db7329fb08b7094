import { http } from 'msw';
import { drawJaegerTrace, spanIdOfLine } from '../src/trace/testing/drawTrace';
import * as faults from './mocks/faults';
import { classicError } from './mocks/generations';
import { expectAccessibleInBothThemes } from './support/axe';
import { expect, test } from './support/fixtures';
import { choose, resultLinks, searchesOf } from './support/searchPage';
import { manyTraces } from './support/searchTraces';
import { expectNodes, expectParams, expectRows, graphNodes, paramsOf } from './support/servicePages';
import { expectSpans, pick, traceRows } from './support/traceFiles';

const [QUICK, FAILED, NIGHTLY] = ['a1', 'b2', 'c3'].map((pair) => pair.repeat(16));

const browse = (traceId, select) =>
  drawJaegerTrace(
    `
    edge: in 0-9000
      web: home 100-8000
        cart: load 1000-7000
          db: select ${select}
        ads: pick 7000-7500`,
    { traceId },
  );

const traces = [
  browse(QUICK, '2000-5000'),
  browse(FAILED, '2000-3000 error=true'),
  drawJaegerTrace('job: nightly 0-900\n  cart: clear 100-800\n    db: delete 200-700', { traceId: NIGHTLY }),
];
const THROUGH_CART = ['cart', 'db', 'db', 'edge', 'job', 'web'];

const node = (page, text) => graphNodes(page).filter({ hasText: text });
const fetched = (app) => app.apiCalls.filter((call) => call.startsWith('GET traces/'));

for (const generation of ['v1.75', 'newest']) {
  test(`on ${generation}, the options change the paths and fetch nothing twice`, async ({ app, page }) => {
    await app.start({ traces, generation });
    await app.goto('/deep-dependencies');
    await choose(page, 'Service', 'cart');
    await expectNodes(page, THROUGH_CART);
    await expect(page.getByText('3 of 3 traces pass through cart.')).toBeVisible();
    await page.getByLabel('Show operations').click();
    await expectNodes(page, ['cart', 'db', 'edge', 'job', 'web']);
    await choose(page, 'Hops up', '1');
    await choose(page, 'Hops down', '0');
    await expectNodes(page, ['cart', 'job', 'web']);
    await expect(page.getByText('There are callers further up.')).toBeVisible();
    expect(searchesOf(app)).toHaveLength(1);
    expect(fetched(app)).toHaveLength(generation === 'newest' ? 3 : 0);
    await page.reload();
    await expectNodes(page, ['cart', 'job', 'web']);
    expect(searchesOf(app)[1]).toEqual(searchesOf(app)[0]);
  });
}

test('a node leads to its traces, and can be hidden or become the focus', async ({ app, page }) => {
  await app.start({ traces });
  await app.goto('/deep-dependencies?service=cart&uiFind=select');
  await expect(page.locator('[data-found=true]')).toHaveCount(1);
  await node(page, 'select').click();
  const rows = ['b2b2b2bedge: in | 1ms', 'a1a1a1aedge: in | 3ms'];
  await expectRows(page, 'Traces', rows);
  await expect(page.getByRole('complementary').getByRole('definition')).toHaveText(['2 (67%)', '2', '1 (50%)', '2ms']);
  await expectAccessibleInBothThemes(page);

  await page.getByRole('grid', { name: 'Traces' }).press('Enter');
  await expectSpans(page, 5);
  expect(page.url()).toContain(`trace/${FAILED}?uiFind=${spanIdOfLine(4)}`);
  await page.goBack();
  await expectRows(page, 'Traces', rows);
  await page.getByRole('link', { name: 'List traces' }).click();
  await expect(resultLinks(page)).toHaveCount(2);
  await page.goBack();

  await page.getByRole('button', { name: 'Focus', exact: true }).click();
  await expectParams(page, { service: 'db', operation: 'select' });
  await expectNodes(page, ['cart', 'db', 'edge', 'web']);
  await node(page, 'home').click();
  await page.getByRole('button', { name: 'Hide', exact: true }).click();
  await expectNodes(page, ['cart', 'db']);
  await page.getByRole('button', { name: 'Hidden: web' }).click();
  await expectNodes(page, ['cart', 'db', 'edge', 'web']);
});

test('view=ddg shows the results that are left as paths', async ({ app, page }) => {
  await app.start({ traces });
  await app.goto('/search?service=cart&view=ddg');
  await expectNodes(page, THROUGH_CART);
  await expectAccessibleInBothThemes(page);
  await choose(page, 'Through', 'web');
  await expectNodes(page, ['ads', 'cart', 'db', 'edge', 'web']);
  await page.getByLabel('Filter by name').fill('nightly');
  await expect(page.getByText('None of these traces passes through web')).toBeVisible();
  await choose(page, 'Through', 'job');
  await expectNodes(page, ['cart', 'db', 'job']);
  expect(searchesOf(app)).toHaveLength(1);
  await page.getByRole('button', { name: 'Paths' }).click();
  await expect(resultLinks(page)).toHaveCount(1);
  expect(paramsOf(page).view).toBeUndefined();
});

test('opened files have paths without a backend', async ({ app, page }) => {
  await app.start({ handlers: [faults.noSuchRoute()] });
  await app.goto('/search');
  await pick(page, { 'shop.json': JSON.stringify({ data: traces }) });
  await expect(traceRows(page)).toHaveCount(3);
  await page.getByRole('button', { name: 'Paths' }).click();
  await expectNodes(page, ['ads', 'cart', 'db', 'edge', 'web']);
  await app.goto('/deep-dependencies?service=cart&operation=clear');
  await expectNodes(page, ['cart', 'db', 'job']);
});

test('traces come a few at a time, with progress, and a canceled run goes on where it was', async ({ app, page }) => {
  let [asked, isHolding] = [0, true];
  const hold = http.get(faults.ROUTES.trace, async () => {
    const place = ++asked;
    // Long enough for a report of progress.
    if (place === 10) await new Promise((resolve) => setTimeout(resolve, 300));
    if (place > 10 && isHolding) await new Promise(() => undefined);
  });
  await app.start({ traces: manyTraces(30), generation: 'newest', handlers: [hold] });
  await app.goto('/deep-dependencies?service=web');
  await expect(page.getByRole('status')).toContainText(/Reading the traces\d+ of 30/);
  await expect.poll(() => asked).toBe(16);
  await page.getByRole('button', { name: 'Cancel' }).click();
  isHolding = false;
  await page.getByRole('button', { name: 'Start again' }).click();
  await expect(page.getByText('30 of 30 traces pass through web.')).toBeVisible();
  expect(asked).toBe(36);
});

test('a trace that cannot be had is named, and the others are drawn', async ({ app, page }) => {
  const failOnce = http.get(new RegExp(NIGHTLY), () => classicError(500, 'shard is down'), { once: true });
  await app.start({ traces, generation: 'newest', handlers: [failOnce] });
  await app.goto('/deep-dependencies?service=cart');
  await expect(page.getByRole('alert')).toContainText(`1 trace could not be loaded (${NIGHTLY})`);
  await expectNodes(page, ['cart', 'db', 'edge', 'web']);
  await page.getByRole('button', { name: 'Try those again' }).click();
  await expectNodes(page, THROUGH_CART);
});

for (const [route, query, title] of [
  ['services', '', 'The services could not be listed'],
  ['search', '?service=cart', 'The search failed'],
  ['trace', '?service=cart', 'The traces could not be read'],
]) {
  test(`a failure says "${title}"`, async ({ app, page }) => {
    await app.start({ traces, generation: 'newest', handlers: [faults.serverError(route)] });
    await app.goto(`/deep-dependencies${query}`);
    await expect(page.getByRole('alert')).toContainText(new RegExp(`${title}.*storage is unavailable`));
  });
}

test('a service without traces says what to try', async ({ app, page }) => {
  await app.start({ traces });
  await app.goto('/deep-dependencies?service=gone&density=x&up=-1&limit=all&start=9&end=1');
  await expect(page.getByText('No traces pass through gone')).toBeVisible();
  expect(searchesOf(app)).toMatchObject([{ limit: '1500' }]);
});

test('files that cannot be listed are not taken for none', async ({ app, page }) => {
  await app.start({ handlers: [http.get(/\/static\/fileJobs-/, () => classicError(500, 'gone'))] });
  await app.goto('/deep-dependencies?source=files');
  await expect(page.getByRole('alert')).toContainText('The opened files could not be listed');
});
