import { http, HttpResponse } from 'msw';
import { drawJaegerTrace, spanIdOfLine } from '../src/trace/testing/drawTrace';
import { NEEDLE_OPERATION, TRACE_ID, writeTrace } from './bench/syntheticTrace';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { details } from './support/tracePage';
import {
  button,
  dataRows,
  expectTable,
  exportedCsv,
  flame,
  nodes,
  openView,
  selectedRow,
  tab,
  table,
  watchLabels,
} from './support/views';

const VIEWS = ['flame', 'flame&flame=merged', 'statistics', 'spans', 'logs', 'graph'];

test('the selection goes from view to view', async ({ app, page }) => {
  await openView(app, page, 'spans');
  await dataRows(page)
    .filter({ hasText: spanIdOfLine(5) })
    .click();
  await tab(page, 'Statistics').click();
  await expect(selectedRow(page)).toContainText('dbquery3');
  await tab(page, 'Logs').click();
  await expect(selectedRow(page)).toContainText('slow lock');
  await page.keyboard.press('6');
  await expect(page.getByRole('option', { selected: true })).toContainText('×2');
  await tab(page, 'Flame graph').click();
  await flame(page).press('ArrowUp');
  await expect(page.getByRole('tooltip')).toContainText('cart: loadDuration');
});

test('each view says when nothing matches, and ignores options that make no sense', async ({ app, page }) => {
  const nonsense =
    'flameZoom=zz&flameMark=zz&group=x&statisticsSort=-x&spansSort=attribute:x&levels=x&log=9@1&graphColor=x';
  for (const view of VIEWS) {
    await openView(app, page, `${view}&q=name%3Dnothing`);
    await expect(page.locator('.view').getByRole('heading')).toHaveText(/No span matches|These spans have no logs/);
    await openView(app, page, `${view}&${nonsense}`);
    await expect(page.locator('.view .status')).toHaveCount(0);
  }
});

test('a refresh brings new spans into the view', async ({ app, page }) => {
  let trace = drawJaegerTrace('a: root 0-100\n b: long 10-60\n b: short 70-80');
  const handlers = [http.get('*/api/traces/:id', () => HttpResponse.json({ data: [trace] }))];
  await app.start({ traces: [], handlers });
  await app.goto(`/trace/${trace.traceID}?view=spans&spansSort=-duration&span=${spanIdOfLine(3)}`);
  await expectTable(page, ['Span name'], ['root', 'long', 'short']);
  trace = drawJaegerTrace('a: root 0-100\n b: long 10-60\n b: short 70-80\n b: late 0-20');
  await page.getByRole('button', { name: 'Refresh' }).click();
  await expectTable(page, ['Span name'], ['root', 'long', 'late', 'short']);
  await expect(selectedRow(page)).toContainText('short');
});

test('a layout that does not come can be canceled, and one that fails is explained', async ({ app, page }) => {
  let answer = () => new Promise(() => undefined);
  const handlers = [http.get(/layersWorker/, () => answer())];
  const trace = drawJaegerTrace('a: root 0-100\n b: child 10-20');
  await app.start({ traces: [trace], handlers });
  await app.goto(`/trace/${trace.traceID}?view=graph`);
  await expect.poll(() => app.requests.some(({ url }) => url.pathname.includes('layersWorker'))).toBe(true);
  await button(page, 'Cancel').click();
  answer = () => new HttpResponse(null, { status: 404 });
  await button(page, 'Start again').click();
  await expect(page.getByRole('alert')).toContainText('The layout failed');
  handlers.pop();
  await button(page, 'Try again').click();
  await expect(nodes(page)).toHaveCount(2);
});

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing in any view in the ${colorScheme} theme`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    const chosen = `span=${spanIdOfLine(2)}`;
    for (const view of [
      `flame&flameTable=1&${chosen}`,
      `flame&flame=merged&flameZoom=${spanIdOfLine(3)}`,
      `statistics&group=service&subgroup=name&uiFind=db&${chosen}`,
      `spans&uiFind=query&${chosen}`,
      `logs&log=0@${spanIdOfLine(1)}`,
      `graph&${chosen}`,
      'graph&graphColor=self&uiFind=load',
    ]) {
      await openView(app, page, view);
      await expect(page.locator('.view .waiting, .work-panel, [aria-busy="true"]')).toHaveCount(0);
      await page.locator('.flame-graph, .data-table, .graph-frame').first().press('Home');
      await expectAccessible(page, '.view');
    }
  });
}

for (const shape of ['wide', 'deep']) {
  test(`every view reaches the last span of a trace that is 100,000 ${shape}`, async ({ app, page }) => {
    test.slow();
    const file = test.info().outputPath('trace.json');
    writeTrace(file, { spans: 100_000, shape });
    const labels = await watchLabels(page);
    await app.start({ traces: [], files: { [`/api/traces/${TRACE_ID}`]: file } });
    await app.goto(`/trace/${TRACE_ID}?view=spans&uiFind=${NEEDLE_OPERATION}`);
    await expect(table(page)).toHaveAttribute('aria-rowcount', '100001', { timeout: 120_000 });
    await expect(selectedRow(page)).toContainText(NEEDLE_OPERATION);
    await expect(selectedRow(page)).toBeInViewport({ ratio: 0.5 });
    expect(await dataRows(page).count()).toBeLessThan(60);
    expect((await exportedCsv(page)).rows).toHaveLength(100_001);

    await tab(page, 'Statistics').click();
    await expect(selectedRow(page)).toContainText(NEEDLE_OPERATION);

    await tab(page, 'Flame graph').click();
    await flame(page).press('z');
    await expect.poll(async () => (await labels()).join()).toContain(NEEDLE_OPERATION);
    await button(page, 'Merged').click();
    await expect(page.locator('.flame-footer')).toContainText(NEEDLE_OPERATION);
    await flame(page).press('z');
    await expect.poll(async () => (await labels()).join()).toContain(NEEDLE_OPERATION);

    await page.locator('.view-toolbar').getByRole('button', { name: 'Graph', exact: true }).click();
    await expect(nodes(page)).toHaveCount(800, { timeout: 120_000 });
    await expect(page.locator('.view-note')).toContainText('The 800 longest of');
    await expect(details(page)).toContainText(NEEDLE_OPERATION);

    await tab(page, 'Logs').click();
    await table(page).press('End');
    await expect(dataRows(page).last()).toHaveAttribute(
      'aria-rowindex',
      await table(page).getAttribute('aria-rowcount'),
    );
    await expect(dataRows(page).last()).toContainText('cache');
  });
}
