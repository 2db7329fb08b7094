import { writeFileSync } from 'node:fs';
import { findChromium } from '../scripts/chromium.js';
import { readCase } from '../src/formats/testing/corpus';
import { expect, test } from './support/fixtures';
import {
  expectSpans,
  fileRows,
  goToList,
  otlp,
  pick,
  traceId,
  traceRows,
  watchReading,
  workerOf,
} from './support/traceFiles';

const twoTraces = `${otlp('a1', [1, 2, 3])}\n${otlp('b2', [1, 2])}\n`;
const checkout = JSON.parse(readCase('checkout.json')).data;

/** Writes the database as a release would have. A store is a list of keys and values. */
function seed(page, version, stores) {
  return page.evaluate(
    async ([version, stores]) => {
      const opening = indexedDB.open('spoor.files', version);
      opening.onupgradeneeded = () => {
        for (const [name, entries] of Object.entries(stores)) {
          const store = opening.result.createObjectStore(name);
          for (const [key, value] of entries) {
            if (value.traceHashes) value.traceHashes = Uint32Array.from(value.traceHashes);
            store.put(name === 'blobs' ? new Blob([value]) : value, key);
          }
        }
      };
      await new Promise((resolve) => (opening.onsuccess = resolve));
      opening.result.close();
    },
    [version, stores],
  );
}

const databases = (page) => page.evaluate(() => indexedDB.databases());

const storedKeys = (page) =>
  page.evaluate(async () => {
    const resultOf = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await resultOf(indexedDB.open('spoor.files'));
    const keysOf = async (name) => [name, await resultOf(database.transaction(name).objectStore(name).getAllKeys())];
    const keys = Object.fromEntries(await Promise.all([...database.objectStoreNames].map(keysOf)));
    database.close();
    return keys;
  });

// Format 1, as it lies in users' browsers. Never change this: every later release must open it.
const FORMAT_1 = {
  files: [
    [
      'k3x',
      {
        id: 'k3x',
        name: 'old.json',
        bytes: 126,
        openedAt: 1790000000000,
        spans: 1,
        notices: ['old.json: a notice'],
        traceHashes: [3459545533],
      },
    ],
  ],
  blobs: [
    [
      'k3x',
      '[{"traceId":"000000000000abcd","id":"1","name":"get","timestamp":1790000000000000,"duration":5000,"localEndpoint":{"serviceName":"old"}}]',
    ],
  ],
  indexes: [
    [
      ['k3x'],
      [
        {
          traceId: '000000000000abcd',
          rootService: 'old',
          rootOperation: 'as indexed',
          start: 1790000000000000,
          duration: 5000000,
          spans: 1,
          errors: 0,
          orphans: 0,
          services: [{ name: 'old', spans: 1, errors: 0 }],
          serviceTimes: [{ name: 'old', time: 5000000 }],
        },
      ],
    ],
  ],
};

test.use({ launchOptions: { executablePath: findChromium(), args: ['--js-flags=--expose-gc'] } });

test.beforeEach(async ({ app }) => {
  await app.start({ traces: checkout });
  await app.goto('/search');
});

test('files survive a reload, even once the original has changed', async ({ app, page }) => {
  const path = test.info().outputPath('two.jsonl');
  writeFileSync(path, twoTraces);
  await page.locator('input[type=file]').setInputFiles(path);
  await expect(traceRows(page)).toHaveCount(2);
  await expect(page.getByText('Storing…')).toHaveCount(0);
  writeFileSync(path, 'overwritten');
  await page.reload();
  await expect(traceRows(page)).toHaveCount(2);
  await app.goto(`/trace/${traceId('A1')}`);
  await expectSpans(page, 3);
  expect(app.apiCalls.filter((call) => call.startsWith('GET traces/'))).toEqual([]);
});

test('listing reads no file, and a trace reads only the files that hold it', async ({ app, page }) => {
  const part = otlp('a1', [4]);
  await pick(page, { 'two.jsonl': twoTraces, 'part.json': part, 'other.json': otlp('c3', [1]) });
  await expect(traceRows(page)).toHaveCount(3);
  await expect.poll(async () => (await storedKeys(page)).indexes.length).toBe(4);
  await app.goto('/trace/ffff');
  const bytesRead = await watchReading(page);
  await goToList(page);
  const row = traceRows(page).filter({ hasText: 'request a1' });
  await expect(row.getByRole('cell').nth(3)).toHaveText('4');
  expect(await bytesRead()).toBe(0);
  await row.getByRole('link').click();
  await expectSpans(page, 4);
  expect(await bytesRead()).toBe(twoTraces.length + part.length);
});

test("a file wins over the server's trace until it is removed", async ({ app, page }) => {
  const [{ traceID }] = checkout;
  await pick(page, { 'mine.json': otlp(traceID, [1]) });
  await expectSpans(page, 1);
  await goToList(page);
  await page.getByRole('button', { name: 'Remove mine.json' }).click();
  await expect(fileRows(page)).toHaveCount(0);
  await app.goto(`/trace/${traceID}`);
  await expectSpans(page, 4);
});

test("a server's trace creates no database, and loads no code for files", async ({ app, page }) => {
  const openServerTrace = async () => {
    await page.goto('about:blank');
    app.requests.length = 0;
    await app.goto(`/trace/${checkout[0].traceID}`);
    await expectSpans(page, 4);
    return app.requests.map(({ url }) => url.pathname).filter((path) => /file/i.test(path));
  };
  await expect(page.getByLabel('Open files')).toBeAttached();
  expect(await openServerTrace()).toEqual([]);
  expect(await databases(page)).toEqual([]);
  await seed(page, 1, FORMAT_1);
  expect(await openServerTrace()).toEqual([]);
  await app.goto('/trace/abcd');
  await expectSpans(page, 1);
  expect(app.requests.some(({ url }) => /file/i.test(url.pathname))).toBe(true);
});

test('files are removed one by one or all at once, and nothing stays behind', async ({ page }) => {
  await pick(page, { 'two.jsonl': twoTraces, 'part.json': otlp('a1', [4]), 'other.json': otlp('c3', [1]) });
  await page.getByRole('button', { name: 'Remove other.json' }).click();
  await expect(traceRows(page)).toHaveCount(2);
  await page.reload();
  await expect(fileRows(page)).toHaveText([/part\.json/, /two\.jsonl/]);
  await page.getByRole('button', { name: 'Remove all' }).click();
  await expect(fileRows(page)).toHaveCount(0);
  expect(await storedKeys(page)).toEqual({ files: [], blobs: [], indexes: [] });
});

test('two tabs open files at once, and each sees what the other does', async ({ app, page, context }) => {
  const other = await context.newPage();
  await other.goto(`${app.url}search`);
  const filesOf = (tab) => Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`${tab}${n}`, otlp(`${tab}${n}`, [1])]));
  await Promise.all([pick(page, filesOf('a')), pick(other, filesOf('b'))]);
  for (const tab of [page, other]) await expect(traceRows(tab)).toHaveCount(10);
  await other.getByRole('button', { name: 'Remove a1' }).click();
  await expect(traceRows(page)).toHaveCount(9);
  await page.getByRole('link', { name: 'shop: request b5' }).click();
  await expectSpans(page, 1);
});

test('the memory of a file comes back once its trace is closed', async ({ page }) => {
  const worker = await workerOf(page);
  await worker.evaluate(() => {
    const { set } = Uint8Array.prototype;
    self.blocks = [];
    Uint8Array.prototype.set = function (source, ...rest) {
      // The kernel's window, which lies within its memory, is of a fixed size and stays.
      if (source.length > 100_000 && this.byteOffset === 0) self.blocks.push(new WeakRef(this.buffer));
      set.call(this, source, ...rest);
    };
  });
  async function blocksHeld() {
    await worker.evaluate(() => void self.gc());
    return worker.evaluate(() => self.blocks.filter((block) => block.deref()).length);
  }
  const spans = Array.from({ length: 6000 }, (_, index) => index + 1);
  await pick(page, { 'large.json': otlp('a1', spans) });
  await expectSpans(page, 6000);
  expect(await blocksHeld()).toBeGreaterThan(0);
  await goToList(page);
  await expect.poll(blocksHeld).toBe(0);
  await traceRows(page).getByRole('link').click();
  await expectSpans(page, 6000);
});

test.describe('where storage refuses', () => {
  async function expectOpenUntilReload(page, cause) {
    // Blanks, so that it is larger than a small quota.
    await pick(page, { 'two.jsonl': twoTraces + ' '.repeat(500_000) });
    const notice = page.getByRole('alert').filter({ hasText: 'two.jsonl is open, but will be gone after a reload' });
    await expect(notice).toContainText(cause);
    await expect(fileRows(page)).toHaveText([/Until reload/]);
    await page.getByRole('link', { name: 'shop: request a1' }).click();
    await expectSpans(page, 3);
    await page.reload();
    await expect(page.getByRole('alert')).toContainText('Trace not found');
  }

  test('being full, the file still opens', async ({ app, page, context }) => {
    const session = await context.newCDPSession(page);
    await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(app.url).origin, quotaSize: 100_000 });
    await expectOpenUntilReload(page, 'storage is full');
    expect(await storedKeys(page)).toEqual({ files: [], blobs: [], indexes: [] });
  });

  test('being blocked, the file still opens', async ({ page }) => {
    const worker = await workerOf(page);
    await worker.evaluate(() => {
      IDBFactory.prototype.open = IDBFactory.prototype.databases = () => {
        throw new DOMException('Access is denied.', 'SecurityError');
      };
    });
    await expectOpenUntilReload(page, 'storage is blocked');
  });

  test('having a newer format, it is left untouched', async ({ page }) => {
    await seed(page, 2, { ...FORMAT_1, future: [['key', 'value']] });
    const before = await storedKeys(page);
    await page.reload();
    await expect(page.getByRole('alert')).toContainText('A newer version of Spoor has stored files');
    await expect(page.getByRole('button', { name: 'Remove all' })).toHaveCount(0);
    await expectOpenUntilReload(page, 'belongs to a newer version');
    expect(await storedKeys(page)).toEqual(before);
    expect(await databases(page)).toEqual([{ name: 'spoor.files', version: 2 }]);
  });
});

test.describe('the stored format', () => {
  test('version 1 opens', async ({ app, page }) => {
    await seed(page, 1, FORMAT_1);
    await page.reload();
    await expect(fileRows(page)).toHaveText([/old\.json.*1 trace · 1 span/]);
    await expect(traceRows(page)).toHaveText([/old: as indexed.*5ms/]);
    await app.goto('/trace/abcd');
    await expect(page.getByRole('treegrid')).toContainText('get');
  });

  test('version 1 takes a log file beside what it has', async ({ app, page }) => {
    await seed(page, 1, FORMAT_1);
    await page.reload();
    await pick(page, { 'app.log': 'level=info msg=joined trace_id=000000000000abcd span_id=0000000000000001' });
    await expect(fileRows(page)).toHaveText([/1 of 1 log line matched/, /old\.json.*1 trace · 1 span/]);
    await app.goto('/trace/abcd?view=logs');
    await expect(page.locator('.log-line')).toHaveText([/joined/]);
    expect(await databases(page)).toEqual([{ name: 'spoor.files', version: 1 }]);
  });

  test('a damaged index is made again', async ({ page }) => {
    await seed(page, 1, { ...FORMAT_1, indexes: [[['k3x'], [{ traceId: 7 }]]] });
    await page.reload();
    await expect(traceRows(page)).toHaveText([/old: get/]);
  });

  test('a damaged record is reported and can be cleared, and the rest is listed', async ({ page }) => {
    await seed(page, 1, { ...FORMAT_1, files: [...FORMAT_1.files, ['bad', { name: 7 }]] });
    await page.reload();
    await expect(page.getByRole('alert')).toContainText('1 stored file is damaged');
    await expect(traceRows(page)).toHaveCount(1);
    await page.getByRole('button', { name: 'Remove all' }).click();
    await expect.poll(() => storedKeys(page)).toEqual({ files: [], blobs: [], indexes: [] });
  });

  test('a file whose content is lost is named', async ({ app, page }) => {
    await seed(page, 1, { ...FORMAT_1, blobs: [] });
    await app.goto('/trace/abcd');
    await expect(page.getByRole('alert')).toContainText(/old\.json: could not be read.*Remove it/);
  });
});
