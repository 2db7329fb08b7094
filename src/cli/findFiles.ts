import { existsSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { isAbsolute, join, normalize, sep } from 'node:path';
import { isSkippedInFolder } from '../formats/containers/clutter';

/** Undefined for what is missing or out of reach. Reading it will say why. */
function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export const isFolder = (path: string): boolean => statsOf(path)?.isDirectory() ?? false;

export const isPattern = (path: string): boolean => /[*?]|\[.+\]|\{.+,.*\}/.test(path) && !existsSync(path);

/** Windows's shells leave patterns to the program. One that matches nothing stays as it is, as in other shells. */
export async function expandPatterns(paths: readonly string[]): Promise<string[]> {
  const expanded: string[][] = [];
  for (const path of paths) {
    const matches = isPattern(path) ? await matchesOf(path) : [];
    expanded.push(matches.length > 0 ? matches : [path]);
  }
  return expanded.flat();
}

async function matchesOf(pattern: string): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const isWindows = sep === '\\';
  // As in a shell, parentheses and a leading `!` are parts of names: `Program Files (x86)`.
  const plain = (isWindows ? pattern.replaceAll(sep, '/') : pattern).replace(/(?<!\\)[()]|^!/g, '\\$&');
  const matches = await glob(plain, {
    absolute: isAbsolute(pattern),
    caseSensitiveMatch: !isWindows,
    expandDirectories: false,
    onlyFiles: pattern.includes('**'),
  });
  return matches.map((match) => normalize(match)).sort();
}

/** The files in a folder and below it, by name. A folder that cannot be listed is given too, so that reading it says why. */
export function filesIn(folder: string, visited = new Set<string>()): string[] {
  try {
    // A link may lead back up.
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    const names = readdirSync(folder).filter((name) => !isSkippedInFolder(name));
    return names.sort().flatMap((name) => {
      const path = join(folder, name);
      const stats = statsOf(path);
      // A pipe or a device would be waited on for ever.
      return stats?.isDirectory() ? filesIn(path, visited) : !stats || stats.isFile() ? [path] : [];
    });
  } catch {
    return [folder];
  }
}
