import { expect, test, type Page } from '@playwright/test';
import { writeFileSync } from 'node:fs';

/** `a1` becomes a full trace ID. */
export const traceId = (short) => short.padStart(32, '7');

/** An OTLP/JSON request. Span `n` is the child of span 1, starts at `n` ms and lasts until 100 ms. */
export function otlp(trace, spanNumbers, { failed = [], service = 'shop' } = {}) {
  const spanId = (number) => number.toString(16).padStart(16, '0');
  const nanos = (millis) => String(1_790_000_000_000_000_000n + BigInt(millis * 1e6));
  const spans = spanNumbers.map((number) => ({
    traceId: traceId(trace),
    spanId: spanId(number),
    parentSpanId: number === 1 ? '' : spanId(1),
    name: number === 1 ? `request ${trace}` : `step ${number}`,
    startTimeUnixNano: nanos(number % 100),
    endTimeUnixNano: nanos(100),
    status: { code: failed.includes(number) ? 2 : 0 },
  }));
  const resource = { attributes: [{ key: 'service.name', value: { stringValue: service } }] };
  return JSON.stringify({ resourceSpans: [{ resource, scopeSpans: [{ spans }] }] });
}

/** Picks files on the search page. `contents` are by file name. */
export function pick(page: Page, contents) {
  const files = Object.entries(contents).map(([name, content]) => ({
    name,
    mimeType: '',
    buffer: Buffer.from(content),
  }));
  return page.locator('input[type=file]').setInputFiles(files);
}

export const expectSpans = (page: Page, count) =>
  expect(page.getByRole('treegrid')).toHaveAttribute('aria-rowcount', String(count));

export const traceRows = (page: Page) => page.getByRole('row').filter({ has: page.getByRole('link') });
export const fileRows = (page: Page) => page.getByRole('region', { name: 'Opened files' }).getByRole('listitem');

export const goToList = (page: Page) => page.getByRole('link', { name: 'Spoor' }).click();

/** The page's one worker, once it has started. */
export async function workerOf(page: Page) {
  await expect.poll(() => page.workers().length).toBe(1);
  return page.workers()[0];
}

/** Counts the bytes that the worker reads from files from now on. */
export async function watchReading(page: Page) {
  const worker = await workerOf(page);
  await worker.evaluate(() => {
    const { arrayBuffer } = Blob.prototype;
    self.bytesRead = 0;
    Blob.prototype.arrayBuffer = function () {
      self.bytesRead += this.size;
      return arrayBuffer.call(this);
    };
  });
  return () => worker.evaluate(() => self.bytesRead);
}

/** A drag from the desktop, as the browser itself delivers it. */
export async function dragIn(page, ...paths) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  const send = (type, x = 600) => session.send('Input.dispatchDragEvent', { type, x, y: 400, data });
  await send('dragEnter');
  await send('dragOver');
  return { drop: () => send('drop'), leave: () => send('dragOver', -50) };
}

export function saved(name, content) {
  const path = test.info().outputPath(name);
  writeFileSync(path, content);
  return path;
}
