import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { NEEDLE_OPERATION, NEEDLE_VALUE, spanIdAt, TRACE_ID, writeTrace } from './bench/syntheticTrace';
import { expect, test } from './support/fixtures';
import { details, expectRowCount, grid, openTrace, row, rows } from './support/tracePage';

async function openSynthetic(app, spec) {
  const file = test.info().outputPath('trace.json');
  writeTrace(file, spec);
  await app.start({ traces: [], files: { [`/api/traces/${TRACE_ID}`]: file } });
  await app.goto(`/trace/${TRACE_ID}`);
}

const firstRowInView = (page) =>
  grid(page).evaluate((element) => {
    const { left, top } = element.getBoundingClientRect();
    return Number(document.elementFromPoint(left + 30, top + 12).closest('[role="row"]').ariaRowIndex);
  });

test('the trace page stays within 320 kB of gzipped script, details included', async ({ app, page }) => {
  await openTrace(app, page);
  await row(page, 'render').click();
  await expect(details(page)).toContainText('Child of');
  const scripts = new Set(app.requests.map(({ url }) => url.pathname).filter((path) => path.endsWith('.js')));
  expect([...scripts].some((path) => path.includes('worker'))).toBe(true);
  const bytes = [...scripts].reduce((sum, path) => sum + gzipSync(readFileSync(`dist${path}`)).length, 0);
  expect(bytes).toBeLessThanOrEqual(320_000);
});

// Enough rows to be taller than the scrollbar's range, so that scrolling is scaled.
test('400,000 spans are all there, by scrollbar, wheel, keyboard and find', async ({ app, page }) => {
  test.slow();
  await openSynthetic(app, { spans: 400_000 });
  await expect(grid(page)).toHaveAttribute('aria-rowcount', '400000', { timeout: 120_000 });
  await expect(page.locator('.facts dl')).toContainText('Services40Depth11Spans400,000');
  expect(await rows(page).count()).toBeLessThan(60);

  const last = row(page, NEEDLE_OPERATION);
  await grid(page).evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(last).toBeInViewport({ ratio: 1 });
  await expect(last).toHaveAttribute('aria-rowindex', '400000');
  const atEnd = await firstRowInView(page);
  await page.mouse.move(900, 600);
  await page.mouse.wheel(0, -240);
  await expect.poll(() => firstRowInView(page)).toBe(atEnd - 10);

  await grid(page).press('Home');
  await expect.poll(() => firstRowInView(page)).toBe(1);
  await grid(page).press('End');
  await expect(last).toBeInViewport({ ratio: 1 });

  await page.keyboard.press(']');
  await expectRowCount(page, 1);
  await page.getByPlaceholder('Find...').fill(NEEDLE_VALUE);
  await expect(page.getByRole('search').filter({ hasText: '1 of 1' })).toBeVisible();
  await expect(details(page)).toContainText(spanIdAt(399_999));
  await expectRowCount(page, 6);
});

test('names stay readable 100,000 levels down', async ({ app, page }) => {
  await openSynthetic(app, { spans: 100_000, shape: 'deep' });
  await expectRowCount(page, 100_000);
  await grid(page).press('End');
  await expect(rows(page).nth(-2)).toHaveAttribute('aria-level', '99999');
  const clipped = await page
    .locator('.row .operation')
    .evaluateAll(
      (names) => names.filter((name) => name.clientWidth === 0 || name.scrollWidth > name.clientWidth).length,
    );
  expect(clipped).toBe(0);
});

test('100,000 sequential siblings are all on the path, and are drawn by the pixel', async ({ app, page }) => {
  await openSynthetic(app, { spans: 100_000, shape: 'sequential' });
  await expectRowCount(page, 100_000);
  await expect(page.locator('[data-span-id]:not([data-critical])')).toHaveCount(0);
  await expect(rows(page).first().locator('.critical')).toHaveCount(1);
});

test('a 5 MB value opens in steps, and copies whole', async ({ app, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openSynthetic(app, { spans: 100, burden: '5 MB value' });
  await rows(page).first().click();
  await expect(details(page).getByRole('button', { name: /Show more \([\d,]{9} characters left\)/ })).toBeVisible();
  await details(page).getByRole('button', { name: 'Copy the value of body' }).click();
  expect(await page.evaluate(async () => JSON.parse(await navigator.clipboard.readText()).length)).toBe(48_000);
});

test('10,000 logs open a page at a time', async ({ app, page }) => {
  await openSynthetic(app, { spans: 100, burden: '10,000 logs' });
  await rows(page).first().click();
  await expect(details(page).getByRole('heading', { level: 4 })).toHaveCount(100);
  await details(page).getByRole('button', { name: 'Show 100 more of 9,900' }).click();
  await expect(details(page).getByRole('heading', { level: 4 })).toHaveCount(200);
});

test('leaving a large trace has the worker collect its garbage', async ({ app, page }) => {
  await openSynthetic(app, { spans: 10_000 });
  await expectRowCount(page, 10_000);
  const [worker] = page.workers();
  // Only a full collection clears a weak reference.
  await worker.evaluate(() => void (self.canary = new WeakRef({})));
  await page.getByRole('link', { name: 'Compare' }).click();
  await expect.poll(() => worker.evaluate(() => self.canary.deref() === undefined), { intervals: [2500] }).toBe(true);
});
