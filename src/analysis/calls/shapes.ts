/** Bounds the work on one span. An ORM's queries can differ only after thousands of characters of columns. */
const MAX_LENGTH = 20_000;

const COMMENT = String.raw`/\*[^]*?(?:\*/|$)|(?<=^|\s)--\s[^\n]*`;
const QUOTED_NAME = String.raw`"[^"]*"|\x60[^\x60]*\x60`;
const LITERALS = [
  String.raw`(?:\b[nex])?'(?:[^'\\]|\\[^]|'')*(?:'|$)`,
  // A value in double quotes, as in JSON and MySQL. Before a dot it is a name, as is the first in a command document.
  String.raw`(?<=[=:]\s?)(?<!^\{\s?"(?:find|aggregate|count|distinct|insert|update|delete)":\s?)"(?:[^"\\]|\\[^])*"(?![.:])`,
  String.raw`\$\d+|%(?:\(\w+\))?s\b|(?<!@)@\w+|(?<![:"\w]):\w+|(?<=\w:)[\w-]+|\?\d*`,
  String.raw`(?<![\w$)])-?\d[\w.-]*|\b(?:true|false)\b`,
].join('|');
const TOKEN = new RegExp(`(${COMMENT})|(${LITERALS})|${QUOTED_NAME}`, 'gi');

/** A statement without its comments, literals and parameters, and with lists of them taken as one. */
export function queryShape(statement: string): string {
  return statement
    .slice(0, MAX_LENGTH)
    .replace(TOKEN, (token, comment?: string, literal?: string) => (comment ? ' ' : literal ? '?' : token))
    .replace(/\s+/g, ' ')
    .replace(/(?<=[([] ?)\?(?: ?, ?\?)+(?= ?[)\]])/g, '?')
    .replace(/\(\?\)(?: ?, ?\(\?\))+/g, '(?)')
    .trim();
}

/** A key-value store's command with the pattern of its key, such as `GET user:?`. The other arguments are data. */
export function commandShape(statement: string): string {
  const [command, key = '', ...rest] = statement.slice(0, MAX_LENGTH).trim().split(/\s+/, 3);
  const pattern = key.replace(/[^:/]+/g, (part, at: number) =>
    /\d/.test(part) || at + part.length === key.length ? '?' : part,
  );
  return [command, pattern, rest.length > 0 ? '?' : ''].filter(Boolean).join(' ');
}

/** In characters. */
const MAX_SHOWN_COLUMNS = 24;

/** A long list of columns hides the table and the condition, which tell one query from another. */
export const withoutColumns = (query: string): string =>
  query.replace(/^(select) (.+?) (from) /i, (all, select: string, columns: string, from: string) =>
    columns.length > MAX_SHOWN_COLUMNS ? `${select} … ${from} ` : all,
  );

/** A number, a UUID or a hash, or what redaction leaves in place of one. */
const PLAIN_ID = /^(\d+|(?=.*\d)[\da-f-]{8,}|redacted-[a-z]+\d+)$/i;
/** Such as `sku-17`, `OLJCESPC7Z` and `ann@example.com`, but not `v2`, `v1beta1` or `travel2service`. */
const LIKELY_ID = /^(?!v\d[a-z\d.]{0,7}$)(?![a-z]+\d[a-z-]{3,}$).*[\d@%]/;
const PARAMETER = /^(?:<(?:\w+:)?(\w+)>|:(\w+)|\{(\w+)(?::.*)?\}|\[(\w+)\])$/;

function shapeParts(path: string, isId: (part: string, at: number) => boolean): string {
  const shapeOf = (part: string, at: number): string => {
    const parameter = PARAMETER.exec(part)?.slice(1).find(Boolean);
    return parameter ? `{${parameter}}` : isId(part, at) ? '{id}' : part;
  };
  return path.slice(0, MAX_LENGTH).split(/[?#]/, 1)[0].split('/').map(shapeOf).join('/');
}

/** A route, or what may be one, with every framework's parameters in braces. */
export const routeShape = (route: string): string => shapeParts(route, (part) => PLAIN_ID.test(part));

/** A URL's path without its query, and with `{id}` for the parts that vary. The first is more often a word, as in `/oauth2`. */
export const pathShape = (path: string): string =>
  shapeParts(path, (part, at) => (at > 1 ? LIKELY_ID : PLAIN_ID).test(part));

/** The host and path of a URL, which may have only one of them. A user name and password are left out. */
export function splitUrl(url: string): { host: string; path: string } {
  const [, host = '', path] = /^(?:[a-z][a-z\d+.-]*:\/\/(?:[^/?#]*@)?([^/?#]*))?([^]*)$/i.exec(url)!;
  return { host, path: path.startsWith('/') ? path : host && '/' };
}

/** A span's name with the shape of any path in it. `Service/Method` is not a path. */
export const nameShape = (name: string): string =>
  !/\/.*[\d<:{[?#]/.test(name)
    ? name.trim()
    : name
        .trim()
        .replace(
          /(?<=^|\s)(\w+:\/\/[^/\s]*)?(\/\S*)/g,
          (_, origin: string = '', path: string) => origin + (origin ? pathShape : routeShape)(path),
        );
