import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { JSON_SAMPLES } from '../formats/testing/samples';
import { TraceSet } from '../trace/traceSet';
import { LogFiles } from './logFiles';
import { readFiles } from './readFiles';
import { warn } from './terminal';

vi.mock('./terminal');
beforeEach(() => vi.clearAllMocks());

const root = mkdtempSync(join(tmpdir(), 'spoor-'));
afterAll(() => rmSync(root, { recursive: true }));

for (const [name, content] of Object.entries({
  'run (1)/a.json': JSON_SAMPLES.jaeger,
  'run (1)/deep/b.json': JSON_SAMPLES.otlp,
  'run (1)/app.log': `2026-03-02 10:00:00 ERROR trace_id=${'ab'.repeat(16)} out of stock`,
  'run (1)/README.md': 'Hello',
  'run (1)/.git/c.json': JSON_SAMPLES.zipkin,
  'other/torn.json': JSON_SAMPLES.otlp.slice(0, 90),
})) {
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), content);
}

async function read(...paths) {
  const logs = new LogFiles();
  const { read, refused, byFormat } = await readFiles(
    paths.map((path) => join(root, path)),
    new TraceSet(),
    logs,
  );
  return { read, refused, formats: [...byFormat.keys()], warnings: vi.mocked(warn).mock.calls.map(([text]) => text) };
}

test('a folder gives its traces and logs, each once, and other files are no failure', async () => {
  expect(await read('run (1)', 'run (1)/a.json')).toEqual({
    read: 3,
    refused: 0,
    formats: ['Jaeger JSON', 'Text log lines', 'OTLP JSON'],
    warnings: [expect.stringMatching(/README.md: .* It is left out$/)],
  });
});

test('a damaged trace file in a folder is refused', async () => {
  expect((await read('other')).warnings).toEqual([
    expect.stringMatching(/torn.json: .*cut short$/),
    expect.stringContaining('is a folder with no trace files that open'),
  ]);
});

test('a pattern that no shell expanded is expanded', async () => {
  expect(await read('run (1)/**/*.json')).toMatchObject({ read: 2, refused: 0, warnings: [] });
  expect(await read('*.zip')).toMatchObject({ refused: 1, warnings: [expect.stringContaining('no file matches')] });
});
