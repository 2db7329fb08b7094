import { drawJaegerTrace } from '../src/trace/testing/drawTrace';
import { expect, test } from './support/fixtures';
import { holdScript } from './support/holdScript';
import { details, grid, openTrace, rangeInUrl, row } from './support/tracePage';
import { tab } from './support/views';

const RUN = drawJaegerTrace(`
app: session 0-1 gen_ai.operation.name=invoke_agent
  app: chat 0-400000 gen_ai.request.model=m gen_ai.usage.input_tokens=12345
  app: Write 400000-900000 gen_ai.tool.name=Write error=true
    disk: flush 800000-1000000
  app: mark 500000-500000`);

const middleOf = async (locator) => {
  const { y, height } = await locator.boundingBox();
  return Math.round(y + height / 2);
};

test('the facts of an agent run are on one line, and its anchor is not an odd span', async ({ app, page }) => {
  await openTrace(app, page, { trace: RUN });
  await expect(page.getByRole('button', { name: '12.3k tokens' })).toBeVisible();
  expect((await page.locator('.facts').boundingBox()).height).toBe(20);
  await page.getByRole('button', { name: '1 odd span' }).click();
  await expect(page.getByRole('menuitem')).toHaveText(['1 span: outside its parent']);
});

for (const [width, isOneLine] of [
  [1024, true],
  [800, false],
]) {
  test(`the rows stay put when the query bar and the tokens arrive in a window of ${width} px`, async ({
    app,
    page,
    context,
  }) => {
    await page.setViewportSize({ width, height: 768 });
    const release = await holdScript(context, 'QueryBar');
    await openTrace(app, page, { trace: RUN });
    const { y } = await grid(page).boundingBox();
    release();
    await expect(page.getByRole('button', { name: '12.3k tokens' })).toBeVisible();
    const box = page.getByRole('combobox', { name: 'Filter spans' });
    await expect(box).toBeVisible();
    expect((await grid(page).boundingBox()).y).toBe(y);
    expect(Math.abs((await middleOf(box)) - (await middleOf(tab(page, 'Agents')))) <= 1).toBe(isOneLine);
  });
}

test("in the build, the page's styles win over those of the widgets", async ({ app, page }) => {
  await openTrace(app, page);
  await expect(page.locator('.toolbar.view-toolbar')).toHaveCSS('padding-left', '2px');
});

test('the key for the next failure works while the summary is hidden', async ({ app, page }) => {
  await openTrace(app, page, { trace: RUN });
  await page.getByRole('button', { name: 'Hide the summary' }).click();
  await page.keyboard.press('e');
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('Write');
});

test('the details zoom to a span of no duration', async ({ app, page }) => {
  await openTrace(app, page, { trace: RUN });
  await row(page, 'mark').click();
  await details(page).getByRole('button', { name: 'Zoom to this span' }).click();
  await expect(page.locator('.status-bar')).toContainText('Showing 10ns from 500ms');
  await expect.poll(() => rangeInUrl(page)).toEqual([500_000, 500_000.01]);
});

test('the status bar says which views show the zoomed range', async ({ app, page }) => {
  await openTrace(app, page, { trace: RUN, query: '?range=100000-300000' });
  const status = page.locator('.status-bar');
  for (const view of ['Statistics', 'Timeline', 'Spans', 'Agents', 'Logs', 'Graph', 'Flame graph']) {
    await tab(page, new RegExp(`^${view}$`)).click();
    const follows = ['Timeline', 'Agents', 'Flame graph'].includes(view);
    await expect(status).toContainText(follows ? 'Showing 200ms from 100ms' : 'This view ignores the zoom');
  }
  await page.getByRole('button', { name: 'Merged' }).click();
  await expect(status).toContainText('This view ignores the zoom');
});

test('a menu stays in the window when its items arrive late', async ({ app, page, context }) => {
  const key = `app.${'a_long_key.'.repeat(5)}id`;
  await openTrace(app, page, { trace: drawJaegerTrace(`web: GET 0-10 ${key}=1`) });
  const release = await holdScript(context, 'spanListJobs');
  await tab(page, 'Spans').click();
  await page.getByRole('button', { name: 'Columns' }).click();
  await expect(page.getByRole('menuitem')).toHaveText('Reading the keys…');
  release();
  await expect(page.getByRole('menuitemcheckbox', { name: key })).toBeInViewport({ ratio: 1 });
  expect((await page.getByRole('menuitemcheckbox').boundingBox()).height).toBeLessThan(30);
});

test('a long menu leaves its button in view', async ({ app, page }) => {
  const keys = Array.from({ length: 60 }, (_, at) => `key${at}=1`).join(' ');
  await openTrace(app, page, { trace: drawJaegerTrace(`web: GET 0-10 ${keys}`) });
  await tab(page, 'Spans').click();
  const button = page.getByRole('button', { name: 'Columns' });
  await button.click();
  await expect(page.getByRole('menuitemcheckbox')).toHaveCount(60);
  await expect(page.getByRole('menu')).toBeInViewport({ ratio: 1 });
  await button.click();
  await expect(page.getByRole('menu')).toHaveCount(0);
});

test('a padded ID is shortened to digits that tell it apart', async ({ app, page }) => {
  const traceId = '0000000000000000a1b2c3d4e5f60718';
  await app.start({ traces: [drawJaegerTrace('web: GET / 0-10', { traceId })] });
  await app.goto(`/trace/${traceId}`);
  await expect(page.getByTitle(traceId)).toHaveText('a1b2c3d');
  await expect(page).toHaveTitle(/a1b2c3d/);
});
