// What config/nginx.conf promises, seen from outside. The test plays Jaeger here, to control its replies.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scriptHash } from '../../scripts/csp.js';
import { startServer } from '../../src/cli/testing/servers';
import { expect, test } from '../support/fixtures';
import { downloadShared, openShareDialog } from '../support/sharing';
import { CHECKOUT, expectRowCount } from '../support/tracePage';
import { startNginx } from './support/nginx';
import { ROOT } from './support/processes';

const built = (path) => readFileSync(join(ROOT, 'dist', path), 'utf8');

let answer, upstream, nginx;

test.beforeAll(async () => {
  upstream = await startServer((request, response) => answer(request, response));
  nginx = await startNginx({ jaegerPort: upstream.port, uiConfig: { traceIdDisplayLength: 9 } });
});

test.afterAll(() => Promise.all([nginx?.stop(), upstream?.close()]));

test.beforeEach(() => {
  answer = (request, response) => response.setHeader('content-type', 'application/json').end('{"data":[]}');
});

for (const prefix of ['', 'jaeger/']) {
  test.describe(`at /${prefix}`, () => {
    const get = (path, options) => fetch(nginx.url + prefix + path, options);

    test('every page gets index.html, uncached and with the policy', async () => {
      for (const path of ['', 'index.html', 'search?service=a', 'trace/abc', 'trace/a...b', 'no/such/page']) {
        const reply = await get(path);
        expect(await reply.text(), path).toBe(built('index.html'));
        expect(reply.headers.get('cache-control'), path).toBe('no-cache');
        expect(reply.headers.get('content-security-policy'), path).toContain(
          "script-src 'self' 'wasm-unsafe-eval' 'sha256-",
        );
      }
    });

    test('the page is sent again even if its date is unchanged', async () => {
      const { headers } = await get('search');
      expect(headers.get('etag')).toBeNull();
      const again = await get('search', { headers: { 'if-modified-since': headers.get('last-modified') } });
      expect(again.status).toBe(200);
    });

    test('the configuration is uncached', async () => {
      const reply = await get('jaeger-ui.json');
      expect(await reply.json()).toEqual({ traceIdDisplayLength: 9 });
      expect(reply.headers.get('cache-control')).toBe('no-cache');
    });

    test('code is precompressed and immutable, and missing code is a plain 404', async () => {
      const script = `static/${readdirSync(join(ROOT, 'dist/static')).find((name) => /^worker.*\.js$/.test(name))}`;
      const reply = await get(script);
      expect(await reply.text()).toBe(built(script));
      expect(Object.fromEntries(reply.headers)).toMatchObject({
        'content-encoding': 'gzip',
        'content-length': String(readFileSync(join(ROOT, 'dist', `${script}.gz`)).length),
        'cache-control': 'public, max-age=31536000, immutable',
        // A worker obeys the policy that comes with its own script.
        'content-security-policy': expect.stringContaining("script-src 'self'"),
      });
      const plain = await get(script, { headers: { 'accept-encoding': 'identity' } });
      expect([plain.headers.get('content-encoding'), await plain.text()]).toEqual([null, built(script)]);

      const missing = await get('static/gone.js');
      expect([missing.status, missing.headers.get('cache-control')]).toEqual([404, null]);
    });

    test("the API gets requests as they were sent, and the page gets Jaeger's own errors", async () => {
      answer = ({ method, url, headers }, response) =>
        response.writeHead(404).end(JSON.stringify([method, url, headers['x-tenant']]));
      const path = `api/archive/a%20b%3F?${new URLSearchParams({ tags: '{"note":"a b+c&d=#é/%"}' })}`;
      const reply = await get(path, { method: 'POST', headers: { 'x-tenant': 'blue' } });
      expect([reply.status, await reply.json()]).toEqual([404, ['POST', `/${path}`, 'blue']]);
    });

    test('a reply is passed on, compressed, before it is complete', async () => {
      const start = `{"data":[${'"span",'.repeat(500_000)}`;
      let finish;
      answer = (request, response) => {
        response.setHeader('content-type', 'application/json').write(start);
        finish = () => response.end('"last"]}');
      };
      const reply = await get('api/traces/abc');
      expect(reply.headers.get('content-encoding')).toBe('gzip');
      let received = 0;
      for await (const chunk of reply.body) if ((received += chunk.length) === start.length) finish();
      expect(received).toBe(start.length + '"last"]}'.length);
    });

    test('Share writes a file that opens from disk', async ({ app, page }, info) => {
      answer = (request, response) => response.end(JSON.stringify({ data: [CHECKOUT] }));
      app.origins.add(new URL(nginx.url).origin);
      await page.goto(`${nginx.url}${prefix}trace/${CHECKOUT.traceID}`);
      await openShareDialog(page);
      await page.goto(pathToFileURL(await downloadShared(page, info.outputPath('shared.html'))).href);
      await expectRowCount(page, 8);
    });

    test('a page that does not exist says so, however deep its path', async ({ app, page }) => {
      app.origins.add(new URL(nginx.url).origin);
      app.expectedErrors.push(/MIME type/);
      await page.goto(`${nginx.url}${prefix}no/such/page`);
      await expect(page.getByRole('alert')).toContainText('Spoor has no page at /no/such/page');
      await expect(page.getByRole('link', { name: 'Go to search' })).toHaveAttribute('href', `/${prefix}search`);
    });
  });
}

test('the prefix without its slash redirects, keeping the query', async () => {
  const reply = await fetch(`${nginx.url}jaeger?service=a`, { redirect: 'manual' });
  expect(reply.headers.get('location')).toBe('/jaeger/?service=a');
});

test('a Jaeger that is down is explained', async ({ app, page }) => {
  answer = (request) => request.socket.destroy();
  app.origins.add(new URL(nginx.url).origin);
  await page.goto(`${nginx.url}trace/abc`);
  await expect(page.getByRole('alert')).toContainText('The proxy could not reach Jaeger (HTTP 502)');
});

test.describe('the scripts key', () => {
  const text = `document.body.dataset.ran = 'yes';
    try { eval('1'); } catch (error) { document.body.dataset.eval = error.name; }`;
  const uiConfig = { scripts: [{ type: 'inline', text }] };
  let own;

  test.afterEach(() => own?.stop());

  test('is blocked by the shipped policy, and the console names the hash to allow', async ({ app, page }) => {
    own = await startNginx({ jaegerPort: upstream.port, uiConfig });
    app.origins.add(new URL(own.url).origin);
    app.expectedErrors.push(/Content Security Policy/);
    const complaint = page.waitForEvent('console', (message) => /Content Security Policy/.test(message.text()));
    await page.goto(`${own.url}search`);
    expect((await complaint).text()).toContain(scriptHash(text));
    await expect(page.getByRole('link', { name: 'Spoor' })).toBeVisible();
    await expect(page.locator('body')).not.toHaveAttribute('data-ran');
  });

  test('runs once its hash is added, and still gets no eval', async ({ app, page }) => {
    const edits = { "script-src 'self'": `script-src 'self' ${scriptHash(text)}` };
    own = await startNginx({ jaegerPort: upstream.port, uiConfig, edits });
    app.origins.add(new URL(own.url).origin);
    app.expectedErrors.push(/unsafe-eval/);
    await page.goto(`${own.url}search`);
    await expect(page.locator('body')).toHaveAttribute('data-ran', 'yes');
    await expect(page.locator('body')).toHaveAttribute('data-eval', 'EvalError');
  });
});
