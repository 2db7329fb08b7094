import { validateHeaderName, validateHeaderValue } from 'node:http';
import { unescape } from 'node:querystring';
import { CommandError } from './errors';

export const HEADERS_VARIABLE = 'SPOOR_HEADERS';

/** These belong to the connection or to the form of the reply, which are ours to choose. */
const RESERVED = /^(host|connection|keep-alive|transfer-encoding|upgrade|expect|te|via|accept(-encoding)?|content-.*)$/;

/** No message quotes any of the text, since a secret may be where the name belongs. */
function parseHeader(text: string, place: string): [name: string, value: string] {
  const [, name = '', value = ''] = /^\s*([^:]*):(.*)$/s.exec(text) ?? [];
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    if (value.trim() === '') throw new Error('It has no value.');
  } catch {
    throw new CommandError(`${place} is not a header such as "Name: value"`);
  }
  if (RESERVED.test(name.toLowerCase())) throw new CommandError(`${place} sets ${name}, which Spoor sets itself`);
  return [name.toLowerCase(), value.trim()];
}

/** From the variable, one a line, and from `--header`, which wins. The names are in lower case. */
export function readHeaders(flags: string[], variable = ''): Record<string, string> {
  const lines = variable.split(/\r?\n/);
  return Object.fromEntries([
    ...lines.flatMap((line, at) => (line.trim() ? [parseHeader(line, `line ${at + 1} of ${HEADERS_VARIABLE}`)] : [])),
    ...flags.map((flag, at) => parseHeader(flag, `--header number ${at + 1}`)),
  ]);
}

/** The header for a `user:password@` in the URL, which `fetch` does not take. */
export function basicAuthorization({ username, password }: URL): { authorization?: string } {
  const credentials = unescape(`${username}:${password}`);
  return credentials === ':' ? {} : { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` };
}

/** A shorter value is a tenant such as `0`, and hiding that would spoil the rest of the text. */
const MIN_SECRET_LENGTH = 6;

/** A store's refusal may quote what it was sent: a whole value, or the token after its scheme. */
export function withoutSecrets(text: string, headers: Record<string, string>): string {
  return Object.values(headers)
    .flatMap((value) => [value, value.replace(/^\S+\s+/, '')])
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
}
