// The pages against stores other than Jaeger. Zipkin is among the integration tests.
import { mergeTests } from '@playwright/test';
import { http, HttpResponse } from 'msw';
import { startAppServer } from './support/appServer';
import { expectAccessibleInBothThemes } from './support/axe';
import { test as withCommand } from './support/command';
import { expect, test as withApp } from './support/fixtures';
import { choose, findTraces, resultLinks } from './support/searchPage';
import { CART, PAY, SHOP } from './support/searchTraces';

const test = mergeTests(withApp, withCommand);

const TEMPO = { traces: SHOP, store: 'tempo', partialIds: [PAY], config: { store: { type: 'tempo' } } };

for (const store of ['victoria', 'quickwit']) {
  test(`${store} is searched, and what it lacks is no error`, async ({ app, page }) => {
    await app.start({ traces: SHOP, store });
    await app.goto('/search');
    await choose(page, 'Service', 'web');
    await choose(page, 'Span name', 'POST /pay');
    await findTraces(page);
    await resultLinks(page).click();
    await page.getByRole('button', { name: 'Archive' }).click();
    await expect(page.getByText('This store has no archive.')).toBeVisible();
    await expect(page.getByRole('alert')).toHaveCount(0);
    await page.getByRole('link', { name: 'Services' }).click();
    await expect(page.getByText(store === 'victoria' ? 'cart/v2' : 'does not count the calls').first()).toBeVisible();
    await expect(page.getByRole('alert')).toHaveCount(0);
    await page.getByRole('link', { name: 'Monitor' }).click();
    await expect(page.getByRole('heading', { name: 'Monitoring needs a metrics store' })).toBeVisible();
    await expect(page.getByRole('alert')).toHaveCount(0);
  });
}

test('the configuration can put the API elsewhere', async ({ app, page }) => {
  const reply = http.get('*/select/jaeger/api/traces/:id', () => HttpResponse.json({ data: SHOP }));
  await app.start({ traces: [], handlers: [reply], config: { store: { url: 'select/jaeger' } } });
  await app.goto(`/trace/${CART}`);
  await expect(page.getByRole('heading', { name: 'GET /cart' })).toBeVisible();
});

for (const way of ['in the static bundle', 'under spoor serve']) {
  test(`Tempo ${way}: the form, TraceQL, a partial trace, and what it lacks`, async ({ app, page, spoor }) => {
    await app.start(TEMPO);
    const url = way.includes('serve') ? `${(await spoor.serve('--tempo', app.url)).url}/` : app.url;
    app.origins.add(new URL(url).origin);
    await page.goto(`${url}search`);
    const traceQl = page.getByRole('textbox', { name: 'TraceQL' });
    await choose(page, 'Service', 'web');
    await choose(page, 'Span name', 'GET /cart');
    await expect(traceQl).toHaveAttribute('placeholder', '{ resource.service.name = "web" && name = "GET /cart" }');
    await findTraces(page);
    await expect(resultLinks(page)).toHaveText(['web: GET /cart']);

    await page.getByRole('button', { name: 'Edit it' }).click();
    await expect(page.getByLabel('Attributes')).toBeDisabled();
    await traceQl.fill('{ oops');
    await traceQl.press('Enter');
    await expect(page.getByRole('alert')).toContainText(/Tempo refused the request.*parse error/);
    await traceQl.fill('{ status = error }');
    await traceQl.press('Enter');
    await expect(resultLinks(page)).toHaveText(['web: POST /pay']);
    await page.reload();
    await expect(traceQl).toHaveValue('{ status = error }');
    await page.mouse.move(0, 0);
    await expectAccessibleInBothThemes(page);

    await page.goto(`${url}trace/${PAY}`);
    await expect(page.getByText('Tempo sent only a part of this trace')).toBeVisible();
    await expect(page.getByRole('button', { name: 'Archive' })).toHaveCount(0);
    await expect(page.getByRole('link', { name: 'Monitor' })).toHaveCount(0);
    await page.getByRole('link', { name: 'Services' }).click();
    await expect(page.getByRole('heading', { name: 'does not count the calls' })).toBeVisible();
    await expect(page.getByRole('alert')).toHaveCount(0);
  });
}

test('serve and mcp send their headers, and print none', async ({ spoor }) => {
  const seen = [];
  const note = ({ request }) =>
    void seen.push(['authorization', 'x-scope-orgid'].map((name) => request.headers.get(name)));
  const tempo = await startAppServer({ ...TEMPO, handlers: [http.get(/\/api\//, note)] });
  try {
    spoor.env = { SPOOR_HEADERS: 'Authorization: Bearer made-up' };
    const args = ['--tempo', tempo.url, '--header', 'X-Scope-OrgID: blue'];
    const served = await spoor.serve(...args);
    expect((await (await fetch(`${served.url}/api/services`)).json()).data).toContain('web');
    const mcp = await spoor.mcp('http', args);
    expect((await mcp.call('get_services')).services).toContain('web');
    expect(seen).toEqual(Array(2).fill(['Bearer made-up', 'blue']));
    const page = await (await fetch(served.url)).text();
    expect(JSON.stringify([served.output, mcp.output, mcp.client.getInstructions(), page])).not.toContain('made-up');
  } finally {
    await tempo.close();
  }
});
