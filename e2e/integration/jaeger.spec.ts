// The whole path: the OpenTelemetry SDK, a real Jaeger, and Spoor behind nginx or served by Jaeger itself.
import { startServer } from '../../src/cli/testing/servers';
import { expect, test } from '../support/fixtures';
import { expectSpans, otlp, pick, traceId, traceRows } from '../support/traceFiles';
import { startJaeger } from './support/jaeger';
import { startNginx } from './support/nginx';
import { startShop } from './support/shop';

const SPANS_OF_AN_ORDER = 6;
const NOTE = 'ring "twice" & wait: a=b+c #3 привет';

const jsonConfig = (adminOrigin) => ({
  $schema: './jaeger-ui.schema.json',
  menu: [{ label: 'From the config', url: `${adminOrigin}/help` }],
  linkPatterns: [
    {
      type: 'attributes',
      key: 'order.id',
      url: `${adminOrigin}/orders/#{order.id}?trace=#{trace.traceID}`,
      text: 'Order',
    },
  ],
});

const jsConfig = (adminOrigin) => `function UIConfig() {
  const config = ${JSON.stringify(jsonConfig(adminOrigin))};
  config.linkPatterns[0].key = (key) => key.startsWith('order.i');
  return config;
}`;

const SETUPS = {
  'nginx at /': { nginxPrefix: '' },
  'nginx under /jaeger/': { nginxPrefix: 'jaeger/' },
  'nginx before a Jaeger with a base_path': { nginxPrefix: 'jaeger/', basePath: '/jaeger' },
  'Jaeger with a JSON config': { injected: jsonConfig },
  'Jaeger with a JS config and a base_path': { injected: jsConfig, basePath: '/tracing/ui' },
};

async function spanCount(jaeger, id) {
  const { data } = await (await fetch(`${jaeger.url}api/traces/${id}`)).json();
  return data?.[0].spans.length;
}

async function visit(app, page, url) {
  app.origins.add(new URL(url).origin);
  await page.goto(url);
}

async function search(page, service, attributes) {
  const form = page.getByRole('form', { name: 'Search' });
  await form.getByLabel('Service').click();
  await page.locator('.ant-select-item-option', { hasText: service }).click();
  await form.getByLabel('Attributes').fill(attributes);
  await form.getByRole('button', { name: 'Find traces' }).click();
}

// A blocked eval that the code catches does not reach the console by itself, and a console error fails a test.
test.beforeEach(({ page }) =>
  page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) =>
      console.error('Blocked:', event.blockedURI, event.sourceFile),
    ),
  ),
);

const running = [];
const started = async (starting) => (running.push(await starting), running.at(-1));
const stopAll = () => Promise.all(running.splice(0).map((server) => server.stop()));

for (const [name, { nginxPrefix, basePath, injected }] of Object.entries(SETUPS)) {
  test.describe(name, () => {
    let url, admin, jaeger, plainId, failedId;

    test.afterAll(() => Promise.all([stopAll(), admin?.close()]));

    test.beforeAll(async () => {
      admin = await startServer((request, response) => response.end(`Admin page ${request.url}`));
      jaeger = await started(startJaeger({ basePath, uiConfig: injected?.(admin.url) }));
      url = jaeger.url;
      if (nginxPrefix !== undefined) {
        const edits = basePath && { 'http://spoor_jaeger/api/;': `http://spoor_jaeger${basePath}/api/;` };
        const nginx = await started(startNginx({ jaegerPort: jaeger.port, uiConfig: jsonConfig(admin.url), edits }));
        url = nginx.url + nginxPrefix;
      }
      const shop = await started(startShop(jaeger.otlpUrl));
      plainId = await shop.order('1001', 'teapot');
      failedId = await shop.order('1002', 'unicorn', NOTE);
      for (const id of [plainId, failedId]) await expect.poll(() => spanCount(jaeger, id)).toBe(SPANS_OF_AN_ORDER);
    });

    test('search, open, follow a link pattern, archive and go back', async ({ app, page, context }) => {
      await visit(app, page, url);
      await expect(page.getByRole('link', { name: 'From the config' })).toBeVisible();
      await search(page, 'storefront', '');
      await expect(traceRows(page)).toHaveCount(2);
      await search(page, 'storefront', `order.note=${JSON.stringify(NOTE)}`);
      await expect(traceRows(page)).toHaveCount(1);
      await traceRows(page).getByRole('link', { name: 'storefront: GET /orders/:id' }).click();
      await expect(page).toHaveURL(RegExp(`^${url}trace/${failedId}`));
      await expectSpans(page, SPANS_OF_AN_ORDER);
      await expect(page.getByRole('treegrid')).toContainText('count shelves');

      await page.getByRole('treegrid').locator('[aria-level="2"]').getByText('request handler').click();
      app.origins.add(admin.url);
      const opening = context.waitForEvent('page');
      await page.getByRole('complementary').getByRole('link', { name: '1002' }).click();
      await expect((await opening).locator('body')).toHaveText(`Admin page /orders/1002?trace=${failedId}`);

      const archiving = context.waitForEvent('response', (reply) => reply.url() === `${url}api/archive/${failedId}`);
      await page.getByRole('button', { name: 'Archive' }).click();
      expect((await archiving).status()).toBe(200);
      await expect(page.getByText('The trace is archived')).toBeVisible();
      await expect(page.getByRole('alert')).toHaveCount(0);

      await page.goBack();
      await expect(traceRows(page)).toHaveCount(1);
    });

    test('a deep link opens, and an unknown trace is explained', async ({ app, page }) => {
      await visit(app, page, `${url}trace/${plainId.toUpperCase()}`);
      await expectSpans(page, SPANS_OF_AN_ORDER);
      await page.goto(`${url}trace/abc123`);
      await expect(page.getByRole('alert')).toContainText('Trace abc123 was not found');
    });

    test('a file opens, survives a reload and downloads', async ({ app, page }) => {
      await visit(app, page, `${url}search`);
      await pick(page, { 'one.json': otlp('a1', [1, 2]) });
      await expectSpans(page, 2);
      await page.reload();
      await page.getByRole('button', { name: 'More' }).click();
      const downloading = page.waitForEvent('download');
      await page.getByRole('menuitem', { name: 'Download as OTLP JSON' }).click();
      expect(await (await downloading).failure()).toBeNull();
    });
  });
}

test.describe('one of a kind', () => {
  test.afterEach(stopAll);

  async function withTrace(options, spans = [1, 2]) {
    const jaeger = await started(startJaeger(options));
    await jaeger.send(otlp('a1', spans));
    return jaeger;
  }

  test('the shipped Jaeger configuration injects the sample UI configuration', async ({ app, page }) => {
    const { url } = await withTrace();
    await visit(app, page, `${url}trace/${traceId('a1')}`);
    await expectSpans(page, 2);
    await expect(page.getByRole('button', { name: 'Help' })).toBeVisible();
    await expect(page.getByRole('alert')).toHaveCount(0);
  });

  test('the base_path without its slash leads to the search page', async ({ app, page }) => {
    const { url } = await withTrace({ basePath: '/tracing/ui' });
    app.expectedErrors.push(/MIME type/);
    await visit(app, page, url.slice(0, -1));
    await expect(page).toHaveURL(`${url}search`);
  });

  test('without archive storage, Jaeger hides the button and nginx explains the refusal', async ({ app, page }) => {
    const jaeger = await withTrace({ archive: false });
    await visit(app, page, `${jaeger.url}trace/${traceId('a1')}`);
    await expectSpans(page, 2);
    await expect(page.getByRole('button', { name: 'Archive' })).toHaveCount(0);

    const nginx = await started(startNginx({ jaegerPort: jaeger.port }));
    await visit(app, page, `${nginx.url}trace/${traceId('a1')}`);
    await page.getByRole('button', { name: 'Archive' }).click();
    await expect(page.getByRole('alert')).toContainText(/The trace was not archived.*archive.*not configured/);
  });

  test('an archived trace outlives its place in the store', async ({ app, page }) => {
    const jaeger = await withTrace({ maxTraces: 2 });
    await jaeger.send(otlp('b2', [1]));
    await visit(app, page, `${jaeger.url}trace/${traceId('a1')}`);
    await page.getByRole('button', { name: 'Archive' }).click();
    await expect(page.getByText('The trace is archived')).toBeVisible();
    for (const trace of ['c3', 'd4']) await jaeger.send(otlp(trace, [1]));
    expect(await spanCount(jaeger, traceId('b2'))).toBeUndefined();
    await page.reload();
    await expectSpans(page, 2);
  });

  test('a large trace comes through nginx whole', async ({ app, page }) => {
    const spans = Array.from({ length: 30_000 }, (_, index) => index + 1);
    const nginx = await started(startNginx({ jaegerPort: (await withTrace({}, spans)).port }));
    await visit(app, page, `${nginx.url}jaeger/trace/${traceId('a1')}`);
    await expectSpans(page, spans.length);
  });
});
