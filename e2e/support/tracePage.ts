import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { drawJaegerTrace, TRACE_ID } from '../../src/trace/testing/drawTrace';

export const CHECKOUT = drawJaegerTrace(`
web: POST /checkout 0-1000000 span.kind=server user.id=42
  web: call cart 50000-250000 span.kind=client
    cart: GetCart 60000-240000 span.kind=server
      cart: SELECT items 80000-200000 span.kind=client peer.service=postgres
  web: render 100000-200000
  payment: Charge 300000-900000 http.status_code=502
    gateway: POST /charge 350000-850000 error=true order.ref=ord-77
  ~mail: send receipt 900000-1000000
`);

export const readCase = (name) => JSON.parse(readFileSync(new URL(`../cases/${name}`, import.meta.url), 'utf8'));

export const grid = (page) => page.getByRole('treegrid');
export const rows = (page) => page.locator('[role="row"][data-span-id]');
export const row = (page, text) => rows(page).filter({ hasText: text });
export const details = (page) => page.getByRole('complementary', { name: 'Span details' });
export const param = (page, name) => new URL(page.url()).searchParams.get(name);
export const expectRowCount = (page, count) => expect(grid(page)).toHaveAttribute('aria-rowcount', String(count));

export async function openTrace(app, page, { trace = CHECKOUT, query = '', ...options } = {}) {
  await app.start({ traces: [trace], ...options });
  await app.goto(`/trace/${trace.traceID ?? TRACE_ID}${query}`);
  await expect(rows(page).first()).toBeVisible();
}

/** The zoomed range in the URL, in µs, or null. */
export const rangeInUrl = (page) => param(page, 'range')?.split('-').map(Number) ?? null;

/** Waits for the range in the URL to be within 1% of a 1 s trace of these times, in µs. */
export async function expectRange(page, start, end) {
  const distance = () =>
    Math.max(...(rangeInUrl(page) ?? [Infinity]).map((time, i) => Math.abs(time - [start, end][i])));
  await expect.poll(distance).toBeLessThan(10_000);
}

/** The point that is `fraction` of the way across an element. */
export async function pointIn(locator, fraction = 0.5) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width * fraction, y + height / 2];
}

export async function drag(page, from, to, { release = true } = {}) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  if (release) await page.mouse.up();
}

/** Where a row's marks of one class are on its axis, as rounded percentages. */
export function stretchesIn(rowLocator, className) {
  return rowLocator.evaluate((element, selector) => {
    const track = element.querySelector('.track').getBoundingClientRect();
    const share = (x) => Math.round(((x - track.left) / track.width) * 100);
    return [...element.querySelectorAll(selector)].map((mark) => {
      const { left, right } = mark.getBoundingClientRect();
      return [share(left), share(right)];
    });
  }, `.${className}`);
}
