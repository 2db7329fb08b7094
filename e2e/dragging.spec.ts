import { expect, test } from './support/fixtures';
import { details, drag, expectRange, openTrace, pointIn, rangeInUrl, row, stretchesIn } from './support/tracePage';

const minimap = (page) => page.getByRole('group', { name: 'Minimap' });
const ruler = (page) => page.getByRole('group', { name: 'Time ruler' });
const widthOf = async (locator) => (await locator.boundingBox()).width;

test('a drag on the minimap selects a range, and its handles and bar move it', async ({ app, page }) => {
  await openTrace(app, page);
  const at = (fraction) => pointIn(minimap(page), fraction);
  await drag(page, await at(0.7), await at(0.2));
  await expectRange(page, 200_000, 700_000);
  expect(await stretchesIn(row(page, 'POST /charge'), 'bar')).toEqual([[30, 102]]);
  await drag(page, await pointIn(page.getByRole('slider', { name: 'Range end' })), await at(0.5));
  await expectRange(page, 200_000, 500_000);
  await drag(page, await pointIn(page.getByRole('slider', { name: 'Range start' })), await at(0.4));
  await expectRange(page, 400_000, 500_000);
  await drag(page, await pointIn(page.getByTitle('Drag to move the range')), await at(0.99));
  await expectRange(page, 900_000, 1_000_000);
  await page.reload();
  await expect(page.getByRole('slider', { name: 'Range start' })).toHaveAttribute('aria-valuenow', '90');
  await page.getByRole('button', { name: 'Reset zoom' }).click();
  await expect.poll(() => rangeInUrl(page)).toBeNull();
});

test('a drag on the ruler zooms, also when it ends outside the window', async ({ app, page }) => {
  await openTrace(app, page);
  await drag(page, await pointIn(ruler(page), 0.5), [3000, -50]);
  await expectRange(page, 500_000, 1_000_000);
  await drag(page, await pointIn(ruler(page), 0.2), await pointIn(ruler(page), 0.6));
  await expectRange(page, 600_000, 800_000);
});

test('Escape cancels a drag', async ({ app, page }) => {
  await openTrace(app, page, { query: '?range=200000-700000' });
  const end = page.getByRole('slider', { name: 'Range end' });
  await drag(page, await pointIn(end), await pointIn(minimap(page), 0.4), { release: false });
  await expect(end).toHaveAttribute('aria-valuenow', '40');
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await expect(end).toHaveAttribute('aria-valuenow', '70');

  await drag(page, await pointIn(ruler(page), 0.1), await pointIn(ruler(page), 0.5), { release: false });
  await expect(ruler(page).locator('.range-selection')).toHaveText('200ms');
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await expect(end).toHaveAttribute('aria-valuenow', '70');
});

test('Ctrl+wheel zooms around the pointer, and the labels stay distinct down to nanoseconds', async ({ app, page }) => {
  await openTrace(app, page);
  const pointer = [Math.round((await pointIn(ruler(page), 0.8))[0]), 500];
  await page.mouse.move(...pointer);
  await page.keyboard.down('Control');
  for (let step = 0; step < 5; step++) await page.mouse.wheel(0, -100);
  const length = 1_000_000 * Math.exp(-1.5);
  await expectRange(page, 800_000 - 0.8 * length, 800_000 + 0.2 * length);
  for (let round = 0; round < 6; round++) {
    for (let step = 0; step < 10; step++) await page.mouse.wheel(0, -100);
    const ticks = await ruler(page)
      .locator('.tick:not(:empty)')
      .evaluateAll((all) => all.map((tick) => [tick.textContent, tick.getBoundingClientRect()]));
    expect(ticks.length).toBeGreaterThan(2);
    expect(new Set(ticks.map(([label]) => label)).size).toBe(ticks.length);
    ticks.slice(1).forEach(([, box], i) => expect(box.left).toBeGreaterThanOrEqual(ticks[i][1].right));
  }
  await expect(page.getByText(/^Showing 10ns from/)).toBeVisible();
});

test('the keys pan and zoom', async ({ app, page }) => {
  await openTrace(app, page);
  await page.keyboard.press('Shift+ArrowUp');
  await expectRange(page, 200_000, 800_000);
  await page.keyboard.press('Shift+D');
  await expectRange(page, 320_000, 920_000);
  await page.keyboard.press('0');
  await expect.poll(() => rangeInUrl(page)).toBeNull();
});

test('the name column and the side panel resize, and keep their widths', async ({ app, page }) => {
  await openTrace(app, page);
  const names = row(page, 'render').getByRole('gridcell').first();
  await drag(page, await pointIn(page.getByRole('separator', { name: 'name column' })), [720, 500]);
  expect(await widthOf(names)).toBeCloseTo(720, -1);
  await names.click();
  await drag(page, await pointIn(page.getByRole('separator', { name: 'side panel' })), [840, 500]);
  expect(await widthOf(details(page))).toBeCloseTo(600, -1);
  await expect(page).toHaveURL(/span=/);
  await page.reload();
  expect(await widthOf(details(page))).toBeCloseTo(600, -1);
  await expect(page.getByRole('separator', { name: 'name column' })).toHaveAttribute('aria-valuenow', '50');
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true });

  async function touch(page, ...frames) {
    const session = await page.context().newCDPSession(page);
    const send = (type, points) =>
      session.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    for (const [index, points] of frames.entries()) await send(index === 0 ? 'touchStart' : 'touchMove', points);
    await send('touchEnd', []);
  }

  test('a finger selects a range', async ({ app, page }) => {
    await openTrace(app, page);
    const at = async (fraction) => [await pointIn(minimap(page), fraction)];
    await touch(page, await at(0.2), await at(0.4), await at(0.6));
    await expectRange(page, 200_000, 600_000);
  });

  test('a pinch zooms', async ({ app, page }) => {
    await openTrace(app, page);
    const at = async (fraction) => [(await pointIn(ruler(page), fraction))[0], 600];
    const apart = async (by) => [await at(0.5 - by), await at(0.5 + by)];
    await touch(page, await apart(0.1), await apart(0.2), await apart(0.4));
    await expectRange(page, 375_000, 625_000);
  });
});

test('the demo page has a divider and a region to drag', async ({ app, page }) => {
  await app.goto('/demo/draggable');
  const divider = page.getByRole('separator');
  const realm = divider.locator('..');
  await drag(page, await pointIn(divider), await pointIn(realm, 0.8));
  await expect(divider).toHaveAttribute('aria-valuenow', '80');
  await drag(page, await pointIn(divider), [-100, 300]);
  await expect(divider).toHaveAttribute('aria-valuenow', '2');
});
