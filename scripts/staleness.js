import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = /^(src|public|index\.html|package(-lock)?\.json|tsconfig\.json|vite\..*)$/;
const OUTPUTS = ['dist/index.html', 'dist-cli/spoor.js'];

const statOf = (path) => statSync(path, { throwIfNoEntry: false });

/** A folder's own time counts too: it is all that shows that a file was deleted. */
function changedSince(path, time) {
  const stat = statOf(path);
  if (!stat) return false;
  if (stat.mtimeMs > time) return true;
  return stat.isDirectory() && readdirSync(path).some((name) => changedSince(join(path, name), time));
}

export function needsBuild(root) {
  const builtAt = Math.min(...OUTPUTS.map((path) => statOf(join(root, path))?.mtimeMs ?? -Infinity));
  return readdirSync(root).some((name) => SOURCES.test(name) && changedSince(join(root, name), builtAt));
}
