import { http } from 'msw';
import * as faults from './mocks/faults';
import { metricsHandler } from './mocks/metrics';
import { expectAccessibleInBothThemes } from './support/axe';
import { expect, test } from './support/fixtures';
import { choose, resultLinks } from './support/searchPage';
import { SHOP } from './support/searchTraces';
import { expectParams, expectRows, paramsOf, queriesTo } from './support/servicePages';
import { drag } from './support/tracePage';

const START = Date.parse('2026-09-21T14:00Z');
const MINUTE = 60_000;
const HOUR_OF_WEB = `/monitor?service=web&start=${START * 1000}&end=${(START + 60 * MINUTE) * 1000}`;

const VALUES = {
  '': { latencies: 200, calls: 12, errors: 0.05 },
  'GET /cart': { latencies: 20, calls: 10, errors: 0 },
  'POST /pay': { latencies: 400, calls: 2, errors: 0.3 },
  'GET /health': { latencies: NaN, calls: 0, errors: undefined },
};

/** Steady, but for NaN in minutes 10 to 19 and nothing in minutes 30 to 39, of which 35 is there. */
const store = metricsHandler(
  (service, kind) => (service === 'web' && kind === 'server' ? Object.keys(VALUES).slice(1) : []),
  ({ metric, operation, quantile }, time) => {
    const minute = (time - START) / MINUTE;
    if (minute >= 10 && minute < 20) return NaN;
    if (minute >= 30 && minute < 40 && minute !== 35) return undefined;
    return metric === 'latencies' ? VALUES[operation].latencies * quantile : VALUES[operation][metric];
  },
);

const start = (app, ...handlers) => app.start({ traces: SHOP, handlers: [...handlers, store] });
const panel = (page, name) => page.getByRole('region', { name });

const [PAY, CART, HEALTH] = [
  'POST /pay | 380ms | 30% | 2/s | 1.00 | Traces',
  'GET /cart | 19ms | 0% | 10/s | 0.25 | Traces',
  'GET /health | – | – | 0/s | – | Traces',
];

/** Where a minute of the hour is on the latency chart. */
async function placeOf(page, minute) {
  const line = panel(page, 'Latency').locator('.recharts-line-curve').first();
  let box;
  await expect.poll(async () => (box = await line.boundingBox())).not.toBeNull();
  const { x, y, width } = box;
  return [x + (width * minute) / 60, y + 30];
}

test('charts the percentiles and rates, with gaps for NaN and missing points', async ({ app, page }) => {
  await start(app);
  await app.goto(HOUR_OF_WEB);
  await expect(panel(page, 'Latency')).toContainText('p95 mean 190ms peak 190ms');
  await expect(panel(page, 'Error rate')).toContainText('mean 5% peak 5%');
  await expect(panel(page, 'Request rate')).toContainText('mean 12/s peak 12/s');
  const stretches = (paths) =>
    paths.evaluateAll((all) => all.map((path) => path.getAttribute('d').split('M').length - 1));
  await expect.poll(() => stretches(page.locator('.recharts-line-curve'))).toEqual([4, 4, 4, 4, 4]);
  await expect(page.locator('.lone-point')).toHaveCount(5);
  await expectRows(page, 'Operations', [PAY, CART, HEALTH]);
  expect(await stretches(page.locator('.sparkline path'))).toEqual([4, 4, 4, 4, 4, 4, 0, 0, 4]);
  await expectAccessibleInBothThemes(page);

  const figures = panel(page, 'Latency').getByRole('definition');
  for (const [minute, values] of [
    [5, ['190ms', '150ms', '100ms']],
    [15, ['No data', 'No data', 'No data']],
    [25, ['190ms', '150ms', '100ms']],
    [32, ['No data', 'No data', 'No data']],
  ]) {
    await page.mouse.move(...(await placeOf(page, minute)));
    await expect(figures).toHaveText(values);
  }
});

test("times follow the user's zone", async ({ app, page }) => {
  await start(app);
  await app.goto('/search');
  await choose(page, 'Time zone', 'Asia/Tokyo');
  await app.goto(HOUR_OF_WEB);
  await expect(panel(page, 'Latency')).toContainText('23:30');
  await expect(page.getByLabel('From', { exact: true })).toHaveValue('2026-09-21T23:00');
  await page.mouse.move(...(await placeOf(page, 5)));
  await expect(panel(page, 'Error rate')).toContainText('2026-09-21 23:05:00 GMT+9');
});

test('the table sorts, filters, charts an operation and leads to its traces', async ({ app, page }) => {
  await start(app);
  await app.goto(HOUR_OF_WEB);
  await page.getByRole('button', { name: 'p95 latency' }).click();
  await expect(page.getByRole('columnheader', { name: 'p95 latency' })).toHaveAttribute('aria-sort', 'descending');
  await page.getByRole('button', { name: 'p95 latency' }).click();
  await expectRows(page, 'Operations', [CART, PAY, HEALTH]);
  await page.getByLabel('Filter by name').fill('get');
  await page.getByRole('gridcell', { name: 'GET /cart', exact: true }).click();
  await expect(panel(page, 'Latency')).toContainText('p95 mean 19ms');
  await expectParams(page, { name: 'get', operation: 'GET /cart' });
  await page.reload();
  await expectRows(page, 'Operations', [CART, HEALTH]);
  await expect(page.getByRole('link', { name: 'Slow traces' })).toHaveAttribute(
    'href',
    /operation=GET\+%2Fcart&minDuration=19ms/,
  );
  await page.getByRole('link', { name: 'Traces of GET /health' }).click();
  await expect(resultLinks(page)).toHaveText([/GET \/health/]);
  await expectParams(page, { service: 'web', start: `${START * 1000}` });
});

test('a drag zooms in, the links follow, and Back zooms out', async ({ app, page }) => {
  await start(app);
  await app.goto(HOUR_OF_WEB);
  await page.mouse.move(...(await placeOf(page, 55)));
  await expect(panel(page, 'Latency')).toContainText(':55:00');
  await page.mouse.down();
  await page.mouse.move(...(await placeOf(page, 45)), { steps: 4 });
  await expect(panel(page, 'Latency')).toContainText(':45:00');
  await page.mouse.up();
  const zoomed = { start: `${(START + 45 * MINUTE) * 1000}`, end: `${(START + 55 * MINUTE) * 1000}` };
  await expectParams(page, zoomed);
  const failed = page.getByRole('link', { name: 'Failed traces' });
  await expect(failed).toHaveAttribute('href', RegExp(`start=${zoomed.start}`));
  await failed.click();
  await expectParams(page, { ...zoomed, tags: '{"error":"true"}' });
  await page.goBack();
  await page.goBack();
  await expect(page.locator('.lone-point')).toHaveCount(5);
});

test('a quick drag zooms to where it is let go, and Escape abandons one', async ({ app, page }) => {
  await start(app);
  await app.goto(HOUR_OF_WEB);
  const [early, late, beyond] = [await placeOf(page, 5), await placeOf(page, 25), await placeOf(page, 70)];
  await drag(page, early, late, { release: false });
  await expect(page.locator('.recharts-reference-area')).toHaveCount(1);
  await page.keyboard.press('Escape');
  await expect(page.locator('.recharts-reference-area')).toHaveCount(0);
  await page.mouse.up();
  await drag(page, late, beyond);
  await expectParams(page, { start: `${(START + 25 * MINUTE) * 1000}`, end: `${(START + 60 * MINUTE) * 1000}` });
});

test("reads Jaeger UI's parameters, and remembers the last choices", async ({ app, page }) => {
  await start(app);
  await app.goto('/monitor');
  await expect(page.getByText('No metrics for cart/v2')).toBeVisible();
  await app.goto('/monitor?service=web&spanKind=client&timeframe=7200000');
  await expect(page.getByText('none for its client spans')).toBeVisible();
  expect(queriesTo(app, 'metrics/calls').at(-1)).toMatchObject({
    service: 'web',
    spanKind: 'client',
    lookback: '7200000',
    ratePer: '600000',
  });
  await choose(page, 'Span kind', 'server');
  await choose(page, 'Period', 'Last 2 days');
  await expect.poll(() => queriesTo(app, 'metrics/calls').at(-1).lookback).toBe('172800000');
  await expectRows(page, 'Operations', [PAY, CART, HEALTH]);
  await app.goto('/monitor');
  await expectRows(page, 'Operations', [PAY, CART, HEALTH]);
  expect(paramsOf(page)).toEqual({ service: 'web', spanKind: 'server', timeframe: '172800000' });
});

test('one metric that fails leaves the others', async ({ app, page }) => {
  await start(app, faults.serverError('errorMetric'));
  await app.goto(HOUR_OF_WEB);
  await expect(panel(page, 'Error rate').getByRole('alert')).toContainText('storage is unavailable');
  await expect(panel(page, 'Operations').getByRole('alert')).toContainText('Some columns could not be loaded');
  await expect(page.locator('.recharts-line-curve')).toHaveCount(4);
  await expectRows(page, 'Operations', [PAY.replace('30%', '–'), CART.replace('0%', '–'), HEALTH]);
});

test('a slow store can be canceled, and a failing one is not taken for none', async ({ app, page }) => {
  let isSlow = true;
  const hold = http.get(faults.ROUTES.metrics, () => (isSlow ? new Promise(() => undefined) : undefined));
  await start(app, hold, faults.serverError('metrics'));
  await app.goto(HOUR_OF_WEB);
  await page.getByRole('button', { name: 'Cancel' }).click();
  isSlow = false;
  await page.getByRole('button', { name: 'Start again' }).click();
  await expect(page.getByRole('alert')).toContainText(/The metrics could not be loaded.*storage is unavailable/);
});

for (const [situation, options, alerts] of [
  ['a 501', {}, 0],
  ['no backend', { handlers: [faults.noSuchRoute()] }, 1],
  ['a server that says it has no store', { capabilities: { metricsStorage: false }, handlers: [store] }, 0],
]) {
  test(`${situation} gets the way to turn a store on`, async ({ app, page }) => {
    await app.start({ traces: SHOP, config: { monitor: { docsLink: 'https://wiki.example.com/spm' } }, ...options });
    for (const path of ['/monitor', '/monitor?service=web']) {
      await app.goto(path);
      await expect(page.getByText('metric_backends:')).toBeVisible();
      await expect(page.getByRole('alert')).toHaveCount(alerts);
    }
    await expect(page.getByRole('link', { name: 'Read how to set it up' })).toHaveAttribute(
      'href',
      'https://wiki.example.com/spm',
    );
    await expectAccessibleInBothThemes(page);
  });
}

test('monitor.emptyState replaces the words and the button', async ({ app, page }) => {
  await page.addInitScript(() => {
    window.UIConfig = () => ({
      monitor: {
        emptyState: {
          ...{ mainTitle: 'Ask <b>ops</b>', subTitle: 'Sub', description: 'Described', info: 'Informed' },
          alert: { message: 'Not in staging', type: 'warning' },
          button: { text: 'File a ticket', onClick: () => (document.title = 'Filed') },
        },
      },
    });
  });
  await app.start({ traces: SHOP });
  await app.goto('/monitor?service=web');
  await expect(page.locator('.no-metrics :is(h2, p, li)')).toHaveText([
    'Ask <b>ops</b>',
    'Sub',
    'Described',
    'Informed',
    'Not in staging',
  ]);
  await page.getByRole('button', { name: 'File a ticket' }).click();
  await expect(page).toHaveTitle('Filed');
});

test('the mocks have metrics for the samples', async ({ app, page }) => {
  await app.start({
    hasMetrics: true,
    source: 'samples',
    generation: 'newest',
    capabilities: { metricsStorage: true },
  });
  await app.goto('/monitor?service=storefront');
  await expect(page.locator('.recharts-line-curve')).toHaveCount(5);
  await expect(page.getByRole('link', { name: 'Traces of POST /checkout' })).toBeVisible();
});
