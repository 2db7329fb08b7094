import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { makeFolder } from '../src/cli/testing/servers';
import { isInstalled } from './install.js';
import { needsBuild } from './staleness.js';

/** A checkout that was installed and built a while ago. */
function readyProject() {
  const library = { 'node_modules/library': { version: '1.0.0' } };
  const forOtherPlatform = { 'node_modules/binary': { version: '1.0.0', optional: true } };
  const { path, write, remove } = makeFolder({
    'package-lock.json': { packages: { '': {}, ...library, ...forOtherPlatform } },
    'node_modules/.package-lock.json': { packages: library },
    'node_modules/library/package.json': {},
    'src/deep/code.ts': '',
    'dist/index.html': '',
    'dist-cli/spoor.js': '',
  });
  onTestFinished(remove);
  for (const name of readdirSync(path, { recursive: true })) utimesSync(join(path, name), 1e9, 1e9);
  return { path, write, delete: (name) => rmSync(join(path, name), { recursive: true }) };
}

describe('installing', () => {
  it('is not needed when node_modules matches the lockfile', () => {
    expect(isInstalled(readyProject().path)).toBe(true);
  });

  it.each(['node_modules', 'node_modules/.package-lock.json', 'node_modules/library'])(
    'is needed without %s',
    (name) => {
      const project = readyProject();
      project.delete(name);
      expect(isInstalled(project.path)).toBe(false);
    },
  );

  it.each(['library', 'another'])('is needed when the lockfile asks for a new %s', (name) => {
    const project = readyProject();
    project.write('package-lock.json', { packages: { [`node_modules/${name}`]: { version: '2.0.0' } } });
    expect(isInstalled(project.path)).toBe(false);
  });
});

describe('building', () => {
  it.each([
    ['src/deep/code.ts', true],
    ['vite.cli.config.ts', true],
    ['package-lock.json', true],
    ['README.md', false],
  ])('after a change to %s: %s', (name, needed) => {
    const project = readyProject();
    project.write(name, 'changed');
    expect(needsBuild(project.path)).toBe(needed);
  });

  it.each(['dist', 'dist-cli', 'src/deep/code.ts'])('is needed once %s is deleted', (name) => {
    const project = readyProject();
    project.delete(name);
    expect(needsBuild(project.path)).toBe(true);
  });
});

it('npm start says so if npm took an option for its own', () => {
  const env = { ...process.env, npm_config_receive: 'true' };
  expect(spawnSync(process.execPath, ['scripts/start.js', '--help'], { env, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('npm start -- --receive'),
  });
});
