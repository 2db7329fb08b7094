import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expectAccessibleInBothThemes } from './support/axe';
import { test as commandTest } from './support/command';
import { expect, test } from './support/fixtures';
import { downloadShared, openShareDialog } from './support/sharing';
import { tab } from './support/views';
import { CHECKOUT, details, expectRowCount, openTrace, row, rows } from './support/tracePage';

test('the file opens from disk at the shared view, asks for nothing, and can be dropped back', async ({
  app,
  page,
}, info) => {
  await openTrace(app, page, { prefix: '/jaeger', query: '?uiFind=render' });
  await row(page, 'call cart').click();
  await page.keyboard.press('ArrowLeft');
  await expectRowCount(page, 6);
  const note = '</script><img src=x> Slow since noon';
  await (await openShareDialog(page)).getByLabel('Note').fill(note);
  const file = await downloadShared(page, info.outputPath('shared.html'));
  expect(statSync(file).size).toBeLessThan(1_500_000);

  const requests = [];
  page.context().on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  await expect(page.getByLabel('Note')).toHaveText(note);
  await expectRowCount(page, 6);
  await expect(details(page)).toContainText('call cart');
  await expect(page.getByPlaceholder('Find...')).toHaveValue('render');
  await expectAccessibleInBothThemes(page);
  for (const view of ['Flame graph', 'Statistics', 'Spans', 'Logs', /^Graph/]) {
    await tab(page, view).click();
    await expect(page.getByRole('progressbar')).toHaveCount(0);
    await expect(page.getByRole('alert')).toHaveCount(0);
  }
  await page.reload();
  await expect(page.getByRole('main').locator('.view').getByText('GetCart').first()).toBeVisible();
  expect(requests.filter((url) => !/^(blob|data):/.test(url) && !url.startsWith(pathToFileURL(file).href))).toEqual([]);

  await openShareDialog(page);
  const passedOn = await downloadShared(page, info.outputPath('again.html'));
  await page.goto(pathToFileURL(passedOn).href);
  await expect(page.getByRole('main').locator('.view').getByText('GetCart').first()).toBeVisible();

  await app.start();
  await app.goto('/search');
  await page.locator('input[type="file"]').first().setInputFiles(file);
  await expectRowCount(page, 8);
});

test('the dialog shows what will leave, and that is what leaves', async ({ app, page }, info) => {
  await openTrace(app, page);
  const dialog = await openShareDialog(page);
  const preview = dialog.getByRole('region', { name: 'What will leave' });
  await expect(preview).toContainText('ord-77');
  await dialog.getByLabel('Note').fill('About ord-77');
  await dialog.getByLabel('Redact').check();
  await expect(preview).toContainText('2 values replaced');
  await expect(dialog).toContainText('Redacted, it reads: About redacted-');
  await expect(preview).not.toContainText('ord-77');
  await expectAccessibleInBothThemes(page);

  await dialog.getByRole('button', { name: 'OTLP JSON' }).click();
  const text = readFileSync(await downloadShared(page, info.outputPath('redacted.json')), 'utf8');
  expect(text).toContain('POST /checkout');
  expect(text).not.toContain('ord-77');
  await expect(page.getByRole('button', { name: 'Share' })).toBeFocused();
});

test('Copy as Markdown gives the headline, the findings and the link', async ({ app, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openTrace(app, page, { prefix: '/jaeger', query: '?uiFind=render' });
  await page.getByRole('button', { name: 'More actions' }).click();
  await page.getByRole('menuitem', { name: 'Copy as Markdown' }).click();
  await expect(page.getByText('Copied as Markdown.')).toBeVisible();
  const markdown = await page.evaluate(() => navigator.clipboard.readText());
  expect(markdown).toMatch(/^\*\*web: POST \/checkout\*\* .*\n\n- .*gateway/);
  expect(markdown).toContain(`(${app.url}trace/${CHECKOUT.traceID}?uiFind=render`);
});

commandTest('spoor export writes several traces into one page, and reads it again', async ({ spoor, page }) => {
  const inputs = ['pay.json', resolve('e2e/captures/agent-vercel.jsonl')];
  const { stderr } = await spoor.run(['export', ...inputs, '--format', 'html', '--output', 'out.html']);
  expect(stderr).toBe('spoor: wrote 2 traces to out.html as HTML\n');
  const summaryOf = async (...files) => JSON.parse((await spoor.run(['summary', ...files, '--json'])).stdout);
  expect(await summaryOf('out.html')).toEqual(await summaryOf(...inputs));

  await page.goto(pathToFileURL(join(spoor.folder.path, 'out.html')).href);
  await expect(rows(page)).toHaveCount(2);
  await page.getByRole('combobox', { name: 'Trace' }).selectOption({ index: 1 });
  await tab(page, 'Agents').click();
  await expect(page.getByRole('main')).toContainText('get_weather');
  await page.goto(`${page.url().split('#')[0]}#/trace/abc`);
  await expect(page.getByRole('alert')).toContainText('That trace is not in this file');
});

commandTest('spoor export writes nothing that is partial, and never over an input', async ({ spoor }) => {
  const refusal = async (...args) => {
    const { status, stderr } = await spoor.run(['export', 'pay.json', ...args]);
    expect(status).toBe(1);
    return stderr;
  };
  expect(await refusal('--format', 'otlp', '--output', './pay.json')).toContain('is one of the inputs');
  expect(await refusal('gone.json', '--output', 'out.html')).toContain('nothing was written');
  expect(await refusal('--output', 'out.json')).toContain('--format html, otlp or jaeger');
  expect(await refusal('--output', 'no/out.html')).toBe('spoor: no/out.html: no such file or directory\n');
  expect(await refusal('--trace', 'abc', '--output', 'out.html')).toContain('no trace abc');
  expect(statSync(join(spoor.folder.path, 'out.html'), { throwIfNoEntry: false })).toBeUndefined();
  const { stdout } = await spoor.run(['export', 'pay.json', '--format', 'jaeger', '--redact-names', '--output', '-']);
  expect(JSON.parse(stdout).data[0].spans.map((span) => span.operationName)).toEqual(
    Array(2).fill(expect.stringMatching(/^redacted-/)),
  );
});
