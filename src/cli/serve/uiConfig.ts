import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Script } from 'node:vm';
import { CommandError, reasonOf } from '../errors';

export const CONFIG_NAME = 'jaeger-ui.json';

/** The text of a configuration. `json` is served as a file, and `script` goes into the page. */
interface ConfigText {
  json: string;
  script: string | null;
}

const isScript = (path: string): boolean => /\.js$/i.test(path);

export async function readConfig(path: string | undefined): Promise<ConfigText> {
  if (path === undefined) return { json: '{}', script: null };
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new CommandError(`${path}: ${reasonOf(error)}`);
  });
  // Unlike readFile, this drops a byte-order mark.
  const text = new TextDecoder().decode(bytes);
  return isScript(path) ? { json: '{}', script: text } : { json: text, script: null };
}

/** The file that the user named, or else the usual one for as long as it exists. */
export const configPathOf = (chosen: string | undefined): string | undefined =>
  chosen ?? (existsSync(CONFIG_NAME) ? CONFIG_NAME : undefined);

/** Refuses a configuration that cannot work at all. The page reports bad keys. */
export async function checkConfig(path: string | undefined): Promise<void> {
  const { json, script } = await readConfig(path);
  if (script !== null && !/function\s+UIConfig\s*\(/.test(script)) {
    throw new CommandError(`${path}: must define function UIConfig()`);
  }
  try {
    if (script !== null) new Script(script);
    JSON.parse(json);
  } catch (error) {
    throw new CommandError(`${path}: is not valid ${script === null ? 'JSON' : 'JavaScript'}: ${reasonOf(error)}`);
  }
}
