import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const PACKAGE_FOLDER = /^(?!\0).*\/node_modules\/(@[^/]+\/)?[^/]+/;

/** Packages that others have compiled into their own files: dagre comes with graphlib built in. */
const HIDDEN = ['@dagrejs/graphlib'];

interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
}

const read = (path: string): string => readFileSync(path, 'utf8').trim();

/** For a package without a license file: the comment that a module starts with, if it states a copyright. */
function copyrightHeader(module: string): string[] {
  const header = /^(\/\/.*\n)+/.exec(read(module.split('?')[0]))?.[0] ?? '';
  return /copyright/i.test(header) ? [header.replace(/^\/\/ ?/gm, '').trim()] : [];
}

function noticeOf([folder, modules]: [string, string[]]): string {
  const { name, version, license, author } = JSON.parse(read(join(folder, 'package.json'))) as Manifest;
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.length > 0 ? files.map((file) => read(join(folder, file))) : modules.flatMap(copyrightHeader);
  const authorName = typeof author === 'object' ? author.name : (author ?? `the authors of ${name}`);
  if (texts.length === 0) texts.push(`By ${authorName}. The package names its license, but has no text of it.`);
  return [`## ${name} - ${version}${license ? ` (${license})` : ''}`, ...new Set(texts)].join('\n\n');
}

/**
 * Writes the licenses of all bundled packages to one file. Vite's own list misses those that only a worker has, since
 * each worker is a build of its own: give `collect` to those builds, and `write` to the main one.
 */
export function licenseNotices(fileName: string): Record<'collect' | 'write', () => Plugin> {
  const packages = new Map(HIDDEN.map((name): [string, string[]] => [join('node_modules', name), []]));
  const collect = (): Plugin => ({
    name: 'collect-licenses',
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = PACKAGE_FOLDER.exec(id.replaceAll('\\', '/'))?.[0];
        if (folder) packages.set(folder, [...(packages.get(folder) ?? []), id]);
      }
    },
  });
  const write = (): Plugin => ({
    ...collect(),
    generateBundle() {
      const notices = [...new Set([...packages].map(noticeOf))].sort();
      const source = `${['# Licenses', 'The site bundles these packages.', ...notices].join('\n\n')}\n`;
      this.emitFile({ type: 'asset', fileName, source });
    },
  });
  return { collect, write };
}
