import { drawJaegerTrace, EPOCH_US, spanIdOfLine, TRACE_ID } from '../src/trace/testing/drawTrace';
import { expect, test } from './support/fixtures';
import {
  CHECKOUT,
  details,
  expectRowCount,
  grid,
  openTrace,
  param,
  readCase,
  row,
  rows,
  stretchesIn,
} from './support/tracePage';

const attributeOfRows = (page, name) =>
  rows(page).evaluateAll((all, attribute) => all.map((one) => one.getAttribute(attribute)), name);

test('the header gives the name, the ID and the counts', async ({ app, page }) => {
  await openTrace(app, page);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('web: POST /checkout');
  await expect(page.getByTitle(TRACE_ID)).toHaveText('5e1f0c3');
  await expect(page.locator('.facts dl')).toHaveText(/Duration1sStart2026-09-2\d .*Services5Depth4Spans8/);
  await expect(page.getByText('Incomplete')).toHaveCount(0);
  await page.getByRole('button', { name: '1 error' }).click();
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('POST /charge');
  expect(app.apiCalls).toEqual([`GET traces/${TRACE_ID}`]);
});

test('rows keep the outside contract, and bars sit at their times', async ({ app, page }) => {
  await openTrace(app, page);
  await expectRowCount(page, 8);
  expect(await attributeOfRows(page, 'aria-level')).toEqual(['1', '2', '3', '4', '2', '2', '3', '2']);
  expect(await attributeOfRows(page, 'data-span-id')).toEqual([1, 2, 3, 4, 5, 6, 7, 8].map(spanIdOfLine));
  expect((await attributeOfRows(page, 'data-critical')).map(Boolean).map(Number)).toEqual([1, 1, 1, 1, 0, 1, 1, 0]);
  expect(await stretchesIn(row(page, 'paymentCharge'), 'bar')).toEqual([[30, 90]]);
  await expect(row(page, 'paymentCharge')).toContainText('600ms');
  await expect(row(page, 'paymentCharge').getByTitle('http.status_code = 502')).toBeVisible();
  await expect(row(page, 'SELECT items')).toContainText('→ postgres');
  await expect(row(page, 'send receipt').getByRole('img', { name: 'Follows from its parent' })).toBeVisible();
  await expect(row(page, 'send receipt').locator('.bar')).toHaveCSS('background-image', /gradient/);
  await expect(row(page, 'render').locator('.bar')).toHaveCSS('background-image', 'none');
});

test('the critical path is drawn, merges into a collapsed row, and can be switched off', async ({ app, page }) => {
  await openTrace(app, page);
  const charge = row(page, 'paymentCharge');
  expect(await stretchesIn(charge, 'critical')).toEqual([
    [30, 35],
    [85, 90],
  ]);
  await charge.locator('.twisty').click();
  await expect.poll(() => stretchesIn(charge, 'critical')).toEqual([[30, 90]]);
  await expect(page.getByText('inferred from timing')).toBeVisible();
  await page.getByRole('switch', { name: 'Draw critical path' }).uncheck();
  await expect(page.locator('.critical')).toHaveCount(0);
  await page.reload();
  await expect(page.getByRole('switch', { name: 'Draw critical path' })).not.toBeChecked();
});

test('the critical path of spans that a filter hides moves to their nearest ancestor with a row', async ({
  app,
  page,
}) => {
  await openTrace(app, page, { query: '?q=service%3Dpayment' });
  await expectRowCount(page, 2);
  expect(await stretchesIn(rows(page).first(), 'critical')).toEqual([
    [0, 30],
    [90, 100],
  ]);
  expect(await stretchesIn(row(page, 'paymentCharge'), 'critical')).toEqual([[30, 90]]);
});

test('a collapsed row shows the errors below it, and a collapsed client its server', async ({ app, page }) => {
  await openTrace(app, page);
  await expect(page.getByRole('img', { name: 'Error below' })).toHaveCount(0);
  await row(page, 'paymentCharge').locator('.twisty').click();
  await expect(row(page, 'paymentCharge').getByRole('img', { name: 'Error below' })).toBeVisible();
  await rows(page).nth(1).locator('.twisty').click();
  await expectRowCount(page, 5);
  await expect(rows(page).nth(1)).toContainText(/web\s*→\s*cart\s*GetCart/);
  expect(await stretchesIn(rows(page).nth(1), 'server')).toEqual([[6, 24]]);
  await expect(details(page)).toHaveCount(0);
});

test('rows collapse and expand by level and all at once, by button and by key', async ({ app, page }) => {
  await openTrace(app, page);
  const steps = [
    ['Collapse one level', 'p', 7],
    ['Collapse one level', 'p', 5],
    ['Expand one level', 'o', 7],
    ['Collapse all', ']', 1],
    ['Expand one level', 'o', 5],
    ['Expand all', '[', 8],
  ];
  for (const [name, , count] of steps) {
    await page.getByRole('button', { name }).click();
    await expectRowCount(page, count);
  }
  for (const [, key, count] of steps) {
    await page.keyboard.press(key);
    await expectRowCount(page, count);
  }
});

test('events are marked at their time and named', async ({ app, page }) => {
  const trace = structuredClone(CHECKOUT);
  trace.spans[0].logs = [{ timestamp: EPOCH_US + 400_000, fields: [{ key: 'event', type: 'string', value: 'miss' }] }];
  await openTrace(app, page, { trace });
  await expect(rows(page).first().locator('.event')).toHaveAttribute('title', /400ms\s+miss/);
  expect(await stretchesIn(rows(page).first(), 'event')).toEqual([[40, 40]]);
});

test('find counts, steps through and reveals its matches', async ({ app, page }) => {
  await openTrace(app, page);
  const input = page.getByPlaceholder('Find...');
  const selected = page.locator('[role="row"][aria-selected="true"]');
  await page.keyboard.press(']');
  await page.keyboard.press('Control+b');
  await page.keyboard.type('CHARGE');
  await expect(input.locator('..')).toHaveText('1 of 2');
  await page.keyboard.press('Enter');
  await expect(input.locator('..')).toHaveText('2 of 2');
  await expect(selected).toContainText('POST /charge');
  await page.getByRole('button', { name: 'Next match' }).click();
  await expect(input.locator('..')).toHaveText('1 of 2');
  await page.keyboard.press('b');
  await expect(input.locator('..')).toHaveText('2 of 2');
  await expect.poll(() => param(page, 'uiFind')).toBe('CHARGE');
  await input.fill('nothing-like-it');
  await expect(input.locator('..')).toHaveText('0 of 0');
  await page.keyboard.press('Escape');
  await expect(input).toHaveValue('');
});

for (const uiFind of ['order.ref=ord-77', spanIdOfLine(7), '"post /charge"']) {
  test(`a link with uiFind=${uiFind} opens the span`, async ({ app, page }) => {
    await openTrace(app, page, { query: `?uiFind=${encodeURIComponent(uiFind)}` });
    await expect(page.getByPlaceholder('Find...').locator('..')).toHaveText('1 of 1');
    await expect(details(page)).toContainText('ord-77');
  });
}

test('a missing parent marks the trace incomplete, and the mark leads to the span', async ({ app, page }) => {
  await openTrace(app, page, { trace: readCase('missing-parent.json').data[0] });
  await page.getByRole('button', { name: 'Incomplete' }).click();
  await expect(details(page)).toContainText('Its parent is not in this trace.');
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: '1 odd span' }).click();
  await page.getByRole('menuitem', { name: '1 span: parent missing' }).click();
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('stray');
});

test('clock skew is corrected only on request, and the page says what moved', async ({ app, page }) => {
  const trace = drawJaegerTrace(`
    web: call 1000-2000 span.kind=client
      cart: serve 0-800 span.kind=server
        cart: query 100-300`);
  await openTrace(app, page, { trace });
  expect(await stretchesIn(row(page, 'serve'), 'bar')).toEqual([[0, 40]]);
  await page.getByRole('switch', { name: 'Correct clock skew' }).check();
  await page.getByRole('button', { name: 'Moved 2 spans by up to 1.1ms' }).click();
  await page.getByRole('menuitem', { name: 'cart: serve and 1 below it: 1.1ms later' }).click();
  await expect(details(page)).toContainText('Start100µs');
  expect(await stretchesIn(row(page, 'serve'), 'bar')).toEqual([[10, 90]]);
  await expect.poll(() => param(page, 'skew')).toBe('1');
  await page.getByRole('switch', { name: 'Correct clock skew' }).uncheck();
  await expect.poll(() => stretchesIn(row(page, 'serve'), 'bar')).toEqual([[0, 40]]);
});

test('the rows are a tree grid for the keyboard', async ({ app, page }) => {
  await openTrace(app, page);
  const cursor = async () => page.locator(`#${await grid(page).getAttribute('aria-activedescendant')}`);
  await grid(page).focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowRight']) await page.keyboard.press(key);
  await expect(await cursor()).toContainText('GetCart');
  await page.keyboard.press('ArrowLeft');
  await expect(await cursor()).toHaveAttribute('aria-expanded', 'false');
  await page.keyboard.press('ArrowLeft');
  await expect(await cursor()).toContainText('call cart');
  await page.keyboard.press('Enter');
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('call cart');
  await page.keyboard.press('End');
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('send receipt');
  expect(param(page, 'range')).toBeNull();
});

test('the help lists the shortcuts, and the palette runs commands', async ({ app, page }) => {
  await openTrace(app, page);
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText('Collapse all]');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.keyboard.press('Control+k');
  await page.getByRole('combobox', { name: 'Command' }).fill('all coll');
  await page.keyboard.press('Enter');
  await expectRowCount(page, 1);
});

test('focus makes a subtree the root, with a breadcrumb, and Back undoes it', async ({ app, page }) => {
  await openTrace(app, page);
  await row(page, 'GetCart').click();
  await page.getByRole('button', { name: 'Focus on this subtree' }).click();
  await expectRowCount(page, 2);
  await expect(rows(page).first()).toHaveAttribute('aria-level', '1');
  expect(await stretchesIn(rows(page).first(), 'bar')).toEqual([[0, 100]]);
  await page.getByRole('navigation', { name: 'Focus' }).getByRole('button', { name: 'web: call cart' }).click();
  await expectRowCount(page, 3);
  await page.reload();
  await expectRowCount(page, 3);
  await page.goBack();
  await expectRowCount(page, 2);
  await page.goBack();
  await expectRowCount(page, 8);
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('GetCart');
});

test('runs of like siblings fold into one row, which a click or a match unfolds', async ({ app, page }) => {
  const selects = Array.from({ length: 240 }, (_, i) => `  db: SELECT orders ${i * 10}-${i * 10 + 5} n=q${i}x`);
  await openTrace(app, page, {
    trace: drawJaegerTrace(['web: list 0-3000', ...selects, '  web: render 2500-2900'].join('\n')),
  });
  await page.getByRole('button', { name: 'Timeline options' }).click();
  await page.getByRole('menuitemcheckbox', { name: 'Fold runs of like siblings' }).click();
  await page.keyboard.press('Escape');
  await expectRowCount(page, 3);
  await expect(rows(page).nth(1)).toContainText(/SELECT orders\s*×240\s*1\.2ms in all/);
  await expect.poll(() => param(page, 'fold')).toBe('1');
  await rows(page).nth(1).click();
  await expectRowCount(page, 242);
  await page.reload();
  await expectRowCount(page, 3);
  await page.getByPlaceholder('Find...').fill('q200x');
  await expect(page.locator(`[data-span-id="${spanIdOfLine(202)}"]`)).toBeInViewport();
});

test('long idle gaps shrink, and say how long they are', async ({ app, page }) => {
  const trace = drawJaegerTrace('web: order 0-1000\n  ~mail: send 60001000-60002000');
  await openTrace(app, page, { trace, query: '?gaps=shrink' });
  await expect(page.getByText('1m idle')).toBeVisible();
  expect(await stretchesIn(row(page, 'send'), 'bar')).toEqual([[51, 100]]);
});

test('an attribute becomes a column or a badge', async ({ app, page }) => {
  await openTrace(app, page);
  await row(page, 'POST /charge').click();
  for (const name of ['Show as a column', 'Show as a badge']) {
    await details(page).getByRole('button', { name: 'More for order.ref' }).click();
    await page.getByRole('menuitem', { name }).click();
  }
  await page.reload();
  await expect(row(page, 'POST /charge').getByRole('gridcell').nth(1)).toHaveText('ord-77');
  await expect(row(page, 'POST /charge').getByTitle('order.ref = ord-77')).toHaveCount(1);
  await page.getByRole('button', { name: 'Remove the column order.ref' }).click();
  await expect(row(page, 'POST /charge').getByRole('gridcell')).toHaveCount(2);
});

test('bars are colored by service, by an attribute or by self time', async ({ app, page }) => {
  await openTrace(app, page);
  // Rows of one color get one letter.
  const pattern = async () => {
    const colors = await page
      .locator('.row .twisty')
      .evaluateAll((all) => all.map((one) => getComputedStyle(one).color));
    return colors.map((color) => 'abcdefgh'[[...new Set(colors)].indexOf(color)]).join('');
  };
  expect(await pattern()).toMatch(/^aabba/);
  await row(page, 'POST /checkout').click();
  await details(page).getByRole('button', { name: 'More for span.kind' }).click();
  await page.getByRole('menuitem', { name: 'Color by it' }).click();
  await expect(page.getByRole('list', { name: 'Colors' }).getByRole('listitem')).toHaveText([
    'server',
    'client',
    'none',
  ]);
  expect(await pattern()).toBe('ababcccc');
  await page.getByRole('button', { name: 'Color: span.kind' }).click();
  await page.getByRole('menuitem', { name: 'Color by self time' }).click();
  await expect(page.getByRole('list', { name: 'Colors' })).toHaveText('0 to 500ms');
  // Self times are 100, 20, 60, 120, 100, 100, 500 and 100 ms.
  expect(await pattern()).toBe('abaaaaca');
});

test('the theme follows the system until the user chooses', async ({ app, page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await openTrace(app, page);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await page.getByRole('button', { name: 'Switch to the light theme' }).click();
  await page.reload();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
});

test('a name of only white space is shown as missing', async ({ app, page }) => {
  const trace = drawJaegerTrace('web: blank 0-10');
  trace.spans[0].operationName = ' ';
  await app.start({ traces: [trace] });
  await app.goto(`/trace/${TRACE_ID}`);
  await expect(rows(page)).toContainText('no name');
});

test('as room runs out, a service keeps its width, repeated or not', async ({ app, page }) => {
  const name = 'get/installed-apps/configs';
  await openTrace(app, page, { trace: drawJaegerTrace(`web: a 0-9\n  bookie: ${name} 1-8\n    bookie: ${name} 2-7`) });
  const widths = await rows(page)
    .getByText('bookie', { exact: true })
    .evaluateAll((services) =>
      services.flatMap((service) =>
        [450, 300, 150].map((px) => {
          service.closest('.name').style.width = `${px}px`;
          return service.getBoundingClientRect().width;
        }),
      ),
    );
  expect(widths).toEqual(Array(6).fill(widths[0]));
  expect(widths[0]).toBeGreaterThan(30);
});
