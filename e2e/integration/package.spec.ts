import { expect } from '@playwright/test';
import { execFile } from 'node:child_process';
import { readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { TRACE_ID } from '../../src/trace/testing/drawTrace';
import { test } from '../support/command';
import { expectRowCount } from '../support/tracePage';

// What `npm run` tells its scripts about this project would steer the npm that they start.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/i.test(name)),
);
const npm = async (cwd, ...args) => (await promisify(execFile)('npm', args, { cwd, env })).stdout;

const SOURCES = {
  // The build is there already, and other tests are serving it.
  'npm pack': async (folder) => {
    const name = await npm('.', 'pack', '--silent', '--ignore-scripts', '--pack-destination', folder);
    return join(folder, name.trim().split('\n').at(-1));
  },
  'a git URL of the last commit': () => `git+${pathToFileURL(resolve('.'))}`,
};

for (const [source, prepare] of Object.entries(SOURCES)) {
  test(`installed from ${source}, spoor reads a file, serves and exports the viewer, and answers MCP`, async ({
    spoor,
    page,
  }) => {
    test.setTimeout(600_000);
    const folder = spoor.folder.path;
    writeFileSync(join(folder, 'package.json'), '{"private":true}');
    await npm(folder, 'install', '--no-audit', '--no-fund', '--prefer-offline', await prepare(folder));

    const installed = (...path) => readdirSync(join(folder, 'node_modules', ...path)).filter((name) => name[0] !== '.');
    expect(installed()).toEqual(['spoor-trace-viewer']);
    expect(installed('spoor-trace-viewer').sort().join(' ')).toBe(
      'LICENSE README.md config dist dist-cli package.json',
    );
    spoor.command = realpathSync(join(folder, 'node_modules/.bin/spoor'));

    const { stdout } = await spoor.run(['summary', 'pay.json', '--json']);
    expect(JSON.parse(stdout)).toMatchObject([{ name: 'web: POST /pay', spans: 2, errors: 1 }]);
    await page.goto(`${(await spoor.serve('pay.json')).url}/trace/${TRACE_ID}`);
    await expectRowCount(page, 2);
    await spoor.run(['export', 'pay.json', '--output', 'pay.html']);
    await page.goto(pathToFileURL(join(folder, 'pay.html')).href);
    await expectRowCount(page, 2);
    const { call } = await spoor.mcp('stdio', ['pay.json']);
    expect((await call('get_services', {})).services).toEqual(['bank', 'web']);
  });
}
