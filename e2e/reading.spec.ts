import { drawJaegerTrace } from '../src/trace/testing/drawTrace';
import { expectAccessibleInBothThemes } from './support/axe';
import { expect, test } from './support/fixtures';
import { findTraces, resultLinks, searchesOf } from './support/searchPage';
import { details, expectRowCount, grid, openTrace, param, row, rows } from './support/tracePage';
import { tab } from './support/views';

const steps = (name, from) =>
  Array.from({ length: 40 }, (_, at) => `  shop.web: ${name} ${at} ${from + at * 10}-${from + at * 10 + 5}`).join('\n');

/** The slow span is under eighty rows of microseconds, with a failure among them. */
const LONG = drawJaegerTrace(`
shop.web: GET /report 0-1000000
${steps('parse', 10)}
  shop.web: lookup 500-505 error=true
${steps('check', 600)}
  shop.ledger: sum up 2000-990000
`);

const overview = (page) => page.getByRole('button', { name: 'Overview', exact: true });

const expectNoSidewaysScroll = async (page) => {
  const scrolling = await page.evaluate(() =>
    [...document.querySelectorAll('html, body *')]
      .filter((element) => element.matches('html') || /auto|scroll/.test(getComputedStyle(element).overflowX))
      .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)
      .map(({ tagName, className }) => `${tagName}.${className}`),
  );
  expect(scrolling).toEqual([]);
};

test("the first screen has the root and the headline's span, and every span keeps its row", async ({ app, page }) => {
  await openTrace(app, page, { trace: LONG });
  await expect(row(page, 'sum up')).toBeInViewport({ ratio: 1 });
  await expect(row(page, 'sum up')).toHaveAttribute('aria-rowindex', '83');
  await expect(row(page, 'GET /report')).toBeInViewport();
  await expectRowCount(page, 83);
  await expectAccessibleInBothThemes(page);
  await row(page, 'sum up').click();
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('sum up');
  await expect(row(page, 'check 39')).toBeInViewport();
});

test('the overview counts the minor spans, and a click, find or a link opens them', async ({ app, page }) => {
  await openTrace(app, page, { trace: LONG });
  const linked = await row(page, 'parse 17').getAttribute('data-span-id');
  await overview(page).click();
  await expect(rows(page)).toHaveText([/GET \/report/, /40 spans/, /lookup/, /40 spans/, /sum up/]);
  await expectRowCount(page, 5);
  await expect(row(page, 'sum up')).toHaveAttribute('data-critical');
  await expectAccessibleInBothThemes(page);
  await rows(page).nth(1).click();
  await expectRowCount(page, 44);

  await page.reload();
  await expectRowCount(page, 5);
  await page.getByPlaceholder('Find...').fill('"check 33"');
  await expect(page.getByRole('search').filter({ hasText: '1 of 1' })).toBeVisible();
  await expect(row(page, 'check 33')).toBeInViewport();

  await app.goto(`/trace/${LONG.traceID}?overview=1&span=${linked}`);
  await expect(row(page, 'parse 17')).toHaveAttribute('aria-selected', 'true');
  await expectRowCount(page, 44);
  await overview(page).click();
  await expectRowCount(page, 83);
  expect(param(page, 'overview')).toBeNull();
});

test('rows keep the telling part of their names, in a steady column', async ({ app, page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  const trace = drawJaegerTrace(`
acme.production.supervisor: run 0-100
  acme.production.detector: a2a.server.request_handlers.default_request_handler.Handler.on_message 10-50
    acme.production.detector: GET 20-30 span.kind=client http.url=https://api.example/orders/17
  acme.production.supervisor: chat 60-90 gen_ai.request.model=unknown
`);
  await openTrace(app, page, { trace });
  await expect(rows(page).nth(2)).toContainText('/orders/{id}');
  await expect(rows(page).nth(2)).toContainText('api.example');
  await expect(grid(page)).not.toContainText('unknown');
  const method = grid(page).getByText('Handler.on_message', { exact: true });
  await expect(method).toBeInViewport({ ratio: 1 });
  expect(await method.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
  const services = await grid(page)
    .locator('.service')
    .evaluateAll((all) => all.map((service) => [service.dataset.short, service.getBoundingClientRect().right]));
  expect(services.map(([text]) => text)).toEqual(['…supervisor', '…detector', '…detector', '…supervisor']);
  expect(new Set(services.map(([, right]) => right)).size).toBe(1);
  await tab(page, 'Spans').click();
  await expect(page.getByRole('grid', { name: 'Span table' })).toContainText('GET/orders/{id}');
});

test('a search says how its attributes were read, and offers the quotes', async ({ app, page }) => {
  await app.start({ traces: [LONG] });
  await app.goto('/search?service=shop.web');
  await page.getByLabel('Attributes').fill('k=foo bar');
  await expect(page.getByText('Read as k=foo and bar=true')).toBeVisible();
  await page.getByRole('button', { name: 'Did you mean' }).click();
  await findTraces(page);
  await expect.poll(() => JSON.stringify(searchesOf(app).at(-1))).toContain('foo bar');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true });

  test('taps lead from a search to bars and a span, with no sideways scroll', async ({ app, page }) => {
    await app.start({ traces: [LONG] });
    await app.goto(`/search?traceID=${LONG.traceID}`);
    await expect(resultLinks(page).first()).toBeInViewport();
    await expectNoSidewaysScroll(page);
    await resultLinks(page).first().tap();
    const bar = row(page, 'sum up').locator('.bar');
    await expect(bar).toBeInViewport();
    expect((await bar.boundingBox()).width).toBeGreaterThan(250);
    await expectNoSidewaysScroll(page);
    await expectAccessibleInBothThemes(page);

    await overview(page).tap();
    await row(page, 'lookup').tap();
    await expect(details(page).getByRole('heading', { level: 2 })).toBeInViewport();
    await expect(row(page, 'lookup')).toBeInViewport();
    await expectNoSidewaysScroll(page);
    await details(page).getByRole('button', { name: 'Close the details' }).tap();
    await page.getByRole('button', { name: 'Only errors' }).tap();
    await expectRowCount(page, 2);
  });

  test('a comparison shows names and both bars', async ({ app, page }) => {
    await app.start({ traces: [LONG] });
    await app.goto(`/trace/${LONG.traceID}...${LONG.traceID}`);
    const root = grid(page).getByRole('row').filter({ hasText: 'GET /report' });
    await expect(root.getByText('GET /report')).toBeInViewport({ ratio: 1 });
    for (const at of [0, 1]) expect((await root.locator('.bar').nth(at).boundingBox()).width).toBeGreaterThan(70);
    await root.tap();
    await expect(page.getByRole('complementary', { name: 'Pair details' })).toContainText('Self time');
    await expectNoSidewaysScroll(page);
  });
});
