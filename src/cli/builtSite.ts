import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CommandError } from './errors';

/** The built command's chunks are all directly in `dist-cli/`, which is beside `dist/`. */
export function findSite(): string {
  const root = join(fileURLToPath(import.meta.url), '..', '..', 'dist');
  if (existsSync(join(root, 'index.html'))) return root;
  throw new CommandError(`the viewer is not in ${root}; build it with npm run build`);
}
