import { drawInMillis, lines } from '../src/analysis/findings/testing/findIn';
import { hasCorpus, readCorpus } from '../src/formats/testing/corpus';
import { spanIdOfLine } from '../src/trace/testing/drawTrace';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { holdScript } from './support/holdScript';
import { details, expectRowCount, openTrace, param } from './support/tracePage';

const ORDERS = drawInMillis(`
web: GET /orders 0-200 error=true
  web: list 0-120
${lines(6, (at) => `    db: SELECT ${at * 20}-${at * 20 + 20} db.statement=items(${at})`)}
  pay: charge 120-190 error=true exception.message=<b>declined</b>`);

const panel = (page) => page.getByRole('region', { name: 'Findings' });
const finding = (page, text) => panel(page).getByRole('listitem').filter({ hasText: text });
const titles = (page) => panel(page).locator('.finding-title');
const expectSelected = (page, line) => expect.poll(() => param(page, 'span')).toBe(spanIdOfLine(line));

test('lists the findings in rank, with evidence on demand', async ({ app, page }) => {
  await openTrace(app, page, { trace: ORDERS });
  await expect(titles(page)).toHaveText([
    '60% of the critical path is in db: items(?) ×6 (120ms)',
    'pay: charge failed: <b>declined</b>',
    'N+1: 6 serial queries from web to db: items(?) (120ms)',
  ]);
  await expect(panel(page)).not.toContainText('One query for all');
  await finding(page, 'N+1').getByRole('button', { name: 'Evidence' }).press('Enter');
  await expect(panel(page).getByText('One query for all')).toBeInViewport();
});

test('a click selects a span, through any filter, and steps through several', async ({ app, page }) => {
  await openTrace(app, page, { trace: ORDERS, query: '?q=name%3Dlist' });
  await titles(page).filter({ hasText: 'failed' }).click();
  await expect(details(page)).toContainText('<b>declined</b>');
  await expectRowCount(page, 9);

  const loop = finding(page, 'N+1');
  await loop.getByRole('button', { name: 'N+1' }).click();
  await expectSelected(page, 3);
  await loop.getByRole('button', { name: 'Its previous span' }).click();
  await expectSelected(page, 8);
  await expect(loop).toContainText('6/6');
  await loop.getByRole('button', { name: 'Its next span' }).click();
  await loop.getByRole('button', { name: 'N+1' }).click();
  await expectSelected(page, 4);
});

test("the trace can be filtered to a finding's spans, also by URL", async ({ app, page }) => {
  await openTrace(app, page, { trace: ORDERS });
  const filter = finding(page, 'N+1').getByRole('button', { name: 'Show only its 6 spans' });
  await filter.click();
  await expect.poll(() => param(page, 'q')).toBe('finding=n-plus-one');
  await page.reload();
  await expectRowCount(page, 8);
  await expect(filter).toHaveAttribute('aria-pressed', 'true');
  await filter.click();
  await expectRowCount(page, 9);
});

test('a clean trace has only its critical path, whose other operations fill the box', async ({ app, page }) => {
  const steps = lines(8, (at) => `  web: step${at} ${at * 10}-${at * 10 + 10 - at}`);
  await openTrace(app, page, { trace: drawInMillis(`web: GET 0-80\n${steps}`) });
  const before = await page.getByRole('treegrid').boundingBox();
  await expect(titles(page)).toHaveText([/of the critical path is in web: GET/]);
  await expect(panel(page).getByText('(10ms) in web: step0')).toBeInViewport({ ratio: 1 });
  await expect(panel(page).getByText('No failures')).toBeInViewport({ ratio: 1 });
  expect(await page.getByRole('treegrid').boundingBox()).toEqual(before);
});

test('the rows neither wait for the findings nor move, and the wait can be canceled', async ({
  app,
  page,
  context,
}) => {
  const release = await holdScript(context, 'findingJobs');
  await openTrace(app, page, { trace: ORDERS });
  const before = await page.getByRole('treegrid').boundingBox();
  await panel(page).getByRole('button', { name: 'Cancel' }).click();
  await expect(panel(page).getByRole('alert')).toContainText('canceled');
  release();
  await panel(page).getByRole('button', { name: 'Try again' }).click();
  await expect(titles(page)).toHaveCount(3);
  expect(await page.getByRole('treegrid').boundingBox()).toEqual(before);
});

test('HotROD shows its 13 serial calls', async ({ app, page }) => {
  test.skip(!hasCorpus, 'needs TRACE_CORPUS');
  await app.goto('/search');
  const file = { name: 'hotrod.json', mimeType: 'application/json', buffer: readCorpus('otlp/hotrod-n-plus-one.json') };
  await page.locator('input[type="file"]').setInputFiles(file);
  await finding(page, '13 serial calls').getByRole('button', { name: 'Show only its 13 spans' }).click();
  await expectRowCount(page, 16);
  await expect(page.getByRole('status', { name: 'Filter result' })).toHaveText('13 matches, 0 hidden');
});

const QUEUED = drawInMillis(`
shop: POST /orders 0-1000
  shop: watch 1-1000
  shop: save 2-990
    shop: INSERT 3-900 span.kind=client
    shop: send 900-980 span.kind=producer
      mailer: process 4000-4500 span.kind=consumer`);

test('the timeline shows a guess with its reason, and the wait after the reply', async ({ app, page }) => {
  await openTrace(app, page, { trace: QUEUED });
  const row = (line) => page.locator(`[data-span-id="${spanIdOfLine(line)}"]`);
  await expect(titles(page).first()).toContainText('Replied in 1s; finished after 4.5s, of which 3.02s waiting');
  await expect(page.locator('[data-critical] .operation')).toHaveText(['POST /orders', 'save', 'INSERT', 'send']);
  await expect(row(6).getByText('waits 3.02s')).toBeVisible();
  await row(3).getByText('guess').click();
  await expect(details(page)).toContainText('shop: watch shows no work of its own');
  await expectAccessible(page, '.timeline');

  await row(3).locator('.twisty').click();
  await expect(row(3).getByText('waits 3.02s')).toBeVisible();
  await page.getByRole('switch', { name: 'Draw critical path' }).click();
  await expect(page.getByRole('treegrid')).not.toContainText(/guess|waits/);
});

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing in the ${colorScheme} panel`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await openTrace(app, page, { trace: ORDERS });
    await finding(page, 'N+1').getByRole('button', { name: 'Evidence' }).click();
    await finding(page, 'N+1').getByRole('button', { name: 'N+1' }).click();
    await expectAccessible(page, '.findings');
  });
}
