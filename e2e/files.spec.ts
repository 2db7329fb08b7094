import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { tarOf, zipOf } from '../src/formats/testing/containers';
import { cases, hasCorpus, manifest, readCase, readCorpus } from '../src/formats/testing/corpus';
import { openTraces } from '../src/trace/testing/drawTrace';
import { expect, test } from './support/fixtures';
import {
  dragIn,
  expectSpans,
  fileRows,
  goToList,
  otlp,
  pick,
  saved,
  traceId,
  traceRows,
  watchReading,
  workerOf,
} from './support/traceFiles';

const twoTraces = `${otlp('a1', [1, 2, 3], { failed: [2] })}\n${otlp('b2', [1, 2])}\n`;
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

async function paste(page, text) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.keyboard.press('ControlOrMeta+V');
}

test.describe('from the search page', () => {
  test.beforeEach(({ app }) => app.goto('/search'));

  test('a file of one trace goes straight to it, and the server is not asked for it', async ({ app, page }) => {
    await pick(page, { 'one.json.gz': gzipSync(otlp('a1', [1, 2, 3])) });
    await expectSpans(page, 3);
    await expect(page).toHaveURL(new RegExp(`/trace/${traceId('a1')}`));
    expect(app.apiCalls.filter((call) => call.includes(traceId('a1')))).toEqual([]);
  });

  test('several traces are listed with their facts, and each opens', async ({ page }) => {
    await pick(page, { 'two.jsonl': twoTraces });
    await expect(fileRows(page)).toHaveText([/two\.jsonl.*2 traces · 5 spans/]);
    const row = traceRows(page).filter({ hasText: 'shop: request a1' });
    await expect(row.getByRole('cell')).toContainText(['shop: request a1', 'shop', '3', '1', '99ms']);
    await expect(row.getByRole('link')).toHaveAttribute('href', `/trace/${traceId('a1')}`);
    await row.getByRole('link').click();
    await expectSpans(page, 3);
    await page.goBack();
    await page.getByRole('link', { name: 'shop: request b2' }).click();
    await expectSpans(page, 2);
  });

  test('listed traces can be ticked for comparison, and narrowed to one file', async ({ page }) => {
    await pick(page, { 'two.jsonl': twoTraces, 'third.json': otlp('c3', [1]) });
    await page.getByRole('checkbox', { name: /request a1/ }).check();
    await page.getByRole('checkbox', { name: /request c3/ }).check();
    const compare = page.getByRole('link', { name: 'Compare 2 traces' });
    await expect(compare).toHaveAttribute('href', new RegExp(`${traceId('a1')}\\.\\.\\.${traceId('c3')}`));
    await page.getByRole('button', { name: 'third.json', exact: true }).click();
    await expect(traceRows(page)).toHaveText([/request c3/]);
    await page.reload();
    await expect(traceRows(page)).toHaveText([/request c3/]);
  });

  test('parts of a trace join, in one opening and across openings', async ({ page }) => {
    await pick(page, { 'front.json': otlp('a1', [1, 2]), 'back.json': otlp('a1', [2, 3]) });
    await expectSpans(page, 3);
    await goToList(page);
    await pick(page, { 'late.jsonl': `${otlp('a1', [4], { failed: [4] })}\n${otlp('b2', [1])}` });
    const cells = traceRows(page).filter({ hasText: 'request a1' }).getByRole('cell');
    await expect(cells.nth(3)).toHaveText('4');
    await expect(cells.nth(4)).toHaveText('1');
    await page.getByRole('button', { name: 'Remove back.json' }).click();
    await expect(cells.nth(3)).toHaveText('3');
    await cells.getByRole('link').click();
    await expectSpans(page, 3);
  });

  test('the same content counts once, and other content of the same name and size does not', async ({ page }) => {
    await pick(page, { 'two.jsonl': twoTraces, 'copy.jsonl': twoTraces });
    await expect(fileRows(page)).toHaveCount(1);
    await page.reload();
    await pick(page, { 'two.jsonl': twoTraces });
    await pick(page, { 'two.jsonl': twoTraces.replaceAll(traceId('b2'), traceId('c3')) });
    await expect(traceRows(page)).toHaveCount(3);
    await expect(fileRows(page)).toHaveCount(2);
  });

  test('a bad file is named with its cause; the others open, and what was open stays', async ({ page }) => {
    await pick(page, { 'two.jsonl': twoTraces });
    await expect(traceRows(page)).toHaveCount(2);
    await pick(page, { 'c.json': otlp('c3', [1]), '<b>.json': '{"name": "no trace"}', 'd.json': otlp('d4', [1]) });
    await expect(page.getByRole('alert')).toHaveText(/^<b>\.json: .*not in a known trace format/);
    await expect(traceRows(page)).toHaveCount(4);
    await expect(fileRows(page)).toHaveCount(3);
  });

  test('many bad files are all named, and the next opening clears the messages', async ({ page }) => {
    await pick(page, Object.fromEntries(upTo(8).map((number) => [`bad${number}`, ''])));
    await expect(page.getByRole('alert')).toHaveCount(6);
    await expect(page.getByRole('alert').last()).toContainText('And 3 more: bad6, bad7, bad8.');
    await pick(page, { 'two.jsonl': twoTraces });
    await expect(traceRows(page)).toHaveCount(2);
    await expect(page.getByRole('alert')).toHaveCount(0);
  });

  test('the lines before a torn last one open, with a notice', async ({ page }) => {
    await pick(page, { 'torn.jsonl': twoTraces + otlp('c3', [1]).slice(0, 150) });
    await expect(page.getByRole('alert')).toContainText(/torn\.jsonl: .*line/);
    await expect(traceRows(page)).toHaveCount(2);
    await page.getByRole('link', { name: 'shop: request a1' }).click();
    await expect(page.getByRole('note').filter({ hasText: 'torn.jsonl' })).toBeVisible();
  });

  test('a long list has only the rows in view, and Back returns to the same place', async ({ page }) => {
    const lines = upTo(5000).map((number) => otlp(`a${number}`, [1]));
    await pick(page, { 'many.jsonl': lines.join('\n') });
    await expect(page.getByRole('table')).toHaveAttribute('aria-rowcount', '5001');
    expect(await traceRows(page).count()).toBeLessThan(50);
    await page.getByRole('rowgroup').evaluate((list) => list.scrollTo(0, list.scrollHeight));
    const last = page.getByRole('link', { name: 'shop: request a5000' });
    await last.click();
    await expectSpans(page, 1);
    await page.goBack();
    await expect(last).toBeInViewport();
  });

  test('a file is read once on the way to its traces', async ({ page }) => {
    const bytesRead = await watchReading(page);
    await pick(page, { 'two.jsonl': twoTraces });
    for (const [name, spans] of Object.entries({ a1: 3, b2: 2 })) {
      await page.getByRole('link', { name: `shop: request ${name}` }).click();
      await expectSpans(page, spans);
      await page.goBack();
    }
    expect(await bytesRead()).toBe(twoTraces.length);
  });

  test('opening shows progress, and canceling it opens nothing', async ({ page }) => {
    const worker = await workerOf(page);
    await worker.evaluate(() => {
      const { arrayBuffer } = Blob.prototype;
      const gate = new Promise((open) => (self.openGate = open));
      Blob.prototype.arrayBuffer = async function () {
        if (this.size > 2000) await gate;
        return arrayBuffer.call(this);
      };
    });
    await pick(page, { 'quick.json': otlp('c3', [1]), 'slow.json': otlp('d4', upTo(100)) });
    await expect(page.getByRole('progressbar', { name: 'Opening 2 files' })).toBeVisible();
    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByRole('progressbar')).toHaveCount(0);
    await pick(page, { 'two.jsonl': twoTraces });
    await expect(fileRows(page)).toHaveText([/two\.jsonl/]);
    await worker.evaluate(() => self.openGate());
    await pick(page, { 'last.jsonl': `${otlp('e5', [1])}\n${otlp('f6', [1])}` });
    await expect(fileRows(page)).toHaveText([/last\.jsonl/, /two\.jsonl/]);
    await expect(page.getByRole('alert')).toHaveCount(0);
  });

  test('JSON pasted on the page opens, and a paste into a field stays there', async ({ page }) => {
    const field = page.getByLabel('Min duration');
    await field.click();
    await paste(page, otlp('b2', [1]));
    await expect(field).toHaveValue(otlp('b2', [1]));
    await field.blur();
    await paste(page, 'just some words');
    await paste(page, otlp('a1', [1, 2]));
    await expectSpans(page, 2);
    await expect(page.getByRole('alert')).toHaveCount(0);
    await goToList(page);
    await expect(fileRows(page)).toHaveText([/^Pasted at/]);
  });

  test('a copy of a terminal opens when it is pasted, with its format', async ({ page }) => {
    await expect(page.getByLabel('Open files')).toBeAttached();
    await paste(page, `$ dotnet run\n${readCase('dumps/dotnet-console.txt')}`);
    await expectSpans(page, 4);
    await expect(page.getByText('OpenTelemetry .NET console output')).toBeVisible();
  });

  test('a dropped folder opens with its archives, and all are there after a reload', async ({ page }, testInfo) => {
    const folder = testInfo.outputPath('run');
    mkdirSync(`${folder}/deep`, { recursive: true });
    writeFileSync(`${folder}/a.zip`, await zipOf({ a: otlp('a1', [1, 2]) }));
    writeFileSync(`${folder}/b.tgz`, gzipSync(await tarOf({ b: otlp('b2', [1]) })));
    writeFileSync(`${folder}/deep/c.bin`, readCase('dumps/collector-zstd-framed.bin'));
    writeFileSync(`${folder}/deep/d.csv`, readCase('dumps/grafana-rows.csv'));
    writeFileSync(`${folder}/.DS_Store`, '\0');
    await expect(page.getByLabel('Open files')).toBeAttached();
    await (await dragIn(page, folder)).drop();
    await expect(fileRows(page)).toHaveCount(4);
    await expect(page.getByRole('alert')).toHaveCount(0);
    await page.reload();
    await expect(traceRows(page)).toHaveCount(3);
    await page.getByRole('link', { name: 'shop: request a1' }).click();
    await expectSpans(page, 2);
  });

  test('the paste box opens what is in it, and a long paste at once', async ({ page }) => {
    await page.getByRole('button', { name: 'Paste JSON' }).click();
    await paste(page, otlp('a1', [1, 2]));
    await page.getByRole('button', { name: 'Open', exact: true }).click();
    await expectSpans(page, 2);
    await goToList(page);
    await page.getByRole('button', { name: 'Paste JSON' }).click();
    await paste(page, otlp('b2', upTo(1000)));
    await expectSpans(page, 1000);
  });

  for (const { file, expect: wanted } of cases) {
    test(`the case ${file}`, async ({ page }) => {
      await pick(page, { [file]: readCase(file) });
      if (wanted.refused)
        await expect(page.getByRole('alert')).toHaveText(RegExp(`^${file}: .*(${wanted.refused})`, 'i'));
      else if (wanted.spans) await expectSpans(page, wanted.spans);
      else await expect(page.getByRole('treegrid')).toBeVisible();
    });
  }
});

test.describe('dropping', () => {
  test('works on any page, under an overlay, and adds to the trace on screen', async ({ app, page }) => {
    await app.goto('/no-such-page');
    await expect(page.getByRole('alert')).toBeVisible();
    const drag = await dragIn(page, saved('front.json', otlp('a1', [1, 2])));
    await expect(page.getByText('Drop to open')).toBeVisible();
    await drag.drop();
    await expectSpans(page, 2);
    await expect(page.getByText('Drop to open')).toHaveCount(0);
    await (await dragIn(page, saved('back.json', otlp('a1', [3])))).drop();
    await expectSpans(page, 3);
    await (await dragIn(page, saved('two.jsonl', twoTraces))).drop();
    await expect(traceRows(page)).toHaveCount(2);
  });

  test('works from the moment that the page is there', async ({ app, page }) => {
    await page.addInitScript(
      (text) => {
        new MutationObserver((_, observer) => {
          if (!document.querySelector('main.page')) return;
          observer.disconnect();
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], 'early.json'));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        }).observe(document, { childList: true, subtree: true });
      },
      otlp('a1', [1, 2]),
    );
    await app.goto('/no-such-page');
    await expectSpans(page, 2);
  });

  test('a drag that leaves takes the overlay along, and a folder is explained', async ({ app, page }) => {
    await app.goto('/search');
    await expect(page.getByLabel('Open files')).toBeAttached();
    const folder = test.info().outputPath('traces');
    mkdirSync(folder);
    const drag = await dragIn(page, folder);
    await expect(page.getByText('Drop to open')).toBeVisible();
    await drag.leave();
    await expect(page.getByText('Drop to open')).toHaveCount(0);
    await (await dragIn(page, folder)).drop();
    await expect(page.getByRole('alert')).toContainText('traces: could not be read. It is a folder');
  });
});

test('disableFileUploadControl turns off the picker, dropping, pasting and stored files', async ({ app, page }) => {
  const config = {};
  await app.start({ config });
  await app.goto('/search');
  await pick(page, { 'one.json': otlp('a1', [1]) });
  await expectSpans(page, 1);

  config.disableFileUploadControl = true;
  await page.reload();
  await expect(page.getByRole('alert')).toContainText('Trace not found');
  await goToList(page);
  await expect(page.getByRole('button', { name: 'Find traces' })).toBeVisible();
  await expect(page.locator('input[type=file]')).toHaveCount(0);
  await paste(page, otlp('b2', [1]));
  const isTaken = await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['{}'], 'dropped.json'));
    return !document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  });
  expect(isTaken).toBe(false);
  await expect(fileRows(page)).toHaveCount(0);

  config.disableFileUploadControl = false;
  await page.reload();
  await expect(fileRows(page)).toHaveText([/one\.json/]);
});

test.describe('export', () => {
  const rowsOf = (page) => page.getByRole('treegrid').locator('[data-span-id]').allTextContents();

  async function exportAs(page, format) {
    await page.getByRole('button', { name: 'More' }).click();
    await page.getByRole('menuitem', { name: RegExp(`(Export|Download|Save).*${format}`) }).click();
  }

  for (const [format, start] of Object.entries({ Jaeger: '{"data":[', OTLP: '{"resourceSpans":[' })) {
    test(`as ${format} JSON gives the same trace when opened again`, async ({ app, page }) => {
      const { data } = JSON.parse(readCase('checkout.json'));
      await app.start({ traces: data });
      await app.goto(`/trace/${data[0].traceID}`);
      await expectSpans(page, 4);
      await expect(page.getByRole('treegrid')).toContainText('2.45s');
      const downloading = page.waitForEvent('download');
      await exportAs(page, format);
      const download = await downloading;
      expect(download.suggestedFilename()).toBe(`trace-${data[0].traceID}.${format.toLowerCase()}.json`);
      const exported = readFileSync(await download.path(), 'utf8');
      expect(exported.slice(0, start.length)).toBe(start);
      const before = await rowsOf(page);

      await app.start({ traces: [] });
      await app.goto('/search');
      await pick(page, { 'exported.json': exported });
      await expect.poll(() => rowsOf(page)).toEqual(before);
    });
  }

  test('a failure is shown', async ({ app, page }) => {
    await app.goto('/search');
    await pick(page, { 'one.json': otlp('a1', [1]) });
    await expectSpans(page, 1);
    const worker = await workerOf(page);
    await worker.evaluate(() => {
      self.Blob = function () {
        throw new RangeError('Out of memory');
      };
    });
    await exportAs(page, 'OTLP');
    await expect(page.getByRole('alert')).toHaveText('The export failed. Out of memory');
  });
});

test.describe('public trace files', () => {
  test.skip(!hasCorpus, 'TRACE_CORPUS is not set');
  for (const { file, traces } of manifest) {
    test(`${file} opens with all of its spans`, async ({ app, page }) => {
      await app.goto('/search');
      await pick(page, { upload: readCorpus(file) });
      // The manifest counts records, of which several may be fragments of one Zipkin span.
      const merged = (await openTraces(readCorpus(file))).map(({ fragments }) => [...fragments.values()].flat().length);
      if (traces.length === 1) return expectSpans(page, traces[0].spans - merged[0]);
      await expect(page.getByRole('table')).toHaveAttribute('aria-rowcount', String(traces.length + 1));
      for (const [index, trace] of traces.entries()) {
        await app.goto(`/trace/${trace.traceId}`);
        await expectSpans(page, trace.spans - merged[index]);
      }
    });
  }
});
