import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { fail, npm, run, say } from './processes.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

const USUAL_PLACES = [
  '/usr/bin/chromium',
  '/snap/bin/chromium',
  '/opt/google/chrome/chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  ...[process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA]
    .filter(Boolean)
    .map((folder) => join(folder, 'Google', 'Chrome', 'Application', 'chrome.exe')),
];

const onPath = (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

/** Ubuntu's `chromium-browser` may be only a stub that asks for a snap. On Windows, `--version` opens a window. */
const works = (path) =>
  existsSync(path) &&
  (process.platform === 'win32' || spawnSync(path, ['--version'], { timeout: 60_000 }).status === 0);

const playwrightDownload = () => createRequire(import.meta.url)('@playwright/test').chromium.executablePath();

/** Opens a page about four times as fast as the whole browser does, so tests prefer it. */
const HEADLESS_SHELL = 'chromium-headless-shell';

export function findChromium({ wholeBrowser = false } = {}) {
  const chosen = process.env.CHROMIUM;
  if (chosen) return [chosen, ...onPath(chosen)].find(existsSync) ?? fail(`CHROMIUM names no file: ${chosen}`);
  const names = wholeBrowser ? NAMES : [HEADLESS_SHELL, ...NAMES];
  return [...names.flatMap(onPath), ...USUAL_PLACES].find(works) ?? [playwrightDownload()].find(works);
}

const isRoot = () => process.getuid?.() === 0;
const isDebian = () => existsSync('/etc/os-release') && /^ID="?debian\b/m.test(readFileSync('/etc/os-release', 'utf8'));

async function installWithApt() {
  const options = { env: { DEBIAN_FRONTEND: 'noninteractive' }, quiet: true };
  // One package source that cannot be reached fails the update, although the others may be enough.
  await run('apt-get', ['update'], options);
  return run(
    'apt-get',
    ['install', '-y', '--no-install-recommends', 'chromium', HEADLESS_SHELL, 'fonts-liberation'],
    options,
  );
}

export async function findOrInstallChromium() {
  const found = findChromium();
  if (found) return found;
  say('Installing Chromium...');
  if (!(isRoot() && isDebian() && (await installWithApt()))) {
    await npm(['exec', '--', 'playwright', 'install', '--no-shell', ...(isRoot() ? ['--with-deps'] : []), 'chromium']);
  }
  return findChromium() ?? fail('Chromium could not be installed. Install it or Chrome, or set CHROMIUM to its path.');
}
