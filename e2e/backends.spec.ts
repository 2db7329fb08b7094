import { drawJaegerTrace } from '../src/trace/testing/drawTrace';
import * as faults from './mocks/faults';
import { GENERATIONS } from './mocks/generations';
import { expect, test } from './support/fixtures';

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
