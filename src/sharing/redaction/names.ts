import { UNKNOWN_SERVICE } from '../../trace/table';
import { PLACEHOLDER, type Placeholders } from './placeholders';
import type { Policy } from './policy';
import { looksLikeSql, redactSql } from './queries';
import { redactHost, redactPath, redactUrl } from './urls';
import { camelWordsOf, isKnownName, isKnownPart } from './vocabulary';

const MAX_NAME_LENGTH = 1000;

const HOST =
  /^(?:[\w.-]+:\d{2,5}|\d+(?:\.\d+){3}|[\da-f]*:[\da-f:]*:[\da-f]*|[\w.-]+\.(?:com|net|org|io|dev|cloud|local|internal|corp|co\.\w\w))$/i;

/** Letters that read as words. A key or a token changes case too often, or has digits. */
export function isWordlike(part: string): boolean {
  if (isKnownPart(part) || /^[a-z]\d$/i.test(part)) return true;
  const words = camelWordsOf(part);
  const isWord = (word: string): boolean => isKnownPart(word) || /^[\p{L}\p{M}]{1,24}$/u.test(word);
  return words.every(isWord) && words.filter((word) => word.length < 3 && !isKnownPart(word)).length < 2;
}

/** Keeps the words of a name from a program, such as `Cart.addItem`, and replaces its numbers and IDs. */
function redactIdentifier(text: string, { hide }: Policy): string {
  if (/[^\p{L}\p{N}\p{M}_.:/<>()[\]{}$#*,-]/u.test(text)) return hide(text);
  const withId = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[\p{L}\p{N}\p{M}]+/giu;
  return text.replace(withId, (part) => (isWordlike(part) ? part : hide(part)));
}

/** The first word names the operation. What follows it, or a colon or a bracket in it, may be an argument. */
function redactWord(word: string, isFirst: boolean, policy: Policy): string {
  if (/^[-:|>/]{1,2}$/.test(word) || policy.isShown(word)) return word;
  if (/^[\w+.-]+:\/\//.test(word)) return redactUrl(word, policy);
  const [, head, path] = /^([^/?]*)(.*)$/s.exec(word)!;
  if (HOST.test(head)) return redactHost(head, policy) + redactPath(path, policy);
  // As in gRPC's `/shop.Cart/AddItem`.
  if (isFirst && /^\/?[\w.]+\/[A-Z][a-z]\w*$/.test(word)) return redactIdentifier(word, policy);
  if (head === '') {
    const top = /^\/([a-z_-]+)(?=[/?#]|$)/.exec(path)?.[1];
    return redactPath(path, { ...policy, isShown: (part) => (part === top && isPlain(top)) || policy.isShown(part) });
  }
  const [, name, mark = '', argument = ''] = /^(.*?)(?:((?<!:):(?!:)|[=([{#,])(.*))?$/s.exec(head)!;
  const stays = isKnownName(name) || policy.isShown(name);
  const start = stays ? name : isFirst ? redactIdentifier(name, policy) : policy.hide(name);
  const [, inner, close] = /^(.*?)([)\]}]?)$/s.exec(argument)!;
  const keepsInner = policy.isShown(inner) || (mark === ':' && isKnownName(inner));
  return start + mark + (keepsInner ? inner : policy.hide(inner)) + close + redactPath(path, policy);
}

const isPlain = (name: string): boolean => name.split(/[._-]/).filter(Boolean).every(isWordlike);

/** More words than this are a sentence, such as a prompt, which may say much in common words. */
const MAX_WORDS = 5;

function withoutLiterals(name: string, policy: Policy): string {
  if (name.length > MAX_NAME_LENGTH && !looksLikeSql(name)) return policy.hide(name);
  if (looksLikeSql(name) && /\b(?:from|into|set|where|values)\b/i.test(name)) return redactSql(name, policy);
  const quoteAt = name.search(/['"`“‘«]/);
  const words = (quoteAt < 0 ? name : name.slice(0, quoteAt)).split(' ');
  if (words.length > MAX_WORDS)
    return `${redactWord(words[0], true, policy)} ${policy.hide(name.slice(words[0].length + 1))}`;
  const kept = words.map((word, at) => redactWord(word, at === 0, policy)).join(' ');
  return quoteAt < 0 ? kept : `${kept}'${policy.hide(name.slice(quoteAt).replace(/^.|['"`”’»]$/g, ''))}'`;
}

/** The whole words of a name, and the parts of each. */
const piecesOf = (name: string): string[] => [...name.split(' '), ...name.split(/[ /]/), ...name.split(/[ /.:]/)];

/**
 * The names of services and spans. The critical path compares them, so equal names stay equal and different ones
 * different, even where only their literals differed.
 */
export class Names {
  /** The policy for everything other than names. It learns from each name, so redact all names first. */
  readonly policy: Policy;
  private readonly shown = new Set<string>();
  private readonly spanNames = new Map<string, string>();
  private readonly taken = new Set<string>();

  constructor({ hide }: Placeholders, keepsNames: boolean) {
    this.policy = { hide, keepsNames, isShown: (name) => this.shown.has(name) };
  }

  ofService(name: string): string {
    const { hide, keepsNames } = this.policy;
    if (name === UNKNOWN_SERVICE) return name;
    const isLabel = /^[\p{L}\p{N}\p{M}_.:/ -]{1,100}$/u.test(name) && !HOST.test(name) && !/\d{5}|:\/\//.test(name);
    return keepsNames && isLabel ? name : hide(name);
  }

  showService(name: string): void {
    if (this.ofService(name) === name) this.shown.add(name);
  }

  /** `declared` gives what the span's attributes say that its name is made of, such as its route or its tool. */
  ofSpan(name: string, declared: () => string[] = () => []): string {
    let redacted = this.spanNames.get(name);
    if (redacted !== undefined) return redacted;
    const { hide, keepsNames } = this.policy;
    if (!keepsNames) return hide(name);
    const pieces = new Set(declared().flatMap(piecesOf));
    redacted = withoutLiterals(name, { hide, keepsNames, isShown: (piece) => pieces.has(piece) });
    for (const piece of piecesOf(redacted)) if (piece.search(PLACEHOLDER) < 0) this.shown.add(piece);
    if (this.taken.has(redacted)) redacted += ` /* ${hide(name)} */`;
    this.taken.add(redacted);
    this.spanNames.set(name, redacted);
    return redacted;
  }
}

/** Whether an attribute's value may vouch for a part of its span's name: no part of it looks like an ID. */
export const isDeclaredName = (value: string): boolean =>
  /^[\w ./:{}<>[\]*-]+$/.test(value) &&
  !HOST.test(value) &&
  value
    .split(/[\W_]+/)
    .filter(Boolean)
    .every(isWordlike);
