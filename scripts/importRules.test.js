import { readFileSync } from 'node:fs';
import { ESLint } from 'eslint';
import { describe, expect, it } from 'vitest';

/** The table of docs/architecture.md, as each folder and the folders that it may import. */
function documentedLayers() {
  const rows = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| `(\w+)\/` +\|.*\| (.*?) +\|$/gm)];
  const folders = rows.map(([, folder]) => folder);
  return rows.map(([, folder, words], at) => {
    const phrases = {
      nothing: [],
      'all of the above': folders.slice(0, at),
      'all but `cli/`': folders.filter((other) => other !== 'cli'),
      'the first six': folders.slice(0, 6),
    };
    return [folder, phrases[words] ?? words.split(', ')];
  });
}

const LAYERS = documentedLayers();
const FOLDERS = LAYERS.map(([folder]) => folder);
const WAYS = [
  (path) => `import '${path}';`,
  (path) => `export { name } from '${path}';`,
  (path) => `export * from '${path}';`,
  (path) => `void import('${path}');`,
  (path) => `export type Module = typeof import('${path}');`,
];

const eslint = new ESLint();

async function isRefused(folder, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${folder}/inner/file.ts` });
  return messages.some(({ ruleId }) => ruleId.startsWith('no-restricted-'));
}

it('finds the table', () => expect(FOLDERS).toHaveLength(11));

describe.each(LAYERS)('the linter lets src/%s', (folder, allowed) => {
  it('import the folders that the table names and no others, in any way', async () => {
    for (const other of FOLDERS.filter((one) => one !== folder)) {
      for (const code of WAYS.map((way) => way(`../../${other}/file`))) {
        expect(await isRefused(folder, code), code).toBe(!allowed.includes(other));
      }
    }
  });

  it('use Node only in the command', async () => {
    for (const code of ["import 'node:fs';", "import 'fs/promises';", "void import('node:fs');"]) {
      expect(await isRefused(folder, code), code).toBe(folder !== 'cli');
    }
  });

  it('use React and the DOM only where there is a page', async () => {
    for (const code of ["import 'react-dom';", "import 'lucide-react';", "void import('antd');", 'document.close();']) {
      expect(await isRefused(folder, code), code).toBe(!['store', 'ui', 'pages'].includes(folder));
    }
  });

  it('use no test helper', async () => {
    expect(await isRefused(folder, "import '../testing/helper';")).toBe(true);
  });
});
