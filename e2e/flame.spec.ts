import { spanIdOfLine } from '../src/trace/testing/drawTrace';
import { expect, test } from './support/fixtures';
import { details, drag, expectRange, param, pointIn, readCase } from './support/tracePage';
import { button, dataRows, expectTable, flame, framePoint, openView, tab, watchLabels } from './support/views';

const tooltip = (page) => page.getByRole('tooltip');
const [PARALLEL] = readCase('parallel-children.json').data;

const colorAt = (page, depth, fraction) =>
  flame(page)
    .locator('canvas')
    .evaluate(
      (canvas, [x, y]) =>
        canvas
          .getContext('2d')
          .getImageData(canvas.width * x, y, 1, 1)
          .data.join(),
      [fraction, depth * 20 + 6],
    );

test.describe('in time order', () => {
  test('each parallel child has a frame', async ({ app, page }) => {
    const labels = await watchLabels(page);
    await openView(app, page, 'flame', PARALLEL);
    await expect
      .poll(labels)
      .toEqual([expect.stringMatching(/fan-out 1ms$/), ...Array(4).fill(expect.stringMatching(/shard 600µs$/))]);
    await page.mouse.click(...(await framePoint(page, 4, 0.5)));
    await expect(details(page)).toContainText('000000000000000e');
  });

  test('the pointer gets a tooltip, and a double click zooms the timeline too', async ({ app, page }) => {
    await openView(app, page, 'flame');
    await page.mouse.move(...(await framePoint(page, 1, 0.5)));
    await expect(tooltip(page)).toContainText(
      'cart: loadDuration800ms (67% of the trace)Self time300msCritical time400ms',
    );
    await page.mouse.move(...(await framePoint(page, 3, 0.9)));
    await expect(tooltip(page)).toBeHidden();

    await page.mouse.dblclick(...(await framePoint(page, 1, 0.72)));
    await expectRange(page, 100_000, 900_000);
    await tab(page, 'Timeline').click();
    await expect(page.locator('.status-bar')).toContainText('Showing 800ms from 100ms');
    expect(param(page, 'span')).toBeNull();
  });

  test('the ruler and Ctrl+wheel zoom', async ({ app, page }) => {
    const labels = await watchLabels(page);
    await openView(app, page, 'flame');
    const ruler = page.getByRole('group', { name: 'Time ruler' });
    await drag(page, await pointIn(ruler, 0.8), await pointIn(ruler, 0.999));
    await expectRange(page, 960_000, 1_200_000);
    await expect.poll(labels).toEqual(['web: GET 1s', 'mail: send 100ms']);
    await page.getByRole('button', { name: 'Reset zoom' }).click();
    await page.mouse.move(...(await framePoint(page, 0, 0.5)));
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -100);
    await expectRange(page, 155_500, 1_044_500);
  });

  test('the keyboard walks, selects and zooms', async ({ app, page }) => {
    await openView(app, page, 'flame');
    const spoken = page.locator('.view [aria-live] strong');
    for (const [key, label] of [
      ['ArrowDown', 'web: GET'],
      ['ArrowDown', 'db: query'],
      ['ArrowRight', 'cart: load'],
      ['ArrowDown', 'db: query'],
      ['ArrowDown', 'db: query'],
    ]) {
      await flame(page).press(key);
      await expect(spoken).toHaveText(label);
    }
    await flame(page).press('Enter');
    await expect(details(page)).toContainText(spanIdOfLine(5));
    await flame(page).press('ArrowUp');
    await expect(tooltip(page)).toContainText('cart: loadDuration');
    await flame(page).press('z');
    await expectRange(page, 100_000, 900_000);
    await flame(page).press('0');
    await expect.poll(() => param(page, 'range')).toBeNull();
  });

  test('the query and the focus leave frames out', async ({ app, page }) => {
    const labels = await watchLabels(page);
    await openView(app, page, 'flame&q=table%3Ditems+duration>300ms');
    await expect.poll(labels).toEqual(['web: GET 1s', 'cart: load 800ms', 'db: query 400ms']);
    await openView(app, page, `flame&focus=${spanIdOfLine(3)}`);
    await expect.poll(labels).toEqual(['cart: load 800ms', 'db: query 200ms', 'db: query 400ms']);
  });

  test('find and the table dim all other frames', async ({ app, page }) => {
    await openView(app, page, 'flame');
    const colors = async () => [await colorAt(page, 1, 0.6), await colorAt(page, 3, 0.5)];
    const [cart, query] = await colors();
    await page.getByPlaceholder('Find...').fill('users items');
    await expect.poll(colors).toEqual([expect.not.stringMatching(cart), query]);

    await button(page, 'Table').click();
    await expectTable(
      page,
      ['Service and span name', 'Count'],
      ['db query | 3', 'cart load | 1', 'mail send | 1', 'web GET | 1', 'db ping | 1'],
    );
    await dataRows(page).filter({ hasText: 'load' }).click();
    await expect.poll(colors).toEqual([cart, expect.not.stringMatching(query)]);
  });
});

test.describe('merged', () => {
  test('parallel children do not make their parent read longer', async ({ app, page }) => {
    const labels = await watchLabels(page);
    await openView(app, page, 'flame&flame=merged', PARALLEL);
    await expect
      .poll(labels)
      .toEqual([expect.stringMatching(/fan-out 1ms$/), expect.stringMatching(/shard ×4 2.4ms$/)]);
    await page.mouse.move(...(await framePoint(page, 0, 0.99)));
    await expect(tooltip(page)).toContainText('Duration1msSelf time400µs');
    await page.mouse.move(...(await framePoint(page, 1, 0.59)));
    await expect(tooltip(page)).toContainText(/Spans4Total2.4msMean600µs.*Drawn 600µs wide/);
    await page.mouse.move(...(await framePoint(page, 1, 0.61)));
    await expect(tooltip(page)).toBeHidden();
  });

  test('a click selects the longest span, and a zoom survives a reload until Back', async ({ app, page }) => {
    const labels = await watchLabels(page);
    await openView(app, page, 'flame');
    await button(page, 'Merged').click();
    await expect.poll(labels).toContain('mail: send 100ms');
    await page.mouse.click(...(await framePoint(page, 2, 0.1)));
    await expect(details(page)).toContainText(spanIdOfLine(5));
    await page.keyboard.press('z');
    const zoomed = ['web: GET 1s', 'cart: load 800ms', 'db: query ×2 600ms'];
    await expect.poll(labels).toEqual(zoomed);
    await expect.poll(() => param(page, 'flameZoom')).toBe(spanIdOfLine(5));
    await page.reload();
    await expect.poll(labels).toEqual(zoomed);
    await page.goBack();
    await expect.poll(async () => (await labels()).length).toBe(6);
  });

  test('by critical time, only what the request waited for is there', async ({ app, page }) => {
    const labels = await watchLabels(page);
    await openView(app, page, 'flame&flame=critical&q=-name%3Dping');
    await expect.poll(labels).toEqual(['web: GET 1s', 'cart: load 800ms', 'db: query 100ms', 'db: query ×2 400ms']);
    await openView(app, page, `flame&flame=critical&focus=${spanIdOfLine(7)}`);
    await expect(page.getByText('None of these spans is on the critical path')).toBeVisible();
  });
});
