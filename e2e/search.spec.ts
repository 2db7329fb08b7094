import { http, HttpResponse } from 'msw';
import { formatTags } from '../src/sources/tags';
import { GENERATIONS } from './mocks/generations';
import { expectAccessibleInBothThemes } from './support/axe';
import { expect, test } from './support/fixtures';
import { choose, findTraces, resultLinks, searchesOf } from './support/searchPage';
import { AWKWARD_VALUES, CART, HEALTH, PAY, SHOP } from './support/searchTraces';

const ALL = ['web: GET /health', 'web: POST /pay', 'web: GET /cart'];
const HOUR = 3_600_000_000;

const urlParams = (page) => Object.fromEntries(new URL(page.url()).searchParams);

for (const generation of GENERATIONS) {
  test(`the form reaches ${generation} unchanged, and a reload restores it`, async ({ app, page }) => {
    await app.start({ traces: SHOP, generation, prefix: '/jaeger' });
    await app.goto('/');
    await choose(page, 'Service', 'web');
    await choose(page, 'Span name', 'GET /cart');
    await page.getByLabel('Attributes').fill(formatTags(AWKWARD_VALUES));
    await choose(page, 'Lookback', 'Last 3 hours');
    await page.getByLabel('Min duration').fill('1ms');
    await page.getByLabel('Max duration').fill('1.5s');
    await page.getByLabel('Limit').fill('7');
    await findTraces(page);
    await expect(resultLinks(page)).toHaveText(['web: GET /cart']);
    const { start, end } = urlParams(page);
    expect(end - start).toBe(3 * HOUR);

    const tags = JSON.stringify(AWKWARD_VALUES);
    const iso = (micros) => new Date(micros / 1000).toISOString().replace(/\.?0*Z$/, '');
    const classic = { service: 'web', operation: 'GET /cart', start, end, limit: '7', tags };
    const expected = ['v2.20', 'newest'].includes(generation)
      ? {
          ...{ 'query.serviceName': 'web', 'query.operationName': 'GET /cart', 'query.attributes': tags },
          ...{ 'query.durationMin': '1ms', 'query.durationMax': '1.5s', 'query.searchDepth': '7' },
          'query.startTimeMin': expect.stringContaining(iso(start)),
          'query.startTimeMax': expect.stringContaining(iso(end)),
        }
      : { ...classic, minDuration: '1ms', maxDuration: '1.5s' };
    expect(searchesOf(app)).toEqual([expected]);

    await page.reload();
    await expect(resultLinks(page)).toHaveText(['web: GET /cart']);
    await expect(page.getByLabel('Attributes')).toHaveValue(formatTags(AWKWARD_VALUES));
    expect(searchesOf(app)).toEqual([expected, expected]);
  });
}

test('points out what it cannot read, and does not search without it', async ({ app, page }) => {
  await app.start({ traces: SHOP });
  await app.goto('/search?service=web&tags={"a":');
  await expect(page.getByRole('alert')).toContainText('not a JSON object');
  await page.getByLabel('Attributes').fill('a="open');
  await page.getByLabel('Min duration').fill('100');
  await findTraces(page);
  await expect(page.getByLabel('Attributes')).toHaveAccessibleDescription(/Cannot read a="open/);
  await expect(page.getByLabel('Min duration')).toHaveAccessibleDescription(/unit/);
  expect(searchesOf(app)).toEqual([]);

  await page.getByRole('button', { name: 'Reset' }).click();
  await findTraces(page);
  await expect(resultLinks(page)).toHaveText(ALL);
});

test('times and a custom period follow the chosen zone, which is remembered', async ({ app, page }) => {
  await app.start({ traces: SHOP });
  await app.goto('/search?service=web&start=1790000000000000&end=1790003600000000');
  await choose(page, 'Time zone', 'Asia/Tokyo');
  await expect(page.getByRole('row', { name: 'GET /cart' })).toContainText('23:13:20 GMT+9');
  await expect(page.getByLabel('From', { exact: true })).toHaveValue('2026-09-21T23:13:20');
  await page.getByLabel('From', { exact: true }).fill('2026-09-21T09:00');
  await findTraces(page);
  await expect.poll(() => searchesOf(app).at(-1).start).toBe(String(Date.UTC(2026, 8, 21) * 1000));
  await page.reload();
  await expect(page.getByRole('row', { name: 'GET /cart' })).toContainText('23:13:20 GMT+9');
});

test('recent and saved searches outlast a reload, and count from now', async ({ app, page }) => {
  await app.start({ traces: SHOP });
  await app.goto('/search');
  await choose(page, 'Service', 'pay');
  await page.getByLabel('Attributes').fill('error=true');
  await findTraces(page);
  await page.getByRole('button', { name: 'Save this search' }).click();
  await page.getByLabel('Name of the search').fill('Failed charges');
  await page.keyboard.press('Enter');

  await app.goto('/search');
  await expect(page.getByLabel('Attributes')).toHaveValue('error=true');
  await expect(page.getByRole('region', { name: 'Recent searches' })).toContainText('error=true · last hour');
  await page.getByRole('button', { name: /^Failed charges/ }).click();
  await expect(resultLinks(page)).toHaveText(['web: POST /pay']);
  const [first, second] = searchesOf(app);
  expect(Number(second.end)).toBeGreaterThan(Number(first.end));
  await page.getByRole('button', { name: 'Remove Failed charges' }).click();
  const stored = JSON.parse(await page.evaluate(() => localStorage.getItem('spoor.searches')));
  expect(stored).toMatchObject({ version: 1, value: { saved: [], recent: { length: 1 } } });
});

test('the samples are there at once', async ({ app, page }) => {
  await app.start({ source: 'samples', generation: 'newest' });
  await app.goto('/');
  await expect(resultLinks(page).first()).toBeVisible();
  await expect(page.locator('.dot.failed').first()).toBeVisible();
  await expectAccessibleInBothThemes(page);
});

test('says so when the server answers error=true with traces that did not fail', async ({ app, page }) => {
  const search = '/search?service=web&tag=error:true';
  await app.start({ traces: SHOP, handlers: [http.get('*/api/traces', () => HttpResponse.json({ data: SHOP }))] });
  await app.goto(search);
  await expect(page.getByRole('alert')).toContainText('The server sent traces that have no error.');
  await app.start({ traces: SHOP });
  await app.goto(search.replace('web', 'pay'));
  await expect(resultLinks(page)).toHaveText(['web: POST /pay']);
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test.describe("Jaeger UI's links and config", () => {
  test('a service without times means two days, and the URL is pinned to them', async ({ app, page }) => {
    await app.start({ traces: SHOP });
    await app.goto('/search?service=web&tag=status:502&minDuration&operation=all');
    await expect(resultLinks(page)).toHaveText(['web: POST /pay']);
    const { start, end } = urlParams(page);
    expect(end - start).toBe(48 * HOUR);
    expect(searchesOf(app)).toEqual([{ service: 'web', start, end, limit: '20', tags: '{"status":"502"}' }]);
  });

  test('traceID and span list traces, even on the newest server', async ({ app, page }) => {
    await app.start({ traces: SHOP, generation: 'newest' });
    await app.goto(`/search?traceID=${HEALTH}&traceID=dead&span=0000000000000002 0000000000000003@a1`);
    await expect(resultLinks(page)).toHaveText(['web: GET /health', 'web: GET /cart']);
    await expect(page.getByRole('alert')).toContainText('1 trace could not be loaded (dead)');
    await resultLinks(page).last().click();
    await expect(page.getByText('1 of 2')).toBeVisible();
  });

  test('embedding leaves only the results', async ({ app, page }) => {
    await app.start({ traces: SHOP, config: { forbidNewPage: true } });
    await app.goto('/search?service=web&uiEmbed=v0&uiSearchHideGraph=1');
    await expect(resultLinks(page)).toHaveText(ALL);
    await expect(page.locator('form, .plot-space, [type=checkbox], [type=file]')).toHaveCount(0);
    await expect(resultLinks(page).first()).toHaveAttribute('href', /uiEmbed=v0/);
    await page.getByRole('link', { name: 'Open the full page' }).click();
    await expect(page.getByRole('button', { name: 'Find traces' })).toBeVisible();
  });

  test('the config shapes the form and the table', async ({ app, page }) => {
    const search = {
      defaultLookback: '15m',
      maxLookback: { label: 'shift', value: '45m' },
      maxLimit: 2,
      adjustEndTime: '5m',
    };
    const config = { search, useOpenTelemetryTerms: false, traceIdDisplayLength: 4, disableFileUploadControl: true };
    await app.start({ traces: SHOP, config, generation: 'newest', capabilities: { searchWithoutServiceName: true } });
    await page.clock.setFixedTime('2026-09-21T15:00:00Z');
    await app.goto('/search');
    await expect(page.getByLabel('Tags')).toBeVisible();
    await expect(page.locator('[type=file]')).toHaveCount(0);
    await page.getByRole('combobox', { name: 'Lookback' }).click();
    await expect(page.getByRole('option')).toHaveText([/ 5 min/, /15 min/, /30 min/, 'Last shift', 'Custom']);
    await page.keyboard.press('Escape');
    await page.getByLabel('Limit').fill('99');
    await findTraces(page);
    await expect(page.getByRole('table').locator('code')).toHaveText(['c3c3', 'b2b2']);
    expect(searchesOf(app)).toEqual([
      {
        'query.startTimeMin': '2026-09-21T14:40:00Z',
        'query.startTimeMax': '2026-09-21T14:55:00Z',
        'query.searchDepth': '2',
      },
    ]);
  });
});

test('the ID box opens what is pasted, and selects the span', async ({ app, page }) => {
  await app.start({ traces: SHOP });
  await app.goto('/search');
  const enter = async (text) => {
    await page.getByRole('textbox', { name: 'Trace ID' }).fill(text);
    await page.keyboard.press('Enter');
  };
  await enter('what is slow');
  await expect(page.getByRole('alert')).toContainText('no trace ID');
  await enter(`traceparent: 00-${PAY}-0000000000000003-01`);
  await expect(page.locator('[role=row][aria-selected=true]')).toHaveAttribute('data-span-id', '0000000000000003');
  await enter(`{"level":"warn","trace_id":"${CART.toUpperCase()}"}`);
  await expect(page.getByRole('heading', { name: 'GET /cart' })).toBeVisible();
});
