import type { TextRange } from './query';

/** A key, a value or bare text. */
export interface Word extends TextRange {
  /** Without its quotes and escapes. */
  text: string;
  quoted: boolean;
  /** Its closing quote is missing. */
  unclosed: boolean;
}

/** `key`, `key=` or `key=value`. The operator is whatever was typed, which may not be a real one. */
export interface Term extends TextRange {
  type: 'term';
  key: Word;
  operator?: TextRange & { text: string };
  value?: Word;
}

type Connective = 'and' | 'or' | 'not';

export type Token = Term | (TextRange & { type: Connective | '(' | ')' });

const CONNECTIVES = new Map<string, Connective>([
  ['and', 'and'],
  ['&&', 'and'],
  ['or', 'or'],
  ['||', 'or'],
  ['not', 'not'],
]);

export const connectiveOf = (text: string): Connective | undefined => CONNECTIVES.get(text.toLowerCase());

const SPACE = /\s*/y;
const OPERATOR = /(?:!=|!~|[=<>~])[=<>~]?/y;
const KEY = /(?:[^\s()=<>~!]|!(?![=~]))*/y;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|([nrt"'\\]))/y;
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Where the match of `pattern` at `at` ends, or `at` if there is none. */
const skip = (pattern: RegExp, text: string, at: number): number => at + (matchAt(pattern, text, at)?.[0].length ?? 0);

const isQuote = (char: string): boolean => char === '"' || char === "'";

function bareWord(text: string, from: number, to: number): Word {
  return { from, to, text: text.slice(from, to), quoted: false, unclosed: false };
}

/** A backslash that begins no escape stands for itself. */
function readQuoted(text: string, from: number): Word {
  let content = '';
  let at = from + 1;
  while (at < text.length && text[at] !== text[from]) {
    const [spelling, code, letter] = matchAt(ESCAPE, text, at) ?? [text[at]];
    if (code) content += String.fromCharCode(parseInt(code, 16));
    else content += letter ? (ESCAPED[letter] ?? letter) : spelling;
    at += spelling.length;
  }
  return { from, to: Math.min(at + 1, text.length), text: content, quoted: true, unclosed: at >= text.length };
}

/** A bare value may hold anything but space, such as a URL, and parentheses that it opens itself. */
function readValue(text: string, from: number): Word {
  if (isQuote(text[from])) return readQuoted(text, from);
  let to = from;
  for (let open = 0; to < text.length && !/\s/.test(text[to]); to++) {
    if (text[to] === '(') open++;
    else if (text[to] === ')' && open-- === 0) break;
  }
  return bareWord(text, from, to);
}

const readKey = (text: string, from: number): Word =>
  isQuote(text[from]) ? readQuoted(text, from) : bareWord(text, from, skip(KEY, text, from));

/** Whether what follows `key= ` is the next part of the query, and so the value is missing. */
function beginsNextPart(text: string, from: number): boolean {
  const word = readKey(text, from);
  const isKey = matchAt(OPERATOR, text, skip(SPACE, text, word.to)) !== null;
  return isKey || text[from] === '(' || (!word.quoted && connectiveOf(word.text) !== undefined);
}

function readWord(text: string, from: number): Token {
  const key = readKey(text, from);
  const operatorFrom = skip(SPACE, text, key.to);
  const operatorTo = skip(OPERATOR, text, operatorFrom);
  if (operatorTo === operatorFrom) {
    const connective = key.quoted ? undefined : connectiveOf(key.text);
    return connective ? { type: connective, from, to: key.to } : { type: 'term', from, to: key.to, key };
  }
  const operator = { from: operatorFrom, to: operatorTo, text: text.slice(operatorFrom, operatorTo) };
  const valueFrom = skip(SPACE, text, operatorTo);
  const value = valueFrom > operatorTo && beginsNextPart(text, valueFrom) ? undefined : readValue(text, valueFrom);
  if (!value || value.to === value.from) return { type: 'term', from, to: operatorTo, key, operator };
  return { type: 'term', from, to: value.to, key, operator, value };
}

/** Takes any text, since completion has to work on half a query. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let from = skip(SPACE, text, 0); from < text.length; from = skip(SPACE, text, tokens.at(-1)!.to)) {
    const char = text[from];
    const negates = char === '-' || (char === '!' && !matchAt(OPERATOR, text, from));
    if (char === '(' || char === ')') tokens.push({ type: char, from, to: from + 1 });
    else tokens.push(negates ? { type: 'not', from, to: from + 1 } : readWord(text, from));
  }
  return tokens;
}
