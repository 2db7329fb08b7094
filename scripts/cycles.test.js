import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findCycles } from './cycles.js';

function cyclesOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'spoor-cycles-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, code] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), code);
  }
  return findCycles(folder);
}

test.for(["import { a } from './a';", "export * from './a';", "void import('./a');"])(
  'finds a cycle closed by %s',
  async (code) => {
    expect(await cyclesOf({ 'a.ts': "import './b';", 'b.tsx': code })).toEqual([
      expect.stringMatching(/a\.ts -> .*b\.tsx/),
    ]);
  },
);

test('lets two files share types', async () => {
  expect(await cyclesOf({ 'a.ts': "import './b';", 'b.ts': "import type { A } from './a';" })).toEqual([]);
});

test('finds a cycle between pages whose files have none', async () => {
  const files = {
    'pages/one/a.ts': "import '../two/b';",
    'pages/one/inner/c.ts': '',
    'pages/two/b.ts': "import type { C } from '../one/inner/c';",
  };
  expect(await cyclesOf(files)).toEqual(['one -> two -> one']);
});
