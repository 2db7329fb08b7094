import type { LogFormat } from '../../trace/logs/logRecords';
import { decodeUtf8 } from '../json/bytesCache';
import { isObject, parseEmbedded, type JsonObject } from '../json/values';
import { LogFields } from './fields';
import { LINE_TEXTS } from './jsonLine';
import { findLevel, type Found } from './levels';
import { findIds, withoutIds } from './lineIds';
import { findTime, type WrittenTime } from './lineTimes';

/** A time or a level further in is part of the message. IDs and a thread's name can come before them. */
const MAX_HEADER_LENGTH = 200;
const MAX_WORDS_BEFORE = { time: 4, level: 7 };

function inHeader<T>(line: string, find: (text: string) => Found<T> | undefined, maxWords: number) {
  const found = find(line.slice(0, MAX_HEADER_LENGTH));
  const before = found && line.slice(0, found.from).replace(/\[[^[\]]*\]|\S+=\S*/g, '');
  return (before?.match(/\w\S*/g)?.length ?? 0) <= maxWords ? found : undefined;
}

export const headerTime = (line: string): Found<WrittenTime> | undefined =>
  inHeader(line, findTime, MAX_WORDS_BEFORE.time);

export const headerLevel = (line: string): Found<string> | undefined =>
  inHeader(line, findLevel, MAX_WORDS_BEFORE.level);

const PAIR = /([\w.@/-]+)=("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\S*)(?:\s+|$)/y;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };

function unquoted(value: string): string {
  if (!/^(["']).*\1$/.test(value)) return value;
  return value
    .slice(1, -1)
    .replace(/\\(u[\da-f]{4}|["'\\ntr])/gi, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}

const WORD = /\S+\s*/y;

/** The fields of a line of `key=value` pairs. Words between them are more of a message that lacks its quotes. */
export function parseLogfmt(line: string): JsonObject | undefined {
  const object: JsonObject = {};
  let [key, value] = ['', ''];
  for (let at = 0; at < line.length;) {
    PAIR.lastIndex = WORD.lastIndex = at;
    const pair = PAIR.exec(line);
    const word = pair ?? (key === 'msg' || key === 'message' ? WORD.exec(line) : null);
    if (!word) return undefined;
    [key, value] = pair ? [pair[1], unquoted(pair[2])] : [key, `${value} ${word[0].trimEnd()}`];
    object[key] = value;
    at += word[0].length;
  }
  return object;
}

/** An object that ends a line, as zap and winston print their fields. */
export function trailingObject(line: string): Found<JsonObject> | undefined {
  const from = line.endsWith('}') ? line.search(/\{\s*"/) : -1;
  const value = from < 0 ? undefined : parseEmbedded(line.slice(from));
  return isObject(value) ? { value, from, to: line.length } : undefined;
}

const without = (text: string, found: Found<unknown> | undefined): string =>
  found ? `${text.slice(0, found.from)} ${text.slice(found.to)}` : text;

/** Brackets that held only what was taken out, and the separators that stood beside it. */
const REMAINS = /[[({] [ ,]{0,8}[\])}]:?|^(?:[\s:|,]|-(?=\s))+/g;
/** Before the message: brackets, and a logger's name or a few words with digits or dots, and then a separator. */
const SOURCE =
  /^((?:\[[^[\]]{0,200}\] *|(?=[^\s[]{0,99}[\d.-])[^\s[]{1,100} +){0,8}?(?:[^\s[]{1,100} *)?)(?: [-:|] |\t)(?=\s*\S)/;

const ADJOINING_SOURCE = /^\(?([\w./ -]+)\)?:/;

/** The fields of a line of plain text: what is left of it without its time, its level and its IDs is its message. */
function plainFields(line: string): JsonObject {
  const trailing = trailingObject(line);
  // Without the IDs it is something that the program printed, and stays in the message.
  const own =
    trailing && new LogFields(trailing.value).ids() && !findIds(line.slice(0, trailing.from)) ? trailing : undefined;
  const timeless = without(without(line, own), headerTime(line.slice(0, own?.from)));
  const level = headerLevel(timeless);
  const rest = withoutIds(without(timeless, level)).replace(REMAINS, '').replace(REMAINS, '').trim();
  // Python's default is `LEVEL:logger:message`, and pino-pretty's is `LEVEL (name/pid): message`.
  const adjoining = level && /^:[\w.]+:|^ \([\w./ -]+\): /.test(timeless.slice(level.to));
  const [header = '', source = ''] = (adjoining ? ADJOINING_SOURCE : SOURCE).exec(rest) ?? [];
  return {
    ...own?.value,
    message: [rest.slice(header.length).replace(REMAINS, '').replace(/ {3,}/, ' ').trim(), own?.value.message]
      .filter(Boolean)
      .join(' '),
    level: level?.value ?? own?.value.level,
    source:
      source
        .replace(/(?<=\[)[\s,]+|[\s,]+(?=\])/g, '')
        .replace(/\s+/g, ' ')
        .trim() || own?.value.source,
  };
}

/** A field on a line of its own, as pino-pretty prints it. */
const FIELD_BELOW = /^ {4}([\w.-]+): ("[^\n]*"|[\w.-]+)(?:\n|$)/gm;
/** The lines around the stack trace in its block for an error, which only repeat that. */
const ERROR_BLOCK = /^ {4}err(?:or)?: \{\n(?: {6}"(?:type|message)": .*\n)* {6}"stack":\n((?: {10}.*\n)+)(?: {4}\}$)?/m;

function decode(bytes: Uint8Array): ReturnType<LogFormat['decode']> {
  const text = decodeUtf8(bytes);
  const end = text.indexOf('\n');
  const line = end < 0 ? text : text.slice(0, end);
  const fields = parseLogfmt(line) ?? plainFields(line);
  let below = text.slice(line.length + 1);
  if (below && !findIds(line, true)) {
    below = below.replace(FIELD_BELOW, (_, key: string, value: string) => ((fields[key] ??= unquoted(value)), ''));
  }
  below = below.replace(ERROR_BLOCK, (_, stackTrace: string) => stackTrace.replace(/^ {10}/gm, ''));
  return new LogFields(fields).attributes(below.trimEnd());
}

/** A line of logfmt or plain text, with the lines that go on from it. */
export const TEXT_LINE: LogFormat = { family: 'lines', decode, madeUpTexts: LINE_TEXTS };
