import { http, HttpResponse } from 'msw';
import { hasCorpus, readCorpus } from '../src/formats/testing/corpus';
import * as faults from './mocks/faults';
import { expectAccessibleInBothThemes } from './support/axe';
import { expect, test } from './support/fixtures';
import { choose, resultLinks } from './support/searchPage';
import { manyTraces, SHOP } from './support/searchTraces';
import { expectNodes, expectParams, expectRows, graphNodes, queriesTo } from './support/servicePages';
import { pick, traceRows } from './support/traceFiles';

const answering = (data) => ({ handlers: [http.get(faults.ROUTES.dependencies, () => HttpResponse.json({ data }))] });

/** With a cycle, a self-call, and a name that is markup. */
const SYSTEM = answering(
  [
    ['edge', 'web', 9000],
    ['web', 'cart', 1200],
    ['web', '<b>ads</b>', 70],
    ['cart', 'db', 250_000],
    ['cart', 'web', 3],
    ['cart', 'cart', 8],
    ['job', 'db', 5],
  ].map(([parent, child, callCount]) => ({ parent, child, callCount })),
);
const ALL = ['<b>ads</b>', 'cart', 'db', 'edge', 'job', 'web'];

const node = (page, name) => graphNodes(page).filter({ hasText: name });

test('draws cycles and self-calls with their counts, and lists callers and callees', async ({ app, page }) => {
  await app.start({ ...SYSTEM, prefix: '/jaeger' });
  await app.goto('/search');
  await expect(page.getByRole('button', { name: 'Find traces' })).toBeVisible();
  const pageCode = () => app.requests.filter(({ url }) => /(Dependencies|Paths|Monitor)Page.*js/.test(url.pathname));
  expect(pageCode()).toHaveLength(0);
  await page.getByRole('link', { name: 'Services' }).click();
  await expectNodes(page, ALL);
  expect(pageCode()).toHaveLength(1);
  await expect(page.locator('.edge-label')).toHaveText(['250K', '9,000', '1,200', '70', '8', '5', '3']);
  await node(page, 'cart').click();
  await expectRows(page, 'Callers', ['web | 1,200', 'cartitself | 8']);
  await expectRows(page, 'Callees', ['db | 250,000', 'cartitself | 8', 'web | 3']);
  await expectAccessibleInBothThemes(page);
});

test('a focus has a depth and a side, which Back and a reload restore without asking again', async ({ app, page }) => {
  await app.start(SYSTEM);
  await app.goto('/dependencies');
  await choose(page, 'Focus', 'db');
  await expectNodes(page, ['cart', 'db', 'job', 'web']);
  await choose(page, 'Depth', '1');
  await expectNodes(page, ['cart', 'db', 'job']);
  await choose(page, 'Focus', 'web');
  await choose(page, 'Side', 'Callers only');
  await expectNodes(page, ['cart', 'edge', 'web']);
  await page.goBack();
  await expectNodes(page, ['cart', 'db', 'job']);
  expect(queriesTo(app, 'dependencies')).toHaveLength(1);
  await page.reload();
  await expectNodes(page, ['cart', 'db', 'job']);
  await expect(node(page, 'db')).toHaveAttribute('aria-selected', 'true');

  await app.goto('/dependencies?service=gone&depth=-1&links=x&selected=gone');
  await expect(page.getByText('No calls to or from gone')).toBeVisible();
  await page.getByRole('button', { name: 'Show all services' }).click();
  await expectNodes(page, ALL);
});

test('find and the lists lead through the graph by keyboard', async ({ app, page }) => {
  await app.start(SYSTEM);
  await app.goto('/dependencies?uiFind=EDGE+job');
  await expect(page.locator('[data-found=true]')).toHaveText(['edge', 'job']);
  await page.getByPlaceholder('Find...').fill('we');
  await expectRows(page, 'All services', ['web | 9,003 | 1,270']);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('search', { name: 'Find services' })).toContainText('1 of 1');
  await expectParams(page, { uiFind: 'we', selected: 'web' });
  await page.getByRole('grid', { name: 'Callees' }).focus();
  for (const next of ['cart', 'db']) {
    await page.keyboard.press('Home');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('heading', { name: next })).toBeVisible();
  }
  await expect(page.getByRole('grid', { name: 'Callees' })).toBeFocused();
});

test.describe('in Berlin', () => {
  test.use({ timezoneId: 'Europe/Berlin' });

  test('the period goes to the server and on to the search', async ({ app, page }) => {
    await app.start({ traces: SHOP });
    await app.goto('/dependencies');
    await expectNodes(page, ['cart/v2', 'pay', 'web']);
    await choose(page, 'Period', 'Last 2 hours');
    await expect
      .poll(() => queriesTo(app, 'dependencies').map(({ lookback }) => lookback))
      .toEqual(['604800000', '7200000']);
    await choose(page, 'Period', 'Custom');
    await page.getByLabel('From', { exact: true }).fill('2026-09-21T17:00');
    await page.getByLabel('To', { exact: true }).fill('2026-09-21T16:30');
    await page.getByRole('button', { name: 'Apply' }).click();
    await expect(page.getByRole('alert')).toHaveText('The period must end after it starts.');
    await page.getByLabel('From', { exact: true }).fill('2026-09-21T16:00');
    await page.getByRole('button', { name: 'Apply' }).click();
    const end = Date.parse('2026-09-21T14:30Z');
    await expect.poll(() => queriesTo(app, 'dependencies').at(-1)).toEqual({ endTs: `${end}`, lookback: '1800000' });

    await node(page, 'cart/v2').click();
    await page.getByRole('link', { name: 'Traces' }).click();
    await expect(resultLinks(page)).toHaveCount(1);
    await expectParams(page, { service: 'cart/v2', end: `${end * 1000}` });
    await page.goBack();
    await page.getByRole('region', { name: 'Selected service' }).getByRole('link', { name: 'Paths' }).click();
    await expectNodes(page, ['cart/v2', 'web']);
  });
});

async function openShop(app, page) {
  await app.goto('/search');
  await pick(page, { 'shop.json': JSON.stringify({ data: SHOP }) });
  await expect(traceRows(page)).toHaveCount(3);
  await page.getByRole('link', { name: 'Services', exact: true }).click();
}

test('without a backend it maps the opened files, and leads to their traces and paths', async ({ app, page }) => {
  await app.start({ handlers: [faults.noSuchRoute()] });
  await app.goto('/dependencies');
  await expect(page.getByRole('alert')).toContainText('Without a server, open trace files');
  await openShop(app, page);
  await expectRows(page, 'All services', ['cart/v2 | 2 | 0', 'pay | 2 | 0', 'web | 0 | 4']);
  await node(page, 'pay').click();
  await page.getByRole('link', { name: 'Traces' }).click();
  await expect(resultLinks(page)).toHaveText([/POST \/pay/]);
  await page.goBack();
  await page.getByRole('link', { name: 'Paths' }).click();
  await expectNodes(page, ['pay', 'web']);
});

test('a link that lists only some of the files’ traces says so', async ({ app, page }) => {
  await app.goto('/search');
  await pick(page, { 'many.json': JSON.stringify({ data: manyTraces(2100) }) });
  await expect(page.getByRole('table')).toHaveAttribute('aria-rowcount', '2101');
  await page.getByRole('link', { name: 'Services', exact: true }).click();
  await page.getByRole('button', { name: 'Opened files' }).click();
  await node(page, 'db').click();
  await page.getByRole('link', { name: '100 of 2,100 traces' }).click();
  await expect(page.getByRole('table')).toHaveAttribute('aria-rowcount', '101');
});

test('with a server and files, the user chooses', async ({ app, page }) => {
  await app.start(SYSTEM);
  await app.goto('/dependencies?source=files');
  await expect(page.getByText('No files are open')).toBeVisible();
  await openShop(app, page);
  await expectNodes(page, ALL);
  await page.getByRole('button', { name: 'Opened files' }).click();
  await expectNodes(page, ['cart/v2', 'pay', 'web']);
  await page.reload();
  await expectNodes(page, ['cart/v2', 'pay', 'web']);
});

for (const [fault, words] of [
  [faults.serverError('dependencies'), 'storage is unavailable'],
  [faults.unauthorized(), 'Access was denied'],
  [faults.loginPage(), 'HTML page'],
  [faults.cutOff('dependencies', 'clean'), 'cut off'],
]) {
  test(`a failure says "${words}"`, async ({ app, page }) => {
    await app.start({ handlers: [fault] });
    await app.goto('/dependencies');
    await expect(page.getByRole('alert')).toContainText(words);
  });
}

test('a slow reply can be canceled and asked for again, and an empty one says what to do', async ({ app, page }) => {
  const slow = faults.slowReply('dependencies');
  await app.start({ handlers: [slow.handler, faults.nullLists('dependencies')] });
  await app.goto('/dependencies');
  await slow.arrived;
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.getByRole('button', { name: 'Start again' }).click();
  await expect(page.getByText('Try a longer period')).toBeVisible();
  slow.release();
});

test('above dagMaxNumServices links, layers are not offered', async ({ app, page }) => {
  await app.start({ ...SYSTEM, config: { dependencies: { dagMaxNumServices: 6 } } });
  await app.goto('/dependencies');
  await expectNodes(page, ALL);
  await expect(page.getByRole('button', { name: 'Layers' })).toHaveCount(0);
  await choose(page, 'Focus', 'job');
  await expect(page.getByRole('button', { name: 'Layers' })).toHaveAttribute('aria-pressed', 'true');
});

test('a real graph of 4,271 links starts with the busiest, and reaches every service', async ({ app, page }) => {
  test.skip(!hasCorpus, 'It needs TRACE_CORPUS');
  await app.start(answering(JSON.parse(readCorpus('api/dependencies-large.json'))));
  await app.goto('/dependencies');
  await expect(page.locator('.edge-label')).toHaveCount(40);
  await expect(page.getByText('40 of 4,271 links')).toBeVisible();
  await page.getByPlaceholder('Find...').fill('Service1529');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'The selected service is not drawn' }).click();
  await expect(node(page, 'Service1529')).toBeInViewport();
  await page.goBack();
  await choose(page, 'Links', 'All');
  await expect(graphNodes(page)).toHaveCount(1238);
});

for (const [options, tabs] of [
  [{}, ['Services', 'Monitor']],
  [
    {
      config: {
        dependencies: { menuEnabled: false },
        deepDependencies: { menuEnabled: true },
        monitor: { menuEnabled: false },
      },
    },
    ['Paths'],
  ],
  [{ capabilities: { metricsStorage: false } }, ['Services']],
  [{ capabilities: { metricsStorage: true }, config: { monitor: { menuEnabled: false } } }, ['Services', 'Monitor']],
]) {
  test(`the tabs for ${JSON.stringify(options)}`, async ({ app, page }) => {
    await app.start(options);
    await app.goto('/quality-metrics?service=web');
    await expect(page.getByText('Spoor does not have the Trace Quality page')).toBeVisible();
    await expect(page.getByRole('link', { name: /^(Services|Paths|Monitor)$/ })).toHaveText(tabs);
  });
}
