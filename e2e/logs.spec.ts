import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withIds } from '../src/formats/logs/testing/logFiles';
import { drawJaegerTrace, spanIdOfLine, TRACE_ID } from '../src/trace/testing/drawTrace';
import { test as commandTest } from './support/command';
import { expect, test } from './support/fixtures';
import { dragIn, fileRows, goToList, pick, saved } from './support/traceFiles';
import { details, openTrace, row } from './support/tracePage';

const TRACE = drawJaegerTrace('web: GET /cart 0-900000\n pay: charge 100000-800000');
const MARKUP = '<img src=x onerror=window.injected=1>';
const LOG = withIds(`14:13:19.000 INFO listening
14:13:20.200 INFO trace_id=$T span_id=$2 charging
14:13:20.600 ERROR trace_id=$T span_id=$2 ${MARKUP}
java.lang.IllegalStateException: declined
\tat a.Pay.run(Pay.java:4)
14:13:21.000 INFO trace_id=${'e'.repeat(32)} span_id=$1 of another trace
`);
const COUNTS = 'app.log: 2 log lines matched a trace, 2 did not (1 of other traces, 1 without a trace ID)';

async function expectMarks(page) {
  const marks = row(page, 'charge').locator('.event');
  await expect(marks).toHaveCount(2);
  const colors = await marks.evaluateAll((all) => all.map((mark) => getComputedStyle(mark).color));
  expect(colors[0]).not.toBe(colors[1]);
}

test('a log that is opened with its trace is on its span, as text, also after a reload', async ({ app, page }) => {
  await app.goto('/search');
  await pick(page, { 'app.log': LOG, 'trace.json': JSON.stringify(TRACE) });
  await expectMarks(page);
  await expect(page.getByText(COUNTS)).toBeVisible();
  await page.reload();
  await expectMarks(page);
  await expect(page.getByText(`pay: charge logged an error but did not fail: ${MARKUP}: declined`)).toBeVisible();
  await page.getByPlaceholder('Find...').fill('Pay.java');
  await expect(page.getByText('1 of 1')).toBeVisible();
  await row(page, 'charge').click();
  await expect(details(page).getByRole('region', { name: 'Events' })).toContainText(MARKUP);
  await app.goto(`/trace/${TRACE_ID}?view=logs&levels=error`);
  await expect(page.locator('.log-line')).toContainText([MARKUP]);
  expect(await page.evaluate(() => window.injected)).toBeUndefined();
  await goToList(page);
  await expect(fileRows(page).filter({ hasText: 'app.log' })).toContainText('2 of 4 log lines matched');
});

test("a log that is dropped on a server's trace joins it, with links, until it is removed", async ({ app, page }) => {
  const linkPatterns = [{ type: 'logs', key: 'message', url: '/grep/#{message}', text: 'Elsewhere' }];
  await openTrace(app, page, { trace: TRACE, config: { linkPatterns } });
  await (await dragIn(page, saved('app.log', LOG))).drop();
  await expectMarks(page);
  await expect(page.getByText(COUNTS)).toBeVisible();
  await page.reload();
  await row(page, 'charge').click();
  await expect(details(page).getByRole('link', { name: 'charging' })).toHaveAttribute('href', '/grep/charging');
  await goToList(page);
  await page.getByRole('button', { name: 'Remove app.log' }).click();
  await expect(fileRows(page)).toHaveCount(0);
  await app.goto(`/trace/${TRACE_ID}?view=logs`);
  await expect(page.getByText('This trace has no logs')).toBeVisible();
});

test('a log alone says that it needs traces, and joins those that come later', async ({ app, page }) => {
  await app.goto('/search');
  await pick(page, { 'app.log': LOG });
  await expect(page.getByRole('alert')).toContainText('A log needs traces');
  await pick(page, { 'trace.json': JSON.stringify(TRACE) });
  await expectMarks(page);
});

commandTest('the commands take a log beside its traces', async ({ spoor }) => {
  writeFileSync(join(spoor.folder.path, 'app.log'), LOG);
  writeFileSync(join(spoor.folder.path, 'trace.json'), JSON.stringify(TRACE));
  const { stdout, stderr } = await spoor.run(['summary', 'app.log', 'trace.json', '--json']);
  expect(JSON.parse(stdout)).toMatchObject([{ logs: 2, errors: 0 }]);
  expect(stderr).toContain(COUNTS);
  expect(await spoor.run(['summary', 'app.log'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs traces'),
  });
  const { call } = await spoor.mcp('stdio', ['trace.json', 'app.log']);
  const { spans } = await call('get_span_details', { trace_id: TRACE_ID, span_ids: [spanIdOfLine(2)] });
  expect(spans[0].events.map(({ name }) => name)).toEqual(['charging', MARKUP]);
});
