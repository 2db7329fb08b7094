import { drawJaegerTrace, spanIdOfLine, TRACE_ID } from '../src/trace/testing/drawTrace';
import { expect, test } from './support/fixtures';
import { details, param } from './support/tracePage';
import { button, dataRows, expectTable, exportedCsv, logAt, openView, selectedRow, table } from './support/views';

const sortBy = (page, name) => page.getByRole('columnheader').getByRole('button', { name, exact: true }).click();
const OPERATION = 'Service and span name';

test.describe('statistics', () => {
  test('give each operation its count, times and percentiles', async ({ app, page }) => {
    await openView(app, page, 'statistics');
    await expectTable(
      page,
      [OPERATION, 'Count', 'Errors', 'Total', 'Self', 'Critical', 'Mean', 'Min', 'p50', 'p99'],
      [
        'db query | 3 | 1 | 700ms | 700ms 58% | 500ms 50% | 233ms | 100ms | 200ms | 400ms',
        'cart load | 1 |  | 800ms | 300ms 25% | 400ms 40% | 800ms | 800ms | 800ms | 800ms',
        'mail send | 1 |  | 100ms | 100ms 8.3% | 0 | 100ms | 100ms | 100ms | 100ms',
        'web GET | 1 |  | 1s | 50ms 4.2% | 50ms 5% | 1s | 1s | 1s | 1s',
        'db ping | 1 |  | 50ms | 50ms 4.2% | 50ms 5% | 50ms | 50ms | 50ms | 50ms',
      ],
    );
  });

  test('keep their grouping, measure and order through a reload', async ({ app, page }) => {
    await openView(app, page, 'statistics');
    await page.getByLabel('Group by').selectOption('Service');
    await button(page, 'Self time').click();
    await sortBy(page, 'Max');
    const expected = ['db | 400ms', 'cart | 300ms', 'mail | 100ms', 'web | 50ms'];
    await expectTable(page, ['Service', 'Max'], expected);
    await expect.poll(() => param(page, 'statisticsSort')).toBe('-max');
    await page.reload();
    await expectTable(page, ['Service', 'Max'], expected);
    await expect(page.getByRole('columnheader', { name: 'Max' })).toHaveAttribute('aria-sort', 'descending');
  });

  test('divide by an attribute, collapse, and lead to the spans of a group', async ({ app, page }) => {
    await openView(app, page, 'statistics&group=service&q=-service%3Dweb+-service%3Dmail');
    await page.getByLabel('Then by').selectOption('table');
    const headings = ['Service › table', 'Count'];
    await expectTable(page, headings, ['db | 4', 'items | 2', 'users | 1', 'no table | 1', 'cart | 1', 'no table | 1']);
    await table(page).press('ArrowDown');
    await table(page).press('ArrowLeft');
    await expectTable(page, headings, ['db | 4', 'cart | 1', 'no table | 1']);
    await table(page).press('ArrowRight');

    await dataRows(page).nth(1).getByText('items').click();
    await expect(details(page)).toContainText(spanIdOfLine(5));
    await expect(selectedRow(page)).toContainText('items');
    await page.keyboard.press('g');
    await expectTable(page, ['Span name', 'Duration'], ['query | 200ms', 'query | 400ms']);
    await page.goBack();
    await dataRows(page).nth(3).getByTitle('Show these spans').click();
    await expectTable(page, ['Span name'], ['ping']);
  });

  test('take a key that is typed', async ({ app, page }) => {
    await openView(app, page, 'statistics');
    await page.getByLabel('Group by').selectOption('Another key…');
    await page.keyboard.type('span.kind\n');
    await expectTable(page, ['span.kind', 'Count'], ['no span.kind | 6', 'server | 1']);
  });

  test('export their finest groups exactly', async ({ app, page }) => {
    await openView(app, page, 'statistics&subgroup=attribute:table&q=name%3Dquery');
    const { name, rows } = await exportedCsv(page);
    expect(name).toBe(`statistics-${TRACE_ID}.csv`);
    expect(rows.map((cells) => cells.slice(0, 11).join())).toEqual([
      'service,operation,table,count,errors,total_us,self_us,critical_us,duration_mean_us,duration_min_us,duration_p50_us',
      'db,query,items,2,0,600000,600000,400000,300000,200000,200000',
      'db,query,users,1,1,100000,100000,100000,100000,100000,100000',
    ]);
  });
});

test.describe('the span table', () => {
  test('sorts, and marks the matches and the selection', async ({ app, page }) => {
    await openView(app, page, 'spans');
    await expectTable(page, ['Start'], ['0', '0', '100ms', '200ms', '300ms', '900ms', '1.1s']);
    await sortBy(page, 'Self');
    await expectTable(
      page,
      ['Span name', 'Self', 'Critical'],
      [
        'query | 400ms | 400ms',
        'load | 300ms | 400ms',
        'query | 200ms | 0',
        'query | 100ms | 100ms',
        'send | 100ms | 0',
        'GET | 50ms | 50ms',
        'ping | 50ms | 50ms',
      ],
    );
    await sortBy(page, 'Service');
    await sortBy(page, 'Service');
    await expectTable(page, ['Service'], ['web', 'mail', 'db', 'db', 'db', 'db', 'cart']);
    await page.getByPlaceholder('Find...').fill('items');
    await expect(table(page).locator('.found')).toHaveCount(2);
    await expect(selectedRow(page)).toContainText(spanIdOfLine(4));
  });

  test('is walked by keyboard, and the details follow', async ({ app, page }) => {
    await openView(app, page, 'spans');
    await table(page).press('End');
    await expect(table(page)).toHaveAttribute('aria-activedescendant', await dataRows(page).last().getAttribute('id'));
    await table(page).press('Enter');
    await expect(details(page).getByRole('heading', { name: 'send' })).toBeVisible();
    await table(page).press('ArrowUp');
    await expect(details(page).getByRole('heading', { name: 'ping' })).toBeVisible();
  });

  test('takes attribute columns, which sort and export', async ({ app, page }) => {
    await openView(app, page, 'spans&q=service%3Ddb');
    await button(page, 'Columns').click();
    await page.getByRole('menuitemcheckbox', { name: 'table' }).click();
    await page.keyboard.press('Escape');
    await sortBy(page, 'table');
    await expectTable(page, ['table', 'Duration'], ['items | 200ms', 'items | 400ms', 'users | 100ms', ' | 50ms']);
    const { rows } = await exportedCsv(page);
    expect(rows).toHaveLength(5);
    expect(Object.fromEntries(rows[0].map((heading, at) => [heading, rows[2][at]]))).toEqual({
      ...{
        span_id: spanIdOfLine(5),
        parent_id: spanIdOfLine(3),
        service: 'db',
        name: 'query',
        kind: '',
        error: 'false',
      },
      ...{ start_time: '2026-09-21T14:13:20.3Z', start_us: '300000', duration_us: '400000' },
      ...{ self_us: '400000', critical_us: '400000', table: 'items' },
    });
  });
});

test.describe('logs', () => {
  test('are in time order, with every digit and their levels', async ({ app, page }) => {
    await openView(app, page, 'logs');
    await expectTable(
      page,
      ['Time', 'Level', 'Service', 'Event'],
      [
        '0.007ms | INFO | web | received',
        '99.500ms | ERROR | db | exception exception.stacktrace=Timeout at pool.js:12',
        '350.250ms | WARN | db | slow lock level=WARNING',
        '999.001ms |  | web | replied bytes=512',
      ],
    );
    const backgrounds = await dataRows(page).evaluateAll((all) =>
      all.map((row) => getComputedStyle(row).backgroundColor),
    );
    expect(new Set(backgrounds.slice(0, 3)).size).toBe(3);
  });

  test('are filtered by level, by text and by the query', async ({ app, page }) => {
    await openView(app, page, 'logs&q=service%3Ddb');
    await expectTable(page, ['Level'], ['ERROR', 'WARN']);
    await button(page, 'Warn 1').click();
    await expectTable(page, ['Level'], ['WARN']);
    await page.getByLabel('Filter the logs').fill('POOL.js');
    await expect(page.getByText('No log matches')).toBeVisible();
    await button(page, 'Warn 0').click();
    await expectTable(page, ['Level'], ['ERROR']);
  });

  test('open one in full, which a reload keeps', async ({ app, page }) => {
    await openView(app, page, 'logs');
    await dataRows(page).last().click();
    const opened = page.getByRole('region', { name: 'Log details' });
    await expect(opened).toContainText('replied2026-09-21T14:13:20.999001Z');
    await expect.poll(() => param(page, 'log')).toBe(`1@${spanIdOfLine(1)}`);
    await page.reload();
    await expect(selectedRow(page)).toContainText('replied');
    await table(page).press('ArrowUp');
    await table(page).press('ArrowUp');
    await expect(opened).toContainText('at pool.js:12');
    await expect(details(page)).toContainText(spanIdOfLine(2));
  });

  test('say so when a trace has none', async ({ app, page }) => {
    await openView(app, page, 'logs', drawJaegerTrace('a: x 0-10\n b: y 1-5'));
    await expect(page.getByText('This trace has no logs')).toBeVisible();
    await expect(button(page, 'Export CSV')).toBeDisabled();
  });
});

test('no exported cell is a formula, and a negative number stays one', async ({ app, page }) => {
  const trace = drawJaegerTrace('@svc: =1+1 0-10\n +svc: -2+3,"<b>x</b>" 1-5');
  trace.spans[0].logs = [logAt(-3, { event: '=cmd|calc', id: 1 })];
  trace.spans[0].logs[0].fields[1].value = '9007199254740993';
  const exported = {};
  for (const view of ['statistics', 'spans', 'logs']) {
    await openView(app, page, view, trace);
    await expect(dataRows(page).first()).toContainText('=1+1');
    exported[view] = (await exportedCsv(page)).rows;
    expect(exported[view].flat().filter((cell) => /^[=+@-]/.test(cell))).toEqual(view === 'logs' ? ['-3'] : []);
  }
  expect(exported.spans[2].slice(2, 4)).toEqual(["'+svc", `'-2+3,"<b>x</b>"`]);
  expect(exported.logs[1].slice(-2)).toEqual(["'=cmd|calc", '{"id":9007199254740993}']);
});

test('no heading is cut, whichever column is sorted', async ({ app, page }) => {
  await page.setViewportSize({ width: 1024, height: 700 });
  await openView(app, page, 'spans');
  const buttons = page.getByRole('columnheader').getByRole('button');
  await expect(buttons.first()).toBeVisible();
  for (const button of await buttons.all()) {
    await button.click();
    await expect(button.locator('svg')).toBeVisible();
    const cutPx = await button.locator('.truncate').evaluate((text) => text.scrollWidth - text.clientWidth);
    expect(cutPx, await button.innerText()).toBe(0);
  }
});
