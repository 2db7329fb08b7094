// Writes the hashes of index.html's inline scripts into the Content-Security-Policy of config/nginx.conf.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMain, ROOT } from './processes.js';

/** Browsers hash a script after they have turned its line ends into line feeds. */
export const scriptHash = (text) =>
  `'sha256-${createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('base64')}'`;

export const inlineScriptHashes = (html) =>
  Array.from(html.matchAll(/<script>(.*?)<\/script>/gs), ([, text]) => scriptHash(text));

if (isMain(import.meta.url)) {
  const hashes = inlineScriptHashes(readFileSync(join(ROOT, 'index.html'), 'utf8'));
  const path = join(ROOT, 'config', 'nginx.conf');
  writeFileSync(path, readFileSync(path, 'utf8').replace(/( 'sha256-[^']*')+/, ` ${hashes.join(' ')}`));
}
