import { isField, type Field, type TextRange } from './query';
import { tokenize, type Term, type Word } from './tokens';

/** What to suggest: keys, or the values of a field or an attribute, that hold `typed`. */
export type Wanted = { typed: string } & (
  { type: 'key' } | { type: 'field'; field: Field } | { type: 'attribute'; key: string }
);

/** A suggestion takes the place of the range. */
export interface Completion extends TextRange {
  wanted: Wanted;
  /** What to put after a suggestion: `=` and the like for a key that has no operator yet, or else nothing. */
  needsOperator: boolean;
}

const holdsCaret = ({ from, to }: TextRange, caret: number): boolean => from <= caret && caret <= to;

function valueCompletion({ key }: Term, { from, to, text: typed }: Pick<Word, 'from' | 'to' | 'text'>): Completion {
  const wanted: Wanted =
    !key.quoted && isField(key.text)
      ? { type: 'field', field: key.text, typed }
      : { type: 'attribute', key: key.text, typed };
  return { from, to, wanted, needsOperator: false };
}

/** What can be completed with the caret at this position. The text need not be a whole query. */
export function completionAt(text: string, caret: number): Completion | null {
  const token = tokenize(text).findLast(({ from, type }) => from < caret || (from === caret && type === 'term'));
  const here = { from: caret, to: caret };
  const newKey: Completion = { ...here, wanted: { type: 'key', typed: '' }, needsOperator: true };
  if (!token) return newKey;
  if (token.type !== 'term') {
    const isWord = token.to - token.from > 1 && caret <= token.to;
    // `or` may be the start of `order.id`.
    const typed = text.slice(token.from, token.to);
    if (isWord) return { ...newKey, from: token.from, to: token.to, wanted: { type: 'key', typed } };
    return token.type === ')' && caret === token.to ? null : newKey;
  }
  const { key, operator, value } = token;
  if (holdsCaret(key, caret)) {
    return { from: key.from, to: key.to, wanted: { type: 'key', typed: key.text }, needsOperator: !operator };
  }
  if (operator && !value && caret >= operator.to) return valueCompletion(token, { ...here, text: '' });
  if (value && holdsCaret(value, caret)) return valueCompletion(token, value);
  return caret > token.to ? newKey : null;
}

/** The text and the caret after a suggestion is taken. */
export function completed(text: string, completion: Completion, spelling: string): { text: string; caret: number } {
  const { from, to, wanted, needsOperator } = completion;
  const rest = text.slice(to);
  const operator = spelling === 'duration' || spelling === 'self' ? '>' : '=';
  const suffix = needsOperator ? operator : wanted.type !== 'key' && rest === '' ? ' ' : '';
  const start = text.slice(0, from) + spelling + suffix;
  return { text: start + rest, caret: start.length };
}
