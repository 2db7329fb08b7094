import { asText, isObject, parseExact } from '../formats/json/values';

/** A search compares every value as text, and takes one value a key. */
export type Tags = Record<string, string>;

type ParsedTags = { tags: Tags; problem?: undefined } | { tags?: undefined; problem: string };

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const PAIR = new RegExp(String.raw`(${QUOTED}|[^\s="][^\s=]*)(?:=(${QUOTED}|(?!")\S*))?(?:\s+|$)`, 'gsy');

/** Only a quote and a backslash are escapes, so that `"C:\temp"` means what it looks like. */
const unquote = (text: string): string => (text.startsWith('"') ? text.slice(1, -1).replace(/\\(["\\])/g, '$1') : text);
const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export function collectTags(pairs: readonly (readonly [string, string])[]): ParsedTags {
  const tags = new Map<string, string>();
  for (const [key, value] of pairs) {
    if ((tags.get(key) ?? value) !== value) return { problem: `A search takes one value a key, but ${key} has two.` };
    tags.set(key, value);
  }
  return { tags: Object.fromEntries(tags) };
}

/** The JSON object of a search URL. Numbers and booleans become text, with every digit. */
function parseJsonTags(text: string): ParsedTags {
  try {
    const object = parseExact(text);
    if (isObject(object)) return collectTags(Object.entries(object).map(([key, value]) => [key, asText(value)]));
  } catch {
    // Reported below, as is JSON of another kind.
  }
  return { problem: 'This is not a JSON object such as {"error":"true"}.' };
}

/** Reads logfmt (`error=true db.statement="select 1"`) or a JSON object. A key alone means `key=true`. */
export function parseTags(input: string): ParsedTags {
  const text = input.trim();
  if (text.startsWith('{')) return parseJsonTags(text);
  const pairs: [string, string][] = [];
  let read = 0;
  for (const [pair, key, value = 'true'] of text.matchAll(PAIR)) {
    pairs.push([unquote(key), unquote(value)]);
    read += pair.length;
  }
  if (read === text.length) return collectTags(pairs);
  const rest = text.slice(read, read + 30);
  return {
    problem: `Cannot read ${rest} as key=value. Put a value with spaces in "quotes", and write \\" inside them.`,
  };
}

/**
 * The input with quotes around each value that bare words follow: `k="foo bar"` for `k=foo bar`, where `bar` alone
 * means `bar=true`. Undefined if there is no such value.
 */
export function withWordsJoined(input: string): string | undefined {
  const text = input.trim();
  if (text.startsWith('{') || parseTags(text).problem) return undefined;
  const pairs: { key: string; value: string | undefined; words: string }[] = [];
  for (const [pair, key, value] of text.matchAll(PAIR)) {
    const last = pairs.at(-1);
    const continues = value === undefined && !key.startsWith('"') && last?.value !== undefined;
    if (continues && !last.value!.startsWith('"')) last.words += pair;
    else pairs.push({ key, value, words: pair.slice(key.length + 1) });
  }
  const isJoined = ({ value, words }: (typeof pairs)[number]): boolean => value !== undefined && words.trim() !== value;
  if (!pairs.some(isJoined)) return undefined;
  return pairs
    .map((pair) => {
      const { key, value, words } = pair;
      return value === undefined ? key : `${key}=${isJoined(pair) ? quote(words.trim()) : value}`;
    })
    .join(' ');
}

/** The inverse of `parseTags`. */
export function formatTags(tags: Tags): string {
  const written = (text: string, needsQuotes: RegExp): string => (needsQuotes.test(text) ? quote(text) : text);
  return Object.entries(tags)
    .map(([key, value]) => `${written(key, /^$|^\{|[\s="]/)}=${written(value, /^$|[\s"]/)}`)
    .join(' ');
}
