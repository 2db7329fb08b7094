import { readFileSync } from 'node:fs';
import { drawJaegerTrace } from '../src/trace/testing/drawTrace';
import { expect, test } from './support/fixtures';
import { resultLinks, searchesOf } from './support/searchPage';
import { CART, HEALTH, manyTraces, PAY, SHOP } from './support/searchTraces';

const [cart, pay, health] = ['web: GET /cart', 'web: POST /pay', 'web: GET /health'];

const sortBy = (page, name) => page.getByRole('columnheader', { name }).getByRole('button').click();

for (const generation of ['v1.75', 'newest']) {
  test(`on ${generation}, a row shows time per service and opens on the spans that matched`, async ({ app, page }) => {
    await app.start({ traces: SHOP, generation });
    await app.goto('/search?service=pay&operation=charge&minDuration=600ms');
    const cells = page.getByRole('row', { name: pay }).getByRole('cell');
    await expect(cells).toHaveText(['', /b2b2b2b$/, /pay 1\.5s.*web 500ms/, '3', '1', '2s', /\d:13:30|\d:43:30/]);
    await cells.nth(3).click();
    await expect(page).toHaveURL(`${app.url}trace/${PAY}?uiFind=0000000000000003`);
    await expect(page.getByText('1 of 1')).toBeVisible();
  });

  test(`on ${generation}, downloads the results that are shown`, async ({ app, page }) => {
    await app.start({ traces: SHOP, generation });
    await app.goto('/search?service=web&name=get');
    const saved = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Download' }).click();
    expect((await saved).suggestedFilename()).toMatch(/^traces-\d+\.json$/);
    const { data } = JSON.parse(readFileSync(await (await saved).path(), 'utf8'));
    expect(data.map(({ traceID, spans }) => [traceID, spans.length])).toEqual([
      [HEALTH, 1],
      [CART, 3],
    ]);
  });
}

test('sorts and narrows without searching again, and a reload keeps both', async ({ app, page }) => {
  await app.start({ traces: SHOP });
  await app.goto('/search?service=web');
  await expect(resultLinks(page)).toHaveText([health, pay, cart]);
  await sortBy(page, 'Duration');
  await expect(resultLinks(page)).toHaveText([pay, cart, health]);
  await sortBy(page, 'Trace');
  await expect(resultLinks(page)).toHaveText([cart, health, pay]);
  await page.getByLabel('Filter by name').pressSequentially('get WEB');
  await expect(page).toHaveURL(/name=get\+WEB/);
  expect(searchesOf(app)).toHaveLength(1);
  await page.reload();
  await expect(resultLinks(page)).toHaveText([cart, health]);
  await page.getByLabel('Filter by name').fill('nothing');
  await page.getByRole('button', { name: 'Show all' }).click();
  await expect(resultLinks(page)).toHaveCount(3);
});

test.describe('words that have not reached the URL yet', () => {
  test.beforeEach(async ({ app, page }) => {
    await app.start({ traces: SHOP });
    await page.clock.install();
    await app.goto('/search?service=web');
    await expect(resultLinks(page)).toHaveCount(3);
    await page.clock.pauseAt(Date.now() + 600_000);
    await page.getByLabel('Filter by name').pressSequentially('get');
    await expect(resultLinks(page)).toHaveText([health, cart]);
    await expect(page).toHaveURL(/name=g(&|$)/);
  });

  test('go along to the analysis', async ({ page }) => {
    await page.getByRole('link', { name: 'Analyze' }).click();
    await page.clock.resume();
    await expect(page.getByText('named “get”')).toBeVisible();
  });

  test('do not undo a later change', async ({ page }) => {
    await page.getByRole('button', { name: 'Paths' }).click();
    await page.clock.resume();
    await expect(page).toHaveURL(/name=get/);
    await expect(page).toHaveURL(/view=ddg/);
  });
});

test('a drag on the plot selects, Escape abandons it, and a click opens', async ({ app, page }) => {
  await app.start({ traces: manyTraces(10) });
  await app.goto('/search?service=web');
  await expect(page.locator('.dot')).toHaveCount(10);
  const centres = await page
    .locator('.dot')
    .evaluateAll((dots) =>
      dots.map((dot) => dot.getBoundingClientRect()).map((box) => [box.x + box.width / 2, box.y + box.height / 2]),
    );
  const at = (n, shift = 0) =>
    centres.toSorted(([a], [b]) => a - b)[n - 1].map((xy, axis) => xy + (axis ? -shift : shift));
  const drag = async (from, to) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 3 });
  };

  await drag(at(3, -5), at(5, 5));
  await page.mouse.up();
  await expect(resultLinks(page)).toHaveText([/item\/5/, /item\/4/, /item\/3/]);
  await drag(at(7, -5), at(9, 5));
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await page.mouse.click(...at(8));
  await expect(page.getByRole('heading', { name: 'GET /item/8' })).toBeVisible();

  await page.goBack();
  await expect(resultLinks(page)).toHaveText([/item\/5/, /item\/4/, /item\/3/]);
  await page.getByRole('button', { name: 'Clear selection' }).click();
  await expect(resultLinks(page)).toHaveCount(10);
});

test('ticks last through searches and lead to the comparison', async ({ app, page }) => {
  await app.start({ traces: SHOP });
  await app.goto('/search?service=web');
  await page.getByRole('checkbox', { name: health }).check();
  await page.getByRole('checkbox', { name: cart }).check();
  await page.getByLabel('Min duration').fill('1s');
  await page.keyboard.press('Enter');
  await expect(resultLinks(page)).toHaveText([pay]);
  await page.getByRole('checkbox', { name: pay }).check();
  await expect(page.getByRole('link', { name: 'Compare 3 traces' })).toHaveAttribute(
    'href',
    `/trace/${HEALTH}...${CART}?cohort=${HEALTH}&cohort=${CART}&cohort=${PAY}`,
  );
  await page.goBack();
  await expect(resultLinks(page)).toHaveCount(3);
  await expect(page.getByLabel('Min duration')).toHaveValue('');
  expect(searchesOf(app)).toHaveLength(2);
});

for (const generation of ['v1.75', 'newest']) {
  test(`on ${generation}, 1,500 results with a huge one scroll, and Back returns to the place`, async ({
    app,
    page,
  }) => {
    const huge = drawJaegerTrace(`web: batch 0-9000000\n${'  db: SELECT 1-2\n'.repeat(30_000)}`);
    await app.start({ traces: [huge, ...manyTraces(1499)], generation });
    await app.goto('/search?service=web&limit=1500&sort=-duration');
    await expect(page.getByRole('table')).toHaveAttribute('aria-rowcount', '1501');
    await expect(page.getByRole('row', { name: 'batch' })).toContainText('30,001');
    await expect(page.getByRole('row', { name: 'item/1499' })).toContainText('db 800µs');
    expect(await page.getByRole('row').count()).toBeLessThan(50);
    const drawn = (dots) => dots.flatMap((dot) => dot.getAttribute('d').match(/M/g) ?? []).length;
    await expect.poll(() => page.locator('.dot').evaluateAll(drawn)).toBe(1500);
    expect(app.apiCalls).not.toContain(`GET traces/${huge.traceID}`);

    const rows = page.getByRole('rowgroup');
    await rows.evaluate((element) => (element.scrollTop = 42 * 800));
    await page.getByRole('link', { name: 'item/700' }).focus();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('heading', { name: 'GET /item/699' })).toBeVisible();
    for (const goBack of [() => page.goBack(), () => page.getByRole('navigation').getByText('Search').click()]) {
      await goBack();
      await expect(page.getByRole('link', { name: 'item/699' })).toBeInViewport();
      expect(await rows.evaluate((element) => element.scrollTop)).toBe(42 * 800);
      await page.getByRole('link', { name: 'item/699' }).click();
      await expect(page.getByRole('treegrid')).toBeVisible();
    }
    expect(searchesOf(app)).toHaveLength(1);
  });
}
