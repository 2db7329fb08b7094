import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { test } from '../support/command';
import { startJaeger } from './support/jaeger';
import { ROOT } from './support/processes';
import { pythonPrograms } from './support/python';

const LINE = 'card <b>4242</b> was declined';

/** Of OpenTelemetry's settings, it has only those that are given. */
async function run(program, args, settings) {
  const env = { PATH: process.env.PATH, OTEL_SERVICE_NAME: 'checkout', ...settings };
  const cwd = join(ROOT, 'e2e/integration/services');
  const { stdout, stderr } = await promisify(execFile)(program, args, { cwd, env });
  expect({ stdout, stderr }).toEqual({ stdout: expect.stringMatching(/^[\da-f]{32}\n$/), stderr: '' });
  return stdout.trim();
}

const python = (settings) =>
  run(join(pythonPrograms(), 'opentelemetry-instrument'), [join(pythonPrograms(), 'python'), 'checkout.py'], settings);

/** Each gives the ID of the trace that it made. */
const PROGRAMS = {
  // Without a log level, the SDK keeps its failures to itself.
  Node: ({ http }) =>
    run(process.execPath, ['checkout.js'], { OTEL_EXPORTER_OTLP_ENDPOINT: http, OTEL_LOG_LEVEL: 'warn' }),
  Python: ({ grpc }) => python({ OTEL_EXPORTER_OTLP_ENDPOINT: grpc }),
  'Python over HTTP': ({ http }) =>
    python({ OTEL_EXPORTER_OTLP_ENDPOINT: http, OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf' }),
};

for (const [name, runAgainst] of Object.entries(PROGRAMS)) {
  test(`${name} prints no export error, and its log line is on its span`, async ({ spoor, page }) => {
    const receiver = await spoor.receive();
    const traceId = await runAgainst(receiver);
    const said = () => receiver.output.stderr.trim().split('\n').sort();
    await expect
      .poll(said)
      .toEqual([expect.stringMatching(/logs without a trace ID.*dropped/), expect.stringMatching(/metrics.*dropped/)]);

    await page.goto(`${receiver.url}/trace/${traceId}`);
    await page.getByPlaceholder('Find...').fill('was declined');
    await expect(page.getByText('1 of 1')).toBeVisible();
    await page.getByRole('row', { name: /charge/ }).click();
    await expect(page.getByText(LINE).first()).toBeVisible();
  });
}

test('neither prints an error when the receiver forwards to a Jaeger, which takes only spans', async ({ spoor }) => {
  const jaeger = await startJaeger();
  try {
    const receiver = await spoor.receive('--forward', jaeger.otlpUrl);
    const { call } = await spoor.mcp('stdio', ['--jaeger', receiver.url]);
    for (const traceId of [await PROGRAMS.Node(receiver), await PROGRAMS.Python(receiver)]) {
      const [{ spans }] = (await (await fetch(`${jaeger.url}api/traces/${traceId}`)).json()).data;
      const { spanID } = spans.find(({ operationName }) => operationName === 'charge');
      expect(JSON.stringify(await call('get_span_details', { trace_id: traceId, span_ids: [spanID] }))).toContain(LINE);
    }
    expect(receiver.output.stderr.match(/takes no \w+/g).sort()).toEqual(['takes no logs', 'takes no metrics']);
  } finally {
    await jaeger.stop();
  }
});
