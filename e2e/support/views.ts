import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { parseCsv } from '../../src/formats/testing/parseCsv';
import { drawJaegerTrace, EPOCH_US } from '../../src/trace/testing/drawTrace';

/** In ms: GET 0-1000; queries 0-100 (failed), 200-400 and 300-700; load 100-900; ping 900-950; send 1100-1200. */
const SHOP = drawJaegerTrace(`
web: GET 0-1000000 span.kind=server
  db: query 0-100000 error=true table=users
  cart: load 100000-900000
    db: query 200000-400000 table=items
    db: query 300000-700000 table=items
  db: ping 900000-950000
  ~mail: send 1100000-1200000
`);

export const logAt = (us, fields) => ({
  timestamp: EPOCH_US + us,
  fields: Object.entries(fields).map(([key, value]) => ({
    key,
    value,
    type: typeof value === 'number' ? 'int64' : 'string',
  })),
});

SHOP.spans[0].logs = [logAt(7, { event: 'received', level: 'info' }), logAt(999_001, { event: 'replied', bytes: 512 })];
SHOP.spans[1].logs = [logAt(99_500, { event: 'exception', 'exception.stacktrace': 'Timeout\n  at pool.js:12' })];
SHOP.spans[4].logs = [logAt(350_250, { message: 'slow lock', level: 'WARNING' })];

export async function openView(app, page, query, trace = SHOP) {
  await app.start({ traces: [trace] });
  await app.goto(`/trace/${trace.traceID}?view=${query}`);
  await expect(
    page.locator('.flame-graph, .data-table, .graph-node, .view .status:not(.waiting)').first(),
  ).toBeVisible();
}

export const tab = (page, name) => page.getByRole('navigation', { name: 'Views' }).getByRole('button', { name });
export const button = (page, name) => page.locator('.view').getByRole('button', { name, exact: true });
export const table = (page) => page.locator('.data-table');
export const dataRows = (page) => page.locator('.data-rows [role="row"]');
export const selectedRow = (page) => page.locator('.data-rows [aria-selected="true"]');

/** Waits for the table to read like this, where each row is its cells under `headings`, joined by ` | `. */
export async function expectTable(page, headings, expected) {
  const read = () =>
    table(page).evaluate((element, wanted) => {
      const textOf = (cell) => cell.innerText.replace(/\s+/g, ' ').trim();
      const [head, ...rows] = [...element.querySelectorAll('[role="row"]')].map((row) => [...row.children].map(textOf));
      return rows.map((cells) => wanted.map((heading) => cells[head.indexOf(heading)]).join(' | '));
    }, headings);
  await expect.poll(read).toEqual(expected);
}

export async function exportedCsv(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export CSV').click()]);
  return { name: download.suggestedFilename(), rows: parseCsv(readFileSync(await download.path(), 'utf8')) };
}

export const flame = (page) => page.locator('.flame-graph');

/** The point that is `fraction` of the way across one of the flame graph's rows. */
export async function framePoint(page, depth, fraction) {
  const { x, y, width } = await flame(page).locator('canvas').boundingBox();
  return [x + width * fraction, y + depth * 20 + 10];
}

/** Returns a function that gives the texts now on the flame graph's canvas. Call it before the page loads. */
export async function watchLabels(page) {
  await page.addInitScript(() => {
    const { fillText, scale } = CanvasRenderingContext2D.prototype;
    Object.assign(CanvasRenderingContext2D.prototype, {
      // Each drawing begins by scaling.
      scale(...args) {
        this.canvas.texts = [];
        scale.apply(this, args);
      },
      fillText(text, ...args) {
        this.canvas.texts?.push(text.replace(/ +/g, ' '));
        fillText.call(this, text, ...args);
      },
    });
  });
  return () =>
    flame(page)
      .locator('canvas')
      .evaluate((canvas) => canvas.texts);
}

export const nodes = (page) => page.locator('.graph-node');
