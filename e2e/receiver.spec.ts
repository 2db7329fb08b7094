import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import {
  logRecord,
  logsRequest,
  pair,
  post,
  request,
  span,
  spanIdOf,
  traceIdOf,
} from '../src/cli/receiver/testing/requests';
import { startServer } from '../src/cli/testing/servers';
import { expectAccessible } from './support/axe';
import { test } from './support/command';
import { EXPORTERS, exportOrder, failedCharge } from './support/exporters';

const send = async ({ http }, ...spans) => (await post(`${http}/v1/traces`, request(spans))).status;

const sendLog = ({ http }, record) => post(`${http}/v1/logs`, logsRequest([record]));

const statusOfTrace = async ({ url }, trace) => (await fetch(`${url}/api/traces/${traceIdOf(trace)}`)).status;

for (const [encoding, exporterTo] of Object.entries(EXPORTERS)) {
  test(`takes OpenTelemetry's ${encoding} exporter, and MCP reads it live and from the store`, async ({ spoor }) => {
    const receiver = await spoor.receive('--store', 'spans.jsonl');
    const readers = [
      await spoor.mcp('stdio', ['--jaeger', receiver.url]),
      await spoor.mcp('stdio', ['--store', 'spans.jsonl']),
    ];
    for (const compression of ['none', 'gzip']) {
      const { traceId, rootId } = await exportOrder(exporterTo(receiver, compression));
      for (const { call } of readers) {
        const { traces } = await call('search_traces', { service_name: 'shop', with_errors: true });
        expect(traces[0]).toMatchObject({ trace_id: traceId, span_count: 2, duration_ms: 100 });
        expect((await call('get_trace_errors', { trace_id: traceId })).spans).toMatchObject([failedCharge(rootId)]);
      }
    }
    expect(receiver.output.stderr).toBe('');
  });
}

test.describe('--store', () => {
  test('keeps all that was acknowledged through kill -9', async ({ spoor }) => {
    const first = await spoor.receive('--store', 'spans.jsonl');
    const acknowledged = [];
    let next = 1;
    const sendUntilKilled = async () => {
      for (let trace; (await send(first, span((trace = next++))).catch(() => 0)) === 200;) {
        if (acknowledged.push(trace) === 60) first.child.kill('SIGKILL');
      }
    };
    await Promise.all([first.ended, ...Array.from({ length: 6 }, sendUntilKilled)]);
    expect(acknowledged.length).toBeGreaterThanOrEqual(60);

    const second = await spoor.receive('--store', 'spans.jsonl');
    for (const trace of acknowledged) expect(await statusOfTrace(second, trace)).toBe(200);
    second.child.kill('SIGTERM');
    expect((await second.ended).status).toBe(0);
    expect(readdirSync(spoor.folder.path)).not.toContain('spans.jsonl.lock');
  });

  test('undoes a write that the disk takes only half of, and goes on', async ({ spoor }) => {
    test.skip(process.platform === 'win32', 'It limits the size of files with the shell.');
    spoor.launcher = ['sh', '-c', 'ulimit -f 32 && exec "$@"', 'sh'];
    const receiver = await spoor.receive('--store', 'spans.jsonl');
    expect(await send(receiver, span(1))).toBe(200);
    expect(await send(receiver, span(2, 1, { attributes: [pair('large', 'x'.repeat(50_000))] }))).toBe(503);
    await expect.poll(() => receiver.output.stderr).toContain('cannot be written to spans.jsonl: file too large');
    expect(await statusOfTrace(receiver, 2)).toBe(404);
    expect(await send(receiver, span(3))).toBe(200);
    const { stdout, stderr } = await spoor.run(['summary', 'spans.jsonl', '--json']);
    expect([JSON.parse(stdout).map(({ traceId }) => traceId), stderr]).toEqual([[traceIdOf(1), traceIdOf(3)], '']);
  });

  test('is refused to a second receiver, and followed by MCP as a plain file name', async ({ spoor }) => {
    const receiver = await spoor.receive('--store', 'spans.jsonl');
    await send(receiver, span(1));
    const before = readFileSync(join(spoor.folder.path, 'spans.jsonl'));
    const ports = ['--port', '0', '--otlp-http-port', '0', '--otlp-grpc-port', '0'];
    expect(await spoor.run(['serve', '--receive', ...ports, '--store', 'spans.jsonl'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`process ${receiver.child.pid} is writing to it`),
    });
    expect(readFileSync(join(spoor.folder.path, 'spans.jsonl'))).toEqual(before);

    const { call } = await spoor.mcp('http', ['spans.jsonl']);
    await send(receiver, span(1, 2));
    await sendLog(receiver, logRecord(1, 2, 'out of stock'));
    expect((await call('get_trace_topology', { trace_id: traceIdOf(1) })).span_count).toBe(2);
    const { spans } = await call('get_span_details', { trace_id: traceIdOf(1), span_ids: [spanIdOf(2)] });
    expect(JSON.stringify(spans[0].events)).toContain('out of stock');
  });
});

for (const option of ['--port', '--otlp-http-port', '--otlp-grpc-port']) {
  test(`says in one line that its ${option} is in use`, async ({ spoor }) => {
    const taken = await startServer();
    const ports = ['--port', '0', '--otlp-http-port', '0', '--otlp-grpc-port', '0', option, String(taken.port)];
    expect(await spoor.run(['serve', '--receive', ...ports]).finally(taken.close)).toEqual({
      status: 1,
      stdout: '',
      stderr: `spoor: port ${taken.port} is in use; choose another with ${option}, or 0 for any\n`,
    });
  });
}

test.describe('the page', () => {
  const linkTo = (page, trace) => page.locator(`a[href*="trace/${traceIdOf(trace)}"]`).first();

  test('says how to send spans, and then lists traces of any date as they arrive', async ({ spoor, page }) => {
    const receiver = await spoor.receive();
    await page.goto(receiver.url);
    await expect(page.locator('meta[name="spoor-source"]')).toHaveAttribute('content', 'receiver');
    await expect(page.getByText(`OTEL_EXPORTER_OTLP_ENDPOINT=${receiver.grpc}`)).toBeVisible();
    await expectAccessible(page, '.search-main');
    for (const trace of [1, 2]) {
      await send(receiver, span(trace));
      await expect(linkTo(page, trace)).toBeVisible();
    }
    await linkTo(page, 1).click();
    await expect(page.getByRole('treegrid')).toBeVisible();
    await send(receiver, span(3));
    await page.goBack();
    await expect(linkTo(page, 3)).toBeVisible();
    await page.reload();
    await expect(linkTo(page, 1)).toBeVisible();
    await post(`${receiver.http}/v1/traces`, request([span(4)], 'latecomer'));
    await page.getByRole('combobox', { name: 'Service' }).click();
    await expect(page.locator('.ant-select-dropdown').getByTitle('latecomer')).toBeVisible();
  });

  test('opens a trace when it arrives and grows it in place, asking only when it has grown', async ({
    spoor,
    page,
  }) => {
    const receiver = await spoor.receive();
    const grid = page.getByRole('treegrid');
    const row = (id) => page.locator(`[role="row"][data-span-id="${spanIdOf(id)}"]`);
    await page.goto(`${receiver.url}/trace/${traceIdOf(1)}`);
    await expect(page.getByRole('alert')).toContainText('Trace not found');
    await send(receiver, span(1, 3), span(1, 4));
    await expect(grid).toHaveAttribute('aria-rowcount', '2');
    await row(4).click();

    const asked = [];
    page.context().on('request', (one) => one.url().includes('/api/') && asked.push(new URL(one.url()).pathname));
    await send(receiver, span(2));
    await send(receiver, span(1, 3));
    await page.waitForTimeout(1500);
    await send(receiver, span(1, 2), span(1, 1));
    await expect(grid).toHaveAttribute('aria-rowcount', '4');
    await expect(row(4)).toHaveAttribute('aria-selected', 'true');
    await expect(row(4)).toHaveAttribute('aria-level', '2');
    expect(asked).toEqual([`/api/traces/${traceIdOf(1)}`]);

    await sendLog(receiver, logRecord(1, 4, 'out of stock'));
    await expect(page.getByText('out of stock').first()).toBeVisible();
  });
});
