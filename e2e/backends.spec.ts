import { drawJaegerTrace } from '../src/trace/testing/drawTrace';
import * as faults from './mocks/faults';
import { GENERATIONS } from './mocks/generations';
import { expect, test } from './support/fixtures';
import { choose, findTraces, resultLinks, searchesOf } from './support/searchPage';

const traces = [
  drawJaegerTrace('web: GET /cart 0-9000\n  cart: load 1000-3000', { traceId: '00000000000000a1' }),
  drawJaegerTrace('web: POST /pay 0-5000', { traceId: '00000000000000b2' }),
];

const heading = (page, name = 'GET /cart') => page.getByRole('heading', { name });

test.describe('loading a trace', () => {
  for (const generation of GENERATIONS) {
    test(`takes one request on ${generation}`, async ({ app, page }) => {
      await app.start({ traces, generation, prefix: '/jaeger' });
      await app.goto('/trace/00000000000000a1');
      await expect(heading(page)).toBeVisible();
      expect(app.apiCalls).toEqual(['GET traces/00000000000000a1']);
    });
  }

  test('falls back to v3 where the classic route is missing', async ({ app, page }) => {
    await app.start({ traces, handlers: [faults.noSuchRoute('classicTrace')] });
    await app.goto('/trace/00000000000000a1');
    await expect(heading(page)).toBeVisible();
    expect(app.apiCalls).toEqual(['GET traces/00000000000000a1', 'GET v3/traces/00000000000000a1']);
  });

  for (const [name, fault, message, requests] of [
    ['a null list', faults.nullLists('trace'), /was not found/, 1],
    ['401', faults.unauthorized(), /missing tenant header.*sign in/, 1],
    ['500', faults.serverError(), /storage is unavailable/, 1],
    ['a proxy without its Jaeger', faults.badGateway(), /could not reach Jaeger/, 1],
    ['a login page', faults.loginPage(), /HTML page.*sign in/, 2],
    ['a broken connection', faults.cutOff('trace'), /cut off/, 1],
    ['a reply that ends early', faults.cutOff('trace', 'clean'), /cut off/, 1],
  ]) {
    test(`explains ${name}, and tries again only when asked`, async ({ app, page }) => {
      const handlers = [fault];
      await app.start({ traces, handlers });
      await app.goto('/trace/00000000000000a1');
      await expect(page.getByRole('alert')).toContainText(message);
      expect(app.apiCalls).toHaveLength(requests);
      handlers.pop();
      await page.getByRole('button', { name: 'Try again' }).click();
      await expect(heading(page)).toBeVisible();
      expect(app.apiCalls).toHaveLength(requests + 1);
    });
  }
});

for (const generation of ['v1.75', 'newest']) {
  test.describe(`searching ${generation}`, () => {
    test('explains each fault, and tries again only when asked', async ({ app, page }) => {
      const faulty = [
        [faults.unauthorized('search'), /missing tenant header/],
        [faults.serverError('search'), /storage is unavailable/],
        [faults.loginPage('search'), /HTML page/],
        [faults.cutOff('search'), /cut off/],
      ];
      const handlers = [faulty[0][0]];
      await app.start({ traces, generation, handlers });
      await app.goto('/search?service=web');
      for (const [index, [, message]] of faulty.entries()) {
        await expect(page.getByRole('alert')).toContainText(message);
        expect(searchesOf(app)).toHaveLength(index + 1);
        handlers.splice(0, 1, ...faulty.slice(index + 1, index + 2).map(([fault]) => fault));
        await page.getByRole('button', { name: 'Try again' }).click();
      }
      await expect(resultLinks(page)).toHaveCount(2);
    });

    test('takes null lists as empty', async ({ app, page }) => {
      await app.start({ traces, generation, handlers: ['services', 'operations', 'search'].map(faults.nullLists) });
      await app.goto('/search');
      await expect(page.getByRole('heading', { name: 'No services yet' })).toBeVisible();
      await app.goto('/search?service=web');
      await expect(page.getByRole('heading', { name: 'No traces found' })).toBeVisible();
    });

    test('drops a slow reply that a newer one overtook', async ({ app, page }) => {
      const slow = faults.slowReply('search');
      await app.start({ traces, generation, handlers: [slow.handler] });
      await app.goto('/search?service=web');
      await slow.arrived;
      await choose(page, 'Service', 'cart');
      await findTraces(page);
      await expect(resultLinks(page)).toHaveText(['web: GET /cart']);
      slow.release();
      // The dropped search is made anew, and by then its first reply has had its chance.
      await page.goBack();
      await expect(resultLinks(page)).toHaveCount(2);
      await page.goForward();
      await expect(resultLinks(page)).toHaveText(['web: GET /cart']);
      expect(searchesOf(app)).toHaveLength(3);
    });
  });
}

test('a search can be canceled', async ({ app, page }) => {
  const slow = faults.slowReply('search');
  await app.start({ traces, handlers: [slow.handler] });
  await app.goto('/search?service=web');
  await slow.arrived;
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.getByRole('button', { name: 'Start again' }).click();
  await expect(resultLinks(page)).toHaveCount(2);
  slow.release();
});

test('partial errors show beside the results and beside the trace', async ({ app, page }) => {
  await app.start({ traces, handlers: ['search', 'trace'].map((route) => faults.partialErrors(route, [traces[0]])) });
  await app.goto('/search?service=web');
  await expect(page.getByRole('alert')).toContainText('shard 3 timed out');
  await resultLinks(page).click();
  await expect(heading(page)).toBeVisible();
  await expect(page.getByText('shard 3 timed out')).toBeVisible();
});

test('a slow trace does not replace the one opened after it', async ({ app, page }) => {
  const slow = faults.slowReply('trace');
  await app.start({ traces, handlers: [slow.handler] });
  await app.goto('/trace/a1');
  await slow.arrived;
  const dropped = page.context().waitForEvent('requestfailed', (request) => request.url().endsWith('/traces/a1'));
  await page.getByRole('textbox', { name: 'Trace ID' }).fill('b2');
  await page.keyboard.press('Enter');
  await dropped;
  slow.release();
  await expect(heading(page, 'POST /pay')).toBeVisible();
});

test('without a backend the page says so, and opens files', async ({ app, page }) => {
  await app.start({ handlers: [faults.loginPage()] });
  await app.goto('/');
  await expect(page.getByRole('alert')).toContainText(/pass \/api on to Jaeger.*files open without a server/);
  const buffer = Buffer.from(JSON.stringify({ data: traces }));
  await page.locator('input[type=file]').setInputFiles({ name: 'two.json', mimeType: 'application/json', buffer });
  await page.getByRole('link', { name: 'POST /pay' }).click();
  await expect(heading(page, 'POST /pay')).toBeVisible();
});
