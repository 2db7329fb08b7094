/**
 * Takes the data out of a database statement. `queryShape` will not do: it removes what it knows to be a literal, while
 * this keeps only what it knows not to be one. Dialects disagree on where a string or a comment ends, so wherever two
 * of them could read the text differently, the rest of it goes.
 */
import type { Policy } from './policy';
import { isKnownName } from './vocabulary';

const MAX_LENGTH = 20_000;

const wordSet = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

const KEYWORDS = wordSet(`
  add all alter and any as asc avg begin between bigint boolean by call cascade case cast coalesce column commit
  conflict constraint copy count create cross current_timestamp database default delete desc distinct do drop duplicate
  else end escape except exec execute exists explain fetch filter first for foreign from full group having if ignore
  ilike in index inner insert int integer intersect interval into is isolation join key lateral left level like limit
  lock locked lower matched max merge min next not nothing now nowait null nulls offset on only or order outer over
  partition pragma primary recursive references release replace returning right rollback row rows savepoint select set
  share show skip start sum table temporary text then top transaction truncate union unique update upper using values
  varchar view when where with`);

const COMMANDS = wordSet(`
  add append auth blpop brpop cas client decr decrby del delete discard eval evalsha exec exists expire get getdel gets
  hdel hello hget hgetall hincrby hmget hmset hset incr incrby info keys llen lpop lpush lrange mget mset multi pexpire
  ping publish replace rpop rpush sadd scan select set setex setnx sismember smembers srem subscribe touch ttl unlink
  watch xack xadd xread xreadgroup zadd zcard zrange zrangebyscore zrem zrevrange zscore`);

const SQL_START = new RegExp(
  String.raw`^(?:\s|\(|/\*.*?\*/|--.*?\n)*(?:select\b|(?:insert|replace|merge)\s+(?:\w+\s+){0,2}into\b|update\s.+?\sset\s|` +
    String.raw`delete\s+from\b|with\s.+?\sas\s*\(|(?:create|alter|drop|truncate|explain|call|copy|pragma|show)\s|` +
    String.raw`(?:begin|commit|rollback|savepoint|start transaction)\b)`,
  'is',
);

/** This much of a statement's start shows its language, and the limit bounds the pattern's backtracking. */
const START_LENGTH = 300;

export const looksLikeSql = (text: string): boolean => SQL_START.test(text.slice(0, START_LENGTH));

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>/\*.*?(?:\*/|$)|(?:--|#|//)[^\n]*)`,
    String.raw`(?<string>(?:\b[nexbq]{1,2})?'(?:[^']|'')*(?:'|$)|\$(?<tag>[a-z_]\w*|)\$.*?(?:\$\k<tag>\$|$))`,
    String.raw`(?<quoted>"(?:[^"]|"")*(?:"|$)|\x60[^\x60]*(?:\x60|$))`,
    String.raw`(?<parameter>\$\d{1,3}\b|%s\b|\?)`,
    // A named parameter; or an address, a UUID or a number, none of which needs quotes in every dialect.
    String.raw`(?<data>%\(\w{1,64}\)s|[\w.+-]{1,64}@[\w.-]+|[\da-f]{8}(?:-[\da-f]+)+|\d[\w.]*)`,
    String.raw`(?<word>[\p{L}_][\p{L}\p{N}\p{M}_]*)`,
    String.raw`(?<mark>[\s(),.;*=<>!+/%|&:@$[\]{}~^-])`,
    '.',
  ].join('|'),
  'gisu',
);

const isQuote = (token: string): boolean => /^[a-z]{0,2}['"`]/i.test(token);

/** A backslash before a quote, Oracle's `q'[…]'`, a comment in a comment, or a stray quote such as in `'O'Brien'`. */
const endsInDoubt = (token: string, after: string): boolean =>
  isQuote(token) ? /\\['"`]|^n?q'/i.test(token) || /^[\p{L}\p{N}]/u.test(after) : /^\/\*.*\/\*/s.test(token);

/** With a quote left open, any string but the first may really be the text between two others. */
const isLeftOpen = (token: string): boolean => isQuote(token) && token.split(/['"`]/.exec(token)![0]).length % 2 === 0;

/** What a name, and hardly a value, comes after or before. */
const BEFORE_NAME = /(?:\b(?:from|join|into|update|table)\s+|[\w"`\]]\.)$/i;
const AFTER_NAME = /^(?:\.[a-z_"`*[]|\s*(?:[=<>]|!=)|\s+(?:in|is|like|between)\b)/i;
/** What a value comes after. */
const BEFORE_VALUE = /(?:[=<>]|\b(?:like|password|identified by))\s*$/i;
const PLAIN_NAME = /^(?!.*\d{3})[a-z_]\w{0,62}$/i;
/** Such as `o` or `u1_0`. */
const ALIAS = /^[a-z](?:\d{1,2}_?){0,2}$/i;
const CONTEXT_LENGTH = 24;

function redactSqlName(token: string, before: string, after: string, policy: Policy): string {
  const name = token.replace(/^["`]|["`]$/g, '');
  if (name === token && KEYWORDS.has(name.toLowerCase())) return token;
  const isQualified = /^\.[a-z_"`*[]/i.test(after);
  if (BEFORE_VALUE.test(before) && !(isQualified && (token !== name || ALIAS.test(name) || isKnownName(name))))
    return '?';
  const isName = BEFORE_NAME.test(before) || AFTER_NAME.test(after);
  // In MySQL and SQLite, double quotes may hold a string.
  if (!PLAIN_NAME.test(name) || (token[0] === '"' && !isName)) return '?';
  const stays = policy.keepsNames && (isKnownName(name) || policy.isShown(name));
  return stays || ALIAS.test(name) ? token : token.replace(name, policy.hide(name));
}

export function redactSql(statement: string, policy: Policy): string {
  const text = statement.slice(0, MAX_LENGTH);
  const matches = [...text.matchAll(TOKEN)];
  const hasOpenQuote = matches.length > 0 && isLeftOpen(matches.at(-1)![0]);
  let kept = '';
  for (const { 0: token, index, groups = {} } of matches) {
    const end = index + token.length;
    const after = text.slice(end, end + CONTEXT_LENGTH);
    if (endsInDoubt(token, after) || (hasOpenQuote && /^[a-z]{0,2}'/i.test(token))) return `${kept}?`;
    if (groups.comment) kept += ' ';
    else if (groups.parameter || groups.mark) kept += token;
    else if (!groups.word && !groups.quoted) kept += '?';
    else kept += redactSqlName(token, text.slice(Math.max(0, index - CONTEXT_LENGTH), index), after, policy);
  }
  return kept.trim();
}

/** As `GET cart:? ?`. Only the command and the prefix of its key stay. */
function redactCommand([command, key, ...rest]: string[], { keepsNames }: Policy): string {
  const prefix = key?.split(':', 1)[0];
  const hasPrefix = keepsNames && prefix !== key && !/^(auth|hello)$/i.test(command) && isKnownName(prefix);
  return [command, ...(key ? [hasPrefix ? `${prefix}:?` : '?'] : []), ...(rest.length > 0 ? ['?'] : [])].join(' ');
}

/** Commands such as MongoDB's and Elasticsearch's keep their structure and those keys that are known words. */
function redactDocument(text: string, { hide, keepsNames }: Policy): string | undefined {
  const stays = (key: string): boolean =>
    /^\$[a-z]{2,3}$/.test(key) || (keepsNames && isKnownName(key.replace('$', '')));
  try {
    const shape: unknown = JSON.parse(text, (_, value: unknown) => {
      if (typeof value !== 'object' || value === null) return '?';
      if (Array.isArray(value)) return value as unknown[];
      return Object.fromEntries(Object.entries(value).map(([key, inner]) => [stays(key) ? key : hide(key), inner]));
    });
    return JSON.stringify(shape);
  } catch {
    return undefined;
  }
}

/** A statement in no known language is replaced whole. */
export function redactQuery(statement: string, policy: Policy): string {
  if (looksLikeSql(statement)) return redactSql(statement, policy);
  const words = statement.trim().split(/\s+/, 3);
  if (COMMANDS.has(words[0].toLowerCase())) return redactCommand(words, policy);
  const isDocument = /^[{[]/.test(words[0]) && statement.length <= MAX_LENGTH;
  return (isDocument && redactDocument(statement, policy)) || policy.hide(statement);
}
