import { attributeText, type AttributeValue } from '../../trace/span';
import { isNumber } from './numbers';
import { mistakeIn, parseQuery } from './parse';
import { isField, type Field, type Query } from './query';
import { connectiveOf } from './tokens';

const BARE_KEY = /^[\p{L}\p{N}_@$][\p{L}\p{N}_@$./:-]*$/u;
const BARE_VALUE = /^[\p{L}\p{N}_@$./:+-]+$/u;
const ESCAPES: Record<string, string> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Control characters and lone surrogates are spelled out, since an input box or a URL would lose them. */
function quoted(text: string): string {
  const escape = (char: string): string => ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `"${text.replace(/["\\\p{Cc}\p{Cs}]/gu, escape)}"`;
}

/** How a query spells the key of an attribute. */
export function spellKey(key: string): string {
  return BARE_KEY.test(key) && !isField(key) && !connectiveOf(key) ? key : quoted(key);
}

/** How a query spells a value. Text such as the version `1.10` is quoted, or it would equal the number 1.1. */
export function spellValue(value: AttributeValue): string {
  const text = attributeText(value);
  const onlyLooksNumeric = typeof value === 'string' && isNumber(text) && !/^(0|-?[1-9]\d*)$/.test(text);
  return BARE_VALUE.test(text) && !onlyLooksNumeric && !connectiveOf(text) ? text : quoted(text);
}

/** The term that matches the spans with this attribute. */
export const termFor = (key: string, value: AttributeValue): string => `${spellKey(key)}=${spellValue(value)}`;

/** The term that matches the spans with this service, name or other field. */
export const fieldTerm = (field: Field, value: string): string => `${field}=${spellValue(value)}`;

/** One of the parts that a query ANDs. */
interface Conjunct {
  query: Query;
  text: string;
}

/** None for a query with a mistake. */
export function conjunctsOf(text: string): Conjunct[] {
  if (mistakeIn(text)) return [];
  const whole = parseQuery(text);
  const flatten = (query: Query): Query[] => (query.type === 'and' ? query.parts.flatMap(flatten) : [query]);
  return flatten(whole).map((query) => ({ query, text: text.slice(query.from, query.to) }));
}

/** ANDs the parts. An OR binds less tightly, so it needs parentheses unless it is alone. */
export function joinConjuncts(parts: Conjunct[]): string {
  const isOpen = ({ query }: Conjunct): boolean => query.type === 'or' && query.from === query.parts[0].from;
  return parts.map((part) => (parts.length > 1 && isOpen(part) ? `(${part.text})` : part.text)).join(' ');
}

/** A query for the spans that match both. It does not repeat a term that is there already. */
export function addTerm(query: string, term: string): string {
  if (mistakeIn(query) || mistakeIn(term)) return `${query.trim()} ${term.trim()}`.trim();
  const present = conjunctsOf(query);
  const added = conjunctsOf(term).filter((part) => !present.some(({ text }) => text === part.text));
  return added.length > 0 ? joinConjuncts([...present, ...added]) : query;
}
