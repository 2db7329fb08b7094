import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { rawRequest, startServer } from '../src/cli/testing/servers';
import { drawJaegerTrace, TRACE_ID } from '../src/trace/testing/drawTrace';
import { startAppServer } from './support/appServer';
import { COMMAND, pay, test } from './support/command';

const getJson = async (url) => (await fetch(url)).json();
const sourceOf = (page) => page.locator('meta[name="spoor-source"]');

test.describe('the package', () => {
  test('has an executable script', () => {
    expect(readFileSync(COMMAND, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
    if (process.platform !== 'win32') expect(statSync(COMMAND).mode & 0o111).toBe(0o111);
  });

  test('runs with no node_modules', async ({ spoor }) => {
    for (const name of ['dist', 'dist-cli', 'package.json']) {
      cpSync(name, join(spoor.folder.path, 'installed', name), { recursive: true });
    }
    spoor.command = 'installed/dist-cli/spoor.js';
    expect((await spoor.run(['summary', 'pay.json'])).stdout).toContain('web: POST /pay');
    const { url } = await spoor.serve('pay.json');
    expect((await rawRequest(url, '/')).text).toContain('<title>Spoor');
    expect((await getJson(`${(await spoor.receive()).http}/sampleBatch`)).batch.spans).toHaveLength(2);
    const { call } = await spoor.mcp('stdio', ['pay.json']);
    expect((await call('get_span_names', { service_name: 'bank', pattern: '^ch' })).total_count).toBe(1);
  });

  for (const [args, message] of [
    ['serve --prot 1', "unknown option '--prot'"],
    ['serve --port 70000', '0 to 65535'],
    ['serve --jaeger localhost', 'http://'],
    ['serve --allow-host http://dev.example', 'host name'],
    ['serve pay.json gone.json', 'gone.json: no such file'],
    ['serve cut.json', 'cut.json: ends early'],
    ['serve --config gone.json', 'gone.json: no such file'],
    ['serve --store spans.jsonl', '--store needs --receive'],
    ['serve --receive --jaeger http://127.0.0.1:1', 'cannot be used with'],
    ['serve --receive --otlp-http-port 0 --otlp-grpc-port 0 --port 0 --store pay.json', 'is not OTLP JSON Lines'],
    ['serve --receive --otlp-http-port 0 --otlp-grpc-port 0 --port 0 --store gone/spans.jsonl', 'no such file'],
    ['mcp --stdio --store gone.jsonl', 'gone.jsonl: no such file'],
    ['mcp gone.json', 'gone.json: no such file'],
    ['serve --zipkin http://127.0.0.1:1 --tempo http://127.0.0.1:1', 'cannot be used with'],
    ['serve --header a:b', '--header needs one of --jaeger'],
    ['mcp --tempo http://127.0.0.1:1 --header secret', '--header number 1 is not a header'],
    ['mcp --stdio -', 'carries the protocol'],
    ['mcp --stdio --port 0', 'cannot be used with'],
    ['mcp --max-reply-bytes 10', 'from 8000'],
    ['mcp --stdio --jaeger http://me:secret@127.0.0.1:1', 'no password'],
    ['summary', "missing required argument 'file'"],
    ['summary gone.json --json', 'gone.json: no such file'],
    ['summary *.none', 'no file matches this pattern'],
    ['summary -', 'standard input: is empty'],
    ['sumary', "unknown command 'sumary'"],
  ]) {
    test(`refuses "${args}" in one line`, async ({ spoor }) => {
      const { status, stdout, stderr } = await spoor.run(args.split(' '));
      expect({ status, stdout, stderr }).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
      expect(stderr).toMatch(/^spoor: .*\n$/);
    });
  }
});

test.describe('spoor serve', () => {
  test('shows samples when given nothing', async ({ spoor, page }) => {
    const { url, output } = await spoor.serve();
    expect(output.stdout).toMatch(/\d+ sample traces/);
    const { data } = await getJson(`${url}/api/traces?service=storefront&operation=POST /checkout&limit=1`);
    await page.goto(`${url}/trace/${data[0].traceID}`);
    await expect(page.getByRole('heading', { name: 'POST /checkout' })).toBeVisible();
    await expect(sourceOf(page)).toHaveAttribute('content', 'samples');
    await expect(page.locator('.chip', { hasText: 'Sample' })).toHaveText(['Sample']);
    await page.getByRole('link', { name: 'Search' }).click();
    await expect(page.getByText('Sample data')).toBeVisible();
    expect(await getJson(`${url}/jaeger-ui.json`)).toEqual({});
  });

  test('serves the files that it can read, whatever their date, and names the others', async ({ spoor, page }) => {
    const { url, output } = await spoor.serve('cut.json', 'pay.json');
    await expect.poll(() => output.stderr).toMatch(/^spoor: cut\.json: .*\n$/);
    expect((await getJson(`${url}/api/traces?service=bank&start=1&end=2`)).data).toHaveLength(1);
    await page.goto(`${url}/trace/${TRACE_ID}`);
    await expect(page.getByRole('heading', { name: 'POST /pay' })).toBeVisible();
    await expect(sourceOf(page)).toHaveAttribute('content', 'files');
  });

  test('proxies a Jaeger under its base path, and the page says when it has gone', async ({ spoor, page }) => {
    const jaeger = await startAppServer({ traces: [pay], prefix: '/jaeger' });
    const { url } = await spoor.serve('--jaeger', jaeger.url);
    try {
      await page.goto(`${url}/trace/${TRACE_ID}`);
      await expect(page.getByRole('heading', { name: 'POST /pay' })).toBeVisible();
      await expect(sourceOf(page)).toHaveAttribute('content', 'jaeger');
    } finally {
      await jaeger.close();
    }
    await page.reload();
    await expect(page.getByRole('alert')).toContainText('cannot be reached');
  });

  const menu = [{ label: 'Runbooks', url: 'https://wiki.example.com/' }];

  for (const [name, content, args] of [
    ['jaeger-ui.json', { menu }, []],
    ['team.json', { menu }, ['--config', 'team.json']],
    ['team.js', `function UIConfig() { return ${JSON.stringify({ menu })}; }`, ['--config', 'team.js']],
  ]) {
    test(`configures the page from ${name}`, async ({ spoor, page }) => {
      spoor.folder.write(name, content);
      await page.goto((await spoor.serve('pay.json', ...args)).url);
      await expect(page.getByRole('link', { name: 'Runbooks' })).toBeVisible();
    });
  }

  test('notices a jaeger-ui.json that comes and goes while it runs', async ({ spoor }) => {
    const { url } = await spoor.serve('pay.json');
    const served = async () => (await fetch(`${url}/jaeger-ui.json`)).json();
    spoor.folder.write('jaeger-ui.json', { menu });
    expect(await served()).toEqual({ menu });
    rmSync(join(spoor.folder.path, 'jaeger-ui.json'));
    expect(await served()).toEqual({});
  });

  test('sends the built scripts compressed, and has a plain 404 for an unknown route', async ({ spoor }) => {
    const { url } = await spoor.serve('pay.json');
    const name = readdirSync('dist/static').find((file) => file.endsWith('.js'));
    const script = await fetch(`${url}/static/${name}`);
    expect(script.headers.get('content-encoding')).toMatch(/gzip|br/);
    expect(await script.text()).toBe(readFileSync(`dist/static/${name}`, 'utf8'));
    expect(await rawRequest(url, '/api/nothing')).toMatchObject({ status: 404, text: '404 page not found\n' });
  });

  test('refuses a foreign Host or Origin unless it is allowed', async ({ spoor }) => {
    const { url } = await spoor.serve('pay.json', '--allow-host=Dev.example', '--allow-origin=https://app.example/');
    const statusFor = async (headers) => (await rawRequest(url, '/api/services', { headers })).status;
    expect(await statusFor({ host: 'other.example' })).toBe(403);
    expect(await statusFor({ origin: 'https://other.example' })).toBe(403);
    expect(await statusFor({ host: 'dev.example', origin: 'https://app.example' })).toBe(200);
  });

  test('refuses a port that is in use', async ({ spoor }) => {
    const { port, close } = await startServer();
    const result = await spoor.run(['serve', 'pay.json', '--port', String(port)]).finally(close);
    expect(result).toMatchObject({
      status: 1,
      stderr: `spoor: port ${port} is in use; choose another with --port, or 0 for any\n`,
    });
  });

  for (const signal of ['SIGINT', 'SIGTERM']) {
    test(`stops cleanly on ${signal}, with a connection open`, async ({ spoor }) => {
      test.skip(process.platform === 'win32', 'Windows has no signals');
      const { url, child, ended } = await spoor.serve('pay.json');
      await getJson(`${url}/api/services`);
      child.kill(signal);
      expect(await ended).toMatchObject({ status: 0, stderr: '' });
    });
  }
});

test.describe('spoor summary', () => {
  const summaryOfPay = {
    traceId: TRACE_ID,
    name: 'web: POST /pay',
    spans: 2,
    roots: 1,
    services: 2,
    errors: 1,
    durationUs: 1000,
    logs: 0,
    criticalPath: [
      { spanId: '0000000000000001', startUs: 0, endUs: 100 },
      { spanId: '0000000000000002', startUs: 100, endUs: 900 },
      { spanId: '0000000000000001', startUs: 900, endUs: 1000 },
    ],
    findings: ['critical-path', 'errors'].map((kind) =>
      expect.objectContaining({ kind, spanIds: ['0000000000000002'] }),
    ),
  };

  test('joins the parts of a trace in a file and on standard input', async ({ spoor }) => {
    spoor.folder.write('root.json', { ...pay, spans: [pay.spans[0]] });
    const rest = JSON.stringify({ ...pay, spans: [pay.spans[1]] });
    const { status, stdout, stderr } = await spoor.run(['summary', 'root.json', '-', '--json'], rest);
    expect([status, stderr, JSON.parse(stdout)]).toEqual([0, '', [summaryOfPay]]);
  });

  test('prints the good files and fails for a bad one', async ({ spoor }) => {
    const { status, stdout, stderr } = await spoor.run(['summary', '--json', 'cut.json', 'pay.json']);
    expect([status, stderr, JSON.parse(stdout)]).toEqual([1, expect.stringContaining('cut.json'), [summaryOfPay]]);
  });

  test('puts a notice on standard error and succeeds', async ({ spoor }) => {
    spoor.folder.write('partial.json', { data: [pay], errors: [{ code: 500, msg: 'one shard failed' }] });
    const { status, stdout, stderr } = await spoor.run(['summary', '--json', 'partial.json']);
    expect([status, stderr, JSON.parse(stdout)]).toEqual([0, expect.stringContaining('one shard'), [summaryOfPay]]);
  });

  test('lets no control character reach the terminal, and keeps them all in JSON', async ({ spoor }) => {
    const name = 'a\u001b[2Jb\u009b1mc\u0007\u007f\u202e';
    const data = [{ ...pay, spans: [{ ...pay.spans[0], operationName: name }], warnings: [name] }];
    spoor.folder.write('controls.json', { data, errors: [{ msg: name }] });
    const text = await spoor.run(['summary', 'controls.json']);
    const json = await spoor.run(['summary', 'controls.json', '--json']);
    expect(text.stdout).toContain('a\\u001b[2Jb');
    expect(text.stdout + text.stderr + json.stdout).toMatch(/^[ -~\nµ]+$/);
    expect(JSON.parse(json.stdout)[0].name).toBe(`web: ${name}`);
  });

  const WIDTH = 20_000;
  const wide = () => {
    const children = Array.from({ length: WIDTH }, (_, index) => `  db: get ${index}-${index + 1}`);
    return drawJaegerTrace([`web: GET 0-${WIDTH}`, ...children].join('\n'));
  };

  test('writes all of a long output to a pipe, even when it fails', async ({ spoor }) => {
    spoor.folder.write('wide.json', wide());
    const { status, stdout } = await spoor.run(['summary', 'wide.json', 'cut.json', '--json']);
    expect([status, JSON.parse(stdout)[0].criticalPath.length]).toEqual([1, WIDTH]);
  });

  test('ends quietly when its reader leaves', async ({ spoor }) => {
    spoor.folder.write('wide.json', wide());
    const { child, ended } = spoor.start(['summary', 'wide.json', '--json']);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
  });
});
