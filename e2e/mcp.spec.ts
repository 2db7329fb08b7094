import { expect } from '@playwright/test';
import { rawRequest, startServer } from '../src/cli/testing/servers';
import { spanIdOfLine, TRACE_ID } from '../src/trace/testing/drawTrace';
import { startAppServer } from './support/appServer';
import { pay, test } from './support/command';

for (const transport of ['http', 'stdio'] as const) {
  for (const mode of ['legacy', 'auto']) {
    test(`search, map, diagnose and inspect over ${transport}, with ${mode} negotiation`, async ({ spoor }) => {
      const args = ['pay.json', '--name', 'traces'];
      const { client, call, refusal, output } = await spoor.mcp(transport, args, { versionNegotiation: { mode } });
      expect(client.getServerVersion().name).toBe('traces');
      expect(client.getInstructions()).toContain('1 trace from 1 file');
      const [{ trace_id }] = (await call('search_traces', { service_name: 'web', with_errors: true })).traces;
      expect((await call('get_trace_topology', { trace_id })).root.children[0].status).toBe('ERROR');
      const { path } = await call('get_critical_path', { trace_id });
      const { spans } = await call('get_span_details', { trace_id, span_ids: [path[1].span_id] });
      expect(spans).toMatchObject([{ service: 'bank', span_name: 'charge', duration_ms: 0.8 }]);
      expect(await refusal('get_trace_errors', { trace_id: 'feed' })).toContain('not found');
      await expect.poll(() => output.stderr).toMatch(/^spoor: get_critical_path .* took [\d.]+.?s: \d+ bytes$/m);
    });
  }
}

test('writes nothing but protocol with --stdio, and ends with its input', async ({ spoor }) => {
  const clientInfo = { name: 'test', version: '1' };
  const lines = [
    { id: 1, method: 'initialize', params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo } },
    { method: 'notifications/initialized' },
    { id: 2, method: 'tools/call', params: { name: 'get_services', arguments: {} } },
  ].map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  const { child, output, ended } = spoor.start(['mcp', '--stdio', 'cut.json', 'pay.json'], null);
  child.stdin.write(`not json\n${lines.join('')}`);
  await expect.poll(() => output.stdout).toContain('"id":2');
  child.stdin.end();
  const { status, stdout, stderr } = await ended;
  expect(status).toBe(0);
  expect(
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([{ id: 1 }, { id: 2, result: { structuredContent: { services: ['bank', 'web'] } } }]);
  expect(stderr).toContain('cut.json: ends early');
});

test('links to a span that the viewer then shows', async ({ spoor, page }) => {
  const jaeger = await startAppServer({ traces: [pay], prefix: '/jaeger' });
  try {
    const { call } = await spoor.mcp('http', ['--jaeger', jaeger.url, '--ui-url', jaeger.url]);
    await page.goto((await call('get_trace_errors', { trace_id: TRACE_ID })).spans[0].url);
    await expect(page.locator(`[data-span-id="${spanIdOfLine(2)}"]`)).toHaveAttribute('aria-selected', 'true');
  } finally {
    await jaeger.close();
  }
});

test('says that its samples are made up', async ({ spoor }) => {
  const { client, call } = await spoor.mcp('stdio');
  expect(client.getInstructions()).toContain('made-up sample traces');
  expect((await call('search_traces', { service_name: 'storefront' })).traces).toHaveLength(10);
});

test('refuses foreign hosts and origins, large bodies and other paths', async ({ spoor }) => {
  const { url } = await spoor.mcp('http', ['pay.json', '--allow-origin', 'http://allowed.test']);
  const post = async (headers, body = '{"jsonrpc":"2.0","id":1,"method":"ping"}') => {
    const standard = { 'content-type': 'application/json', accept: 'application/json, text/event-stream' };
    return (await rawRequest(url, '/mcp', { method: 'POST', headers: { ...standard, ...headers }, body })).status;
  };
  expect(await post({})).toBe(200);
  expect(await post({ origin: 'http://allowed.test' })).toBe(200);
  expect(await post({ origin: 'http://other.test' })).toBe(403);
  expect(await post({ host: 'other.test' })).toBe(403);
  expect(await post({ connection: 'keep-alive' }, ' '.repeat(1024 * 1024 + 1))).toBe(413);
  expect((await rawRequest(url, '/pay.json')).status).toBe(404);
});

test('says in one line that its port is in use', async ({ spoor }) => {
  const taken = await startServer();
  const result = await spoor.run(['mcp', 'pay.json', '--port', String(taken.port)]).finally(taken.close);
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(/^spoor: port \d+ is in use.*\n$/) });
});
