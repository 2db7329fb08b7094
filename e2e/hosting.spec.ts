// What holds for the build under any server. e2e/integration tries the real ones.
import { http, HttpResponse } from 'msw';
import { readdirSync, readFileSync } from 'node:fs';
import { inlineScriptHashes } from '../scripts/csp.js';
import { expect, test } from './support/fixtures';

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

const traces = JSON.parse(read('e2e/cases/checkout.json')).data;
const [{ traceID }] = traces;

const policy = Object.fromEntries(
  /Content-Security-Policy "([^"]+)"/
    .exec(read('config/nginx.conf'))[1]
    .split('; ')
    .map((directive) => directive.split(' '))
    .map(([name, ...sources]) => [name, sources]),
);

test("nginx's policy allows our files and the build's inline scripts, and no other script", () => {
  const hashes = inlineScriptHashes(read('dist/index.html'));
  expect(hashes).not.toEqual([]);
  expect(policy['script-src'], 'After a change to index.html, run `npm run csp`').toEqual([
    "'self'",
    "'wasm-unsafe-eval'",
    ...hashes,
  ]);
  expect(policy['default-src']).toEqual(["'self'"]);
});

test('the build is index.html and static/, which is all that Jaeger serves', () => {
  expect(readdirSync(new URL('../dist', import.meta.url))).toEqual(['index.html', 'static']);
});

test("the build keeps the placeholders of every Jaeger's server", () => {
  const page = read('dist/index.html');
  for (const name of ['CONFIG', 'VERSION', 'STORAGE_CAPABILITIES', 'BACKEND_CAPABILITIES']) {
    expect(page).toContain(`JAEGER_${name} = DEFAULT_${name};`);
  }
  // Jaeger overwrites the line after this comment too.
  expect(page).toMatch(/^ *\/\/ JAEGER_CONFIG_JS\r?\n\r?\n/m);
});

for (const prefix of ['', '/jaeger', '/search/trace']) {
  test(`deep links, links and reloads work under ${prefix}/`, async ({ app, page }) => {
    const config = { menu: [{ label: 'Runbooks', url: 'https://wiki.example.com' }] };
    await app.start({ prefix, traces, config });
    await app.goto(`/trace/${traceID}`);
    await expect(page.getByRole('treegrid')).toHaveAttribute('aria-rowcount', '4');
    await expect(page.getByRole('link', { name: 'Runbooks' })).toBeVisible();
    await page.getByRole('link', { name: 'Spoor' }).click();
    await expect(page).toHaveURL(`${app.url}search`);
    await page.reload();
    await expect(page.getByLabel('Open files')).toBeAttached();
    const outside = app.requests.filter(({ url }) => !url.href.startsWith(app.url));
    expect(outside).toEqual([]);
  });
}

for (const [prefix, path] of [
  ['/jaeger', '/'],
  ['/jaeger', '/index.html'],
  ['/trace', '/'],
  ['/monitor', '/'],
]) {
  test(`${path} under ${prefix} goes to the search page`, async ({ app, page }) => {
    await app.start({ prefix });
    await app.goto(path);
    await expect(page).toHaveURL(`${app.url}search`);
  });
}

test('a server that lacks static/ gets a message, not a blank page', async ({ app, page }) => {
  await app.start({ handlers: [http.get(/\/static\//, () => new HttpResponse(null, { status: 404 }))] });
  await app.goto('/search');
  await expect(page.getByRole('alert')).toContainText("Spoor's code could not be loaded");
});

test('a trace opens under a policy that forbids WebAssembly', async ({ app, page }) => {
  const headers = { 'content-type': 'text/javascript', 'content-security-policy': "script-src 'self'" };
  const worker = http.get(/\/static\/worker-/, ({ request }) => {
    return new HttpResponse(read(`dist${new URL(request.url).pathname}`), { headers });
  });
  await app.start({ traces, handlers: [worker] });
  await app.goto(`/trace/${traceID}`);
  await expect(page.getByRole('treegrid')).toHaveAttribute('aria-rowcount', '4');
  const emptyModule = () => void new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
  await expect(page.workers()[0].evaluate(emptyModule)).rejects.toThrow(/Content Security/i);
});

test("the license notices have every package that the site's code imports, the worker's too", () => {
  const sources = readdirSync(new URL('../src', import.meta.url), { recursive: true }).filter(
    (path) => /\.tsx?$/.test(path) && !/^cli\b|\btesting\b|\.(test|d)\./.test(path),
  );
  const imports = /^(?:import (?!type )[^']*|.*\bimport\()'(?!virtual:)((?:@[\w-]+\/)?\w[\w-]*)/gm;
  const packages = new Set(
    sources.flatMap((path) => [...read(`src/${path}`).matchAll(imports)].map(([, name]) => name)),
  );
  expect([...packages]).toEqual(expect.arrayContaining(['react', 'pako', 'idb', '@dagrejs/dagre']));

  const notices = read('dist/static/licenses.md').split(/^## (?=\S+ - \d)/m);
  for (const name of [...packages, '@dagrejs/graphlib', 'd3-quadtree']) {
    expect(notices.find((notice) => notice.startsWith(`${name} - `)) ?? '', name).toMatch(/copyright/i);
  }
});

test('the icon is in the page, so that it shows under any prefix', () => {
  const [, icon] = /<link rel="icon" href="data:image\/svg\+xml,([^"]+)"/.exec(read('dist/index.html'));
  expect(decodeURIComponent(icon)).toBe(read('public/static/icon.svg').trim());
});
