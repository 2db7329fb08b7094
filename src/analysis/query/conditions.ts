import { parseDuration } from '../../trace/parseDuration';
import { KIND_NAMES } from '../../trace/table';
import { isNumber } from './numbers';
import {
  isField,
  QueryError,
  type Condition,
  type Field,
  type Operator,
  type TextRange,
  type ValueTest,
} from './query';
import type { Term, Word } from './tokens';

const OPERATORS: readonly string[] = ['=', '!=', '>', '>=', '<', '<=', '~', '!~'] satisfies Operator[];

const SLIPS = new Map([
  ['=>', 'Write >= instead.'],
  ['=<', 'Write <= instead.'],
  ['<>', 'Write != instead.'],
  ['~=', 'Write ~ to look for a piece of text.'],
  ['=~', 'There are no regular expressions; write ~ to look for a piece of text.'],
]);

/** A term that has all three of its parts. */
interface Comparison {
  test: ValueTest;
  operatorAt: TextRange;
  valueAt: TextRange;
}

const isOrdering = (operator: Operator): boolean => /[<>]/.test(operator);

function timeCondition(field: 'duration' | 'self', { test, operatorAt, valueAt }: Comparison): Condition {
  const { operator, value } = test;
  if (operator === '~' || operator === '!~') {
    throw new QueryError(operatorAt, `${field} is a time: compare it with > or <, as in ${field}>100ms.`);
  }
  const limit = parseDuration(value);
  if (limit !== null) return { type: 'time', field, operator, limit };
  const example = /^\d{1,9}(\.\d{1,9})?$/.test(value) ? value : '100';
  throw new QueryError(valueAt, `${field} needs a number with a unit (ns, us, ms, s, m or h), such as ${example}ms.`);
}

function flagCondition(field: 'error' | 'critical', { test, operatorAt, valueAt }: Comparison): Condition {
  const { operator, value } = test;
  const advice = `Write ${field}=true or ${field}=false. For an attribute of that name, put "${field}" in quotes.`;
  if (operator !== '=' && operator !== '!=') throw new QueryError(operatorAt, advice);
  if (!/^(true|false)$/i.test(value)) throw new QueryError(valueAt, advice);
  return { type: 'flag', field, wanted: (value.toLowerCase() === 'true') === (operator === '=') };
}

function fieldCondition(field: Field, comparison: Comparison): Condition {
  if (field === 'duration' || field === 'self') return timeCondition(field, comparison);
  if (field === 'error' || field === 'critical') return flagCondition(field, comparison);
  const { test, operatorAt, valueAt } = comparison;
  if (isOrdering(test.operator)) throw new QueryError(operatorAt, `${field} is text: compare it with =, != or ~.`);
  if (field !== 'kind') return { type: 'label', field, test };
  const value = test.value.toLowerCase();
  if (test.operator.endsWith('=') && !(KIND_NAMES as readonly string[]).includes(value)) {
    throw new QueryError(valueAt, 'kind is one of server, client, producer, consumer, internal and unspecified.');
  }
  return { type: 'label', field, test: { ...test, value } };
}

function attributeCondition(key: string, { test, valueAt }: Comparison): Condition {
  if (!isOrdering(test.operator) || test.quoted || isNumber(test.value)) return { type: 'attribute', key, test };
  if (parseDuration(test.value) !== null) {
    throw new QueryError(valueAt, 'Only duration and self take a unit. Compare an attribute with a plain number.');
  }
  throw new QueryError(valueAt, `${test.operator} needs a number. To compare as text, put the value in quotes.`);
}

function textCondition(word: Word): Condition {
  const field = word.text.split(':', 1)[0];
  if (!word.quoted && field !== word.text && isField(field)) {
    const colon = { from: word.from + field.length, to: word.from + field.length + 1 };
    throw new QueryError(colon, `Write ${field}= instead of ${field}:, or put the text in quotes to look for it.`);
  }
  return { type: 'text', text: word.text };
}

/** What a term asks of a span. Throws a `QueryError` if it asks nothing sensible. */
export function conditionOf({ key, operator, value }: Term): Condition {
  const unclosed = [key, value].find((word) => word?.unclosed);
  if (unclosed) throw new QueryError(unclosed, 'This quote is not closed.');
  if (!operator) return textCondition(key);

  const spelling = operator.text.replace(/^(!?)==$/, '$1=');
  if (!OPERATORS.includes(spelling)) {
    const advice = SLIPS.get(spelling) ?? `Use one of ${OPERATORS.join(' ')}, or put the value in quotes.`;
    throw new QueryError(operator, `${spelling} is not an operator. ${advice}`);
  }
  if (key.to === key.from) throw new QueryError(operator, `${spelling} needs a key before it, such as service.`);
  if (!value) throw new QueryError({ from: key.from, to: operator.to }, `A value is missing after ${spelling}.`);

  const test = { operator: spelling as Operator, value: value.text, quoted: value.quoted };
  const comparison = { test, operatorAt: operator, valueAt: value };
  if (!key.quoted && isField(key.text)) return fieldCondition(key.text, comparison);
  return attributeCondition(key.text, comparison);
}
