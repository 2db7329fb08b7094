// Installs the dependencies, unless node_modules already has what the lockfile asks for.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, isMain, npm, ROOT, say } from './processes.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function requireNodeVersion() {
  const least = readJson(join(ROOT, 'package.json')).engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) < 0) {
    fail(`Spoor needs Node ${least} or later, and this is ${process.versions.node}.`);
  }
}

/** npm writes its record of what it installed last, so an install that was cut short does not pass. */
export function isInstalled(root) {
  const record = join(root, 'node_modules', '.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = readJson(record).packages;
  return Object.entries(readJson(join(root, 'package-lock.json')).packages).every(([path, { version, optional }]) => {
    // Most optional packages are binaries for other platforms.
    if (path === '' || (optional && !installed[path])) return true;
    return installed[path]?.version === version && existsSync(join(root, path, 'package.json'));
  });
}

export async function install() {
  requireNodeVersion();
  if (isInstalled(ROOT)) return;
  // `npm ci` ends with the `prepare` script, which builds.
  say('Installing dependencies and building...');
  const installed = await npm(['ci', '--include=dev', '--no-audit', '--no-fund'], { quiet: true });
  if (!installed) fail('The dependencies could not be installed.');
}

if (isMain(import.meta.url)) await install();
