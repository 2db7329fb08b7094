import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { listen } from '../net/listen';
import { makeFolder, rawRequest } from '../testing/servers';
import { createSite } from './site';
import { checkConfig } from './uiConfig';

const TRICKY = '$1 $& ${x} </script><!-- é';

const folder = makeFolder({
  'dist/index.html': readFileSync('index.html'),
  'dist/robots.txt': 'robots',
  'dist/static/app.js': 'plain',
  'dist/static/app.js.gz': 'gzipped',
  'dist/static/app.js.br': 'brotli',
  'dist/static/app.css': 'styles',
  'dist-other/secret.txt': 'SECRET',
  'secret.txt': 'SECRET',
  'ui.json': '\uFEFF{"menu": []}',
  'ui.js': `function UIConfig() { return { text: '${TRICKY}' }; } // no line break after this`,
  'broken.json': '{"menu": ',
  'broken.js': 'function UIConfig() {',
  'other.js': 'const config = {};',
});
symlinkSync(join(folder.path, 'secret.txt'), join(folder.path, 'dist/static/link.txt'));
afterAll(folder.remove);

async function startSite(config, source = 'files') {
  const findConfig = () => config && join(folder.path, config);
  const site = createSite({ root: join(folder.path, 'dist'), source, findConfig });
  const { url, close } = await listen(site, { host: '127.0.0.1', defaultPort: 0 });
  onTestFinished(close);
  return (path, headers = {}) => rawRequest(url, path, { headers });
}

const evaluateIn = ({ text }, code) => runInNewContext(`${/<script>(.*?)<\/script/s.exec(text)[1]}; ${code}`);

describe('the site', () => {
  it.each(['/', '/index.html', '/search?service=a', '/trace/a1...b2', '/%zz'])(
    'answers %s with the page',
    async (path) => {
      const { status, headers, text } = await (await startSite())(path);
      expect([status, headers['cache-control']]).toEqual([200, 'no-cache']);
      expect(text).toContain('<head><meta name="spoor-source" content="files">');
    },
  );

  it.each([
    ['files', false],
    ['jaeger', undefined],
  ])('tells the page whether %s can archive: %s', async (source, canArchive) => {
    const page = await (await startSite(undefined, source))('/');
    expect(evaluateIn(page, 'getJaegerBackendCapabilities().archiveStorage')).toBe(canArchive);
  });

  it('lets only static/ be cached, and has no page in place of a file missing there', async () => {
    const get = await startSite();
    expect((await get('/static/app.css')).headers).toMatchObject({
      'cache-control': expect.stringContaining('immutable'),
      'content-type': expect.stringContaining('text/css'),
    });
    expect(await get('/robots.txt')).toMatchObject({ text: 'robots', headers: { 'cache-control': 'no-cache' } });
    const missing = await get('/static/gone.js');
    expect([missing.status, missing.headers['cache-control']]).toEqual([404, undefined]);
    expect((await get('/static/')).status).toBe(404);
  });

  it.each([
    ['/static/app.js', 'gzip, deflate, br', 'brotli', 'br'],
    ['/static/app.js', 'gzip;q=0.5, br;q=0', 'gzipped', 'gzip'],
    ['/static/app.js', 'identity', 'plain', undefined],
    ['/static/app.css', 'gzip, br', 'styles', undefined],
  ])('answers %s for "%s" with the %s file', async (path, accepted, content, encoding) => {
    const { text, headers } = await (await startSite())(path, { 'accept-encoding': accepted });
    expect([text, headers['content-encoding'], headers.vary]).toEqual([content, encoding, 'accept-encoding']);
  });

  it.each([
    '/../secret.txt',
    '/static/../../secret.txt',
    '/static/%2e%2e/%2e%2e/secret.txt',
    '/static/..%2f..%2fsecret.txt',
    '/static/..%5c..%5csecret.txt',
    '/../dist-other/secret.txt',
    '/static/link.txt',
    '/static/app.js%00',
  ])('gives nothing from outside the bundle for %s', async (path) => {
    const { status, text } = await (await startSite())(path);
    expect(text).not.toContain('SECRET');
    expect(status).toBeLessThan(500);
  });
});

describe('the configuration', () => {
  it('is empty by default', async () => {
    expect((await (await startSite())('/jaeger-ui.json')).text).toBe('{}');
  });

  it('is read anew for each request', async () => {
    const get = await startSite('ui.json');
    expect((await get('/jaeger-ui.json')).text).toBe('{"menu": []}');
    folder.write('ui.json', '{"edited": true}');
    expect((await get('/jaeger-ui.json')).text).toBe('{"edited": true}');
  });

  it('goes into the page, character for character, if it is a script', async () => {
    const page = await (await startSite('ui.js'))('/');
    expect(evaluateIn(page, 'getJaegerUiConfig().text')).toBe(TRICKY);
  });

  it.each([
    ['gone.json', 'no such file'],
    ['broken.json', 'is not valid JSON'],
    ['broken.js', 'is not valid JavaScript'],
    ['other.js', 'must define function UIConfig()'],
  ])('is refused as %s', async (name, reason) => {
    await expect(checkConfig(join(folder.path, name))).rejects.toThrow(`${name}: ${reason}`);
  });
});
