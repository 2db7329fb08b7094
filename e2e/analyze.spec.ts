import { http, HttpResponse } from 'msw';
import { idOfTrace, shopTraces } from '../src/analysis/cohort/testing/shop';
import { ROUTES, slowReply } from './mocks/faults';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { pick } from './support/traceFiles';

const planted = shopTraces(100, 1, ({ calls }, index) => {
  if (index < 11) calls[1][2] += ' replica=<b>cold</b>';
  if (index < 9 || index === 50) calls[1][1] += 900_000;
});

const differences = (page) => page.getByRole('region', { name: 'What sets them apart' });
const strongest = (page) => differences(page).getByRole('listitem').first();
const latency = (page) => page.getByRole('region', { name: 'Latency' });
const group = (page) => latency(page).getByRole('status');
const histogram = (page) => page.getByRole('application', { name: 'Latency histogram' });
const analyse = (page) => page.getByRole('link', { name: 'Analyze' }).click();

test('from the samples to the flash sale, an example span, its peers, and back', async ({ app, page }) => {
  await app.start({ source: 'samples', generation: 'newest' });
  await app.goto('/search');
  await analyse(page);
  const root = page.getByLabel('Root operation');
  await expect(root).toHaveValue('storefront: POST /checkout');
  await expect(strongest(page)).toContainText('promo.code=FLASH50');
  await expect(strongest(page)).toContainText('8 of 8 against 2 of 72');
  const lastBar = await histogram(page).locator('.in-group path').last().boundingBox();
  // The last bar is from 1.9s to 1.95s.
  const lastLabel = await histogram(page).getByText('1.9s').boundingBox();
  expect(Math.abs(lastLabel.x + lastLabel.width / 2 - lastBar.x)).toBeLessThan(3);
  const table = page.getByRole('grid', { name: 'Critical time by operation' });
  await table.getByRole('row', { name: /UPDATE promotions/ }).click();
  await expect(page.getByRole('region', { name: 'Critical path' }).getByRole('link')).toHaveCount(5);
  await page.getByText('more in the same traces').first().click();
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    await expectAccessible(page);
  }

  await differences(page).getByRole('list', { name: 'Operations' }).getByRole('link').first().click();
  await expect(page.getByRole('heading', { name: 'UPDATE promotions' })).toBeVisible();
  const peers = page.getByRole('note', { name: 'Among its peers' });
  await expect(peers).toContainText(/Percentile 9\d of \d+ spans like this \(median [\d.]+ms/);
  const line = await peers.textContent();
  await page.reload();
  await expect(peers).toHaveText(line);
  expect(await page.evaluate(() => JSON.parse(sessionStorage['spoor.analysis']).version)).toBe(1);
  await peers.getByRole('link', { name: '80 traces of storefront: POST /checkout' }).click();
  await root.selectOption('all');
  await expect(differences(page)).toContainText('Choose a root operation');
  await page.goBack();
  await expect(root).toHaveValue('storefront: POST /checkout');
});

test('a drag and the keys select a range, which a reload and Back restore', async ({ app, page }) => {
  await app.start({ traces: planted });
  await app.goto('/analyze?service=web&limit=100');
  await expect(strongest(page)).toContainText('replica=<b>cold</b>');
  await expect(strongest(page)).toContainText('9 of 10 against 2 of 90');

  const { x, y, width } = await histogram(page).boundingBox();
  await page.mouse.move(x + 50, y + 60);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.7, y + 60, { steps: 3 });
  await page.mouse.up();
  await expect(group(page)).toContainText('Selection: 90 traces');
  await page.getByRole('button', { name: 'Rest', exact: true }).first().click();
  await expect(page).toHaveURL(/range=.*path=rest/);
  await page.reload();
  await expect(group(page)).toContainText('Selection: 90 traces');
  await expect(page.getByRole('region', { name: 'Critical path' })).toContainText('over 10 traces');

  await histogram(page).press('End');
  await histogram(page).press('Shift+Home');
  await expect(differences(page)).toContainText('The selection holds all of the traces');
  await histogram(page).press('Escape');
  await expect(group(page)).toContainText('Slowest tenth: 10 traces');
  await page.goBack();
  await expect(group(page)).toContainText('Selection: 100 traces');
});

test('a run that is canceled or partly fails shows what it has, and can go on', async ({ app, page }) => {
  const held = slowReply('trace');
  let isBroken = true;
  const broken = http.get(ROUTES.trace, ({ request }) =>
    isBroken && request.url.includes(idOfTrace(60)) ? HttpResponse.text('no', { status: 500 }) : undefined,
  );
  await app.start({ traces: planted, handlers: [held.handler, broken] });
  await app.goto(`/analyze?${planted.map(({ traceID }) => `traceID=${traceID}`).join('&')}`);
  const fetches = () => app.apiCalls.filter((call) => call.startsWith('GET traces/')).length;
  await expect.poll(fetches).toBe(100);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('alert')).toContainText(/has 9\d of 100 traces\. Loading was canceled/);
  await expect(strongest(page)).toContainText('replica=');
  held.release();

  await page.getByRole('button', { name: 'Load the rest' }).click();
  await expect(page.getByRole('alert')).toContainText('has 99 of 100 traces. 1 trace could not be loaded');
  isBroken = false;
  await page.getByRole('button', { name: 'Load the rest' }).click();
  await expect(strongest(page)).toContainText('9 of 10 against 2 of 90');
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(fetches()).toBeLessThan(110);
});

test('opened files without a cause: nothing stands out, and the name filter counts', async ({ app, page }) => {
  const traces = shopTraces(130, 2);
  for (const { spans } of traces.slice(100)) spans[0].operationName = 'GET /other';
  await app.goto('/analyze');
  await page.getByRole('link', { name: 'Go to search' }).click();
  await pick(page, { 'quiet.json': JSON.stringify({ data: traces }) });
  await page.getByLabel('Filter by name').fill('cart');
  await expect(page).toHaveURL(/name=cart/);
  await analyse(page);
  await expect(differences(page)).toContainText('Nothing stands out');
  await page.reload();
  await expect(page.getByText('quiet.json · named “cart”')).toBeVisible();
  await expect(page.getByLabel('Root operation').getByRole('option')).toHaveText(['web: GET /cart (100)']);
});

test('a search that stopped at a low limit says it has too few, and fetches more', async ({ app, page }) => {
  await app.start({ traces: planted, generation: 'v2.20' });
  await app.goto('/search?service=web&limit=20');
  await analyse(page);
  await expect(differences(page)).toContainText('Too few traces to tell');
  await differences(page).getByRole('link', { name: 'Fetch up to 200' }).click();
  await expect(strongest(page)).toContainText('9 of 10 against 2 of 90');
});
