import { http, HttpResponse } from 'msw';
import { drawShop } from '../src/analysis/query/testing/shop';
import { spanIdOfLine, TRACE_ID } from '../src/trace/testing/drawTrace';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { holdScript } from './support/holdScript';
import { details, openTrace, param, rows } from './support/tracePage';

const SHOP = drawShop();
const NAMES = ['checkout', 'call', 'GetCart', 'SELECT', 'render', 'Charge', 'POST', 'send'];
const ALL = NAMES.join(' ');
const WITHOUT_PAYMENT = 'cd63.17';

const bar = (page) => page.getByRole('group', { name: 'Filter', exact: true });
const box = (page) => page.getByRole('combobox', { name: 'Filter spans' });
const counts = (page) => page.getByRole('status', { name: 'Filter result' });
const options = (page) => page.getByRole('listbox', { name: 'Suggestions' }).locator('code');
const button = (page, name) => bar(page).getByRole('button', { name });

const openShop = (app, page, params = {}, options = {}) =>
  openTrace(app, page, { trace: SHOP, query: `?${new URLSearchParams(params)}`, ...options });

async function expectRows(page, names) {
  const ids = () => rows(page).evaluateAll((all) => all.map((row) => row.dataset.spanId));
  await expect.poll(async () => (await ids()).map((id) => NAMES[Number(id) - 1]).join(' ')).toBe(names);
}

const expectQ = (page, q) => expect.poll(() => param(page, 'q')).toBe(q);

test('typing filters to matches and their ancestors; reload, Back and Forward restore it', async ({ app, page }) => {
  await openShop(app, page);
  await expect(box(page)).toBeVisible();
  await page.keyboard.press('q');
  await page.keyboard.type('kind=client');
  await expectRows(page, 'checkout call GetCart SELECT Charge POST');
  await expect(counts(page)).toHaveText('3 matches, 2 hidden');
  await page.keyboard.type(' duration>200ms');
  await expectRows(page, 'checkout Charge POST');
  await expectQ(page, 'kind=client duration>200ms');

  await page.reload();
  await expect(counts(page)).toHaveText('1 match, 5 hidden');
  await page.goBack();
  await expectRows(page, ALL);
  await expect(box(page)).toHaveValue('');
  await page.goForward();
  await expect(box(page)).toHaveValue('kind=client duration>200ms');
  await button(page, 'Clear the filter').click();
  await expectRows(page, ALL);
  await expectQ(page, null);
});

test('keys and values complete by keyboard and by mouse', async ({ app, page }) => {
  await openShop(app, page);
  await box(page).pressSequentially('stat');
  await expect(options(page)).toHaveText(['http.status_code']);
  await box(page).press('Tab');
  await expect(box(page)).toHaveValue('http.status_code=');
  await expect(options(page)).toHaveText(['200', '404', '502', '*']);
  await box(page).press('ArrowDown');
  await box(page).press('ArrowDown');
  const active = page.getByRole('option', { selected: true });
  await expect(box(page)).toHaveAttribute('aria-activedescendant', await active.getAttribute('id'));
  await box(page).press('Enter');
  await expectRows(page, 'checkout call');

  await box(page).pressSequentially('OR service=ma');
  await page.getByRole('option', { name: 'mail 1 span' }).click();
  await expectQ(page, 'http.status_code=404 OR service=mail');
  await expect(box(page)).toBeFocused();
  await box(page).press('ArrowDown');
  await expect(box(page)).toHaveAttribute('aria-expanded', 'true');
  await box(page).press('Escape');
  await expect(box(page)).toHaveAttribute('aria-expanded', 'false');
  await expectRows(page, 'checkout call send');
});

test('a mistake is marked in place while the last good filter stays', async ({ app, page }) => {
  await openShop(app, page, { q: 'service=cart' });
  await box(page).fill('service=web duration>100 error=true');
  await expect(bar(page).getByRole('alert')).toContainText('such as 100ms');
  await expect(bar(page).locator('mark')).toHaveText('100');
  await expect(box(page)).toHaveAccessibleDescription(/needs a number with a unit/);
  await box(page).press('Enter');
  await expectRows(page, 'checkout call GetCart SELECT');
  expect(param(page, 'q')).toBe('service=cart');

  await box(page).fill('service=web duration>100ms');
  await expectRows(page, 'checkout call');
  await expect(bar(page).getByRole('alert')).toHaveCount(0);
});

test('a link with a mistake shows the whole trace and the mistake', async ({ app, page }) => {
  await openShop(app, page, { q: '(name~"<b>' });
  await expect(bar(page).getByRole('alert')).toHaveText('This quote is not closed.');
  await expect(bar(page).locator('mark')).toHaveText('"<b>');
  await expectRows(page, ALL);
});

test('no match says what to do', async ({ app, page }) => {
  await openShop(app, page);
  await box(page).fill('service=nobody');
  await expect(counts(page)).toHaveText('0 matches, 8 hidden');
  await expect(page.getByText('Change or clear the filter')).toBeVisible();
});

test('one click gives errors, the critical path or some services', async ({ app, page }) => {
  await openShop(app, page, { q: 'kind=client OR kind=producer' });
  await button(page, 'Only errors').click();
  await expect(box(page)).toHaveValue('(kind=client OR kind=producer) error=true');
  await expect(button(page, 'Only errors')).toHaveAttribute('aria-pressed', 'true');
  await expectRows(page, 'checkout Charge POST');
  await button(page, 'Only errors').click();
  await expectRows(page, 'checkout call GetCart SELECT Charge POST send');

  await button(page, 'Clear the filter').click();
  await button(page, 'Only critical path').click();
  await expectRows(page, 'checkout call GetCart SELECT Charge POST');
  await button(page, 'Only critical path').click();

  await button(page, 'Services').click();
  await page.getByRole('menuitemcheckbox', { name: 'mail 1' }).click();
  await page.getByRole('menuitemcheckbox', { name: 'payment 1' }).click();
  await expectRows(page, 'checkout Charge send');
  await expectQ(page, 'service=mail OR service=payment');
  await page.getByRole('menuitemcheckbox', { name: 'All services' }).click();
  await expectRows(page, ALL);
});

test('an example in the help can be tried', async ({ app, page }) => {
  await openShop(app, page);
  await button(page, 'Query syntax').click();
  await page.getByRole('menuitem', { name: 'db.system=*' }).click();
  await expectRows(page, 'checkout call GetCart SELECT');
});

test('the counts are those of the subtree in focus', async ({ app, page }) => {
  await openShop(app, page, { q: 'name=GetCart OR name=POST', focus: spanIdOfLine(2) });
  await expectRows(page, 'call GetCart');
  await expect(counts(page)).toHaveText('1 match, 1 hidden');
});

test('a page opened with a filter shows no row before the filter is known', async ({ app, page, context }) => {
  const release = await holdScript(context, 'queryJobs');
  await app.start({ traces: [SHOP] });
  await app.goto(`/trace/${TRACE_ID}?q=name%3DPOST&span=${spanIdOfLine(7)}`);
  await expect(page.getByRole('heading', { name: 'Filtering the trace' })).toBeVisible();
  await expect(rows(page)).toHaveCount(0);
  release();
  await expect(details(page)).toContainText('9007199254740993');
  await expectRows(page, 'checkout Charge POST');
});

test('a long wait can be canceled and tried again', async ({ app, page, context }) => {
  const release = await holdScript(context, 'queryJobs');
  await openShop(app, page);
  await button(page, 'Only errors').click();
  await expect(bar(page).getByRole('progressbar')).toBeVisible();
  await button(page, 'Cancel').click();
  await expect(bar(page).getByRole('alert')).toHaveText('Canceled: not applied');
  await expectRows(page, ALL);
  release();
  await button(page, 'Try again').click();
  await expectRows(page, 'checkout Charge POST');
});

test('a refresh filters the spans that arrived', async ({ app, page }) => {
  let spans = SHOP.spans.toSpliced(1, 3);
  const handlers = [http.get('*/api/traces/:id', () => HttpResponse.json({ data: [{ ...SHOP, spans }] }))];
  await openShop(app, page, { q: 'kind=client' }, { handlers });
  await expectRows(page, 'checkout Charge POST');
  spans = SHOP.spans;
  await page.getByRole('button', { name: /refresh/i }).click();
  await expectRows(page, 'checkout call GetCart SELECT Charge POST');
});

test("Jaeger UI's service filter hides subtrees, says so, and can be cleared", async ({ app, page }) => {
  await openShop(app, page, { svcFilter: WITHOUT_PAYMENT });
  await expectRows(page, 'checkout call GetCart SELECT render send');
  await expect(counts(page)).toHaveText('2 spans hidden');
  await box(page).fill('kind=client');
  await expectRows(page, 'checkout call GetCart SELECT');
  await button(page, 'Hiding payment').click();
  await expectRows(page, 'checkout call GetCart SELECT Charge POST');
  await expect.poll(() => param(page, 'svcFilter')).toBeNull();
});

test('a service filter made for another trace is dropped', async ({ app, page }) => {
  await openShop(app, page, { svcFilter: '0000.17' });
  await expect(page.getByText('does not fit this trace')).toBeVisible();
  await expect.poll(() => param(page, 'svcFilter')).toBeNull();
  await expectRows(page, ALL);
});

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing in the ${colorScheme} query bar`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await openShop(app, page, { q: 'error=true', svcFilter: WITHOUT_PAYMENT.replace('17', '1e') });
    await box(page).fill('duration>1 ');
    await expect(bar(page).getByRole('alert')).toBeVisible();
    await expect(options(page).first()).toBeVisible();
    await box(page).press('ArrowDown');
    await expectAccessible(page, '.query-bar');
  });
}
