import type { Nanoseconds } from '../../trace/time';

/** The keys that mean something of their own unless they are quoted. */
export const FIELD_MEANINGS = {
  service: 'the service',
  name: 'the operation',
  kind: 'server, client, producer, consumer or internal',
  duration: 'from start to end',
  self: 'the time with no child running',
  error: 'marked as failed',
  critical: 'on the critical path',
  finding: 'part of a finding',
};

export type Field = keyof typeof FIELD_MEANINGS;

export const FIELDS = Object.keys(FIELD_MEANINGS) as Field[];

export const isField = (key: string): key is Field => Object.hasOwn(FIELD_MEANINGS, key);

export type Order = '=' | '!=' | '>' | '>=' | '<' | '<=';
export type Operator = Order | '~' | '!~';

/** Positions in a query's text, in UTF-16 units. */
export interface TextRange {
  from: number;
  to: number;
}

/** What a value must be like. A quoted value is compared as text, even where it looks like a number. */
export interface ValueTest {
  operator: Operator;
  value: string;
  quoted: boolean;
}

export type Condition =
  | { type: 'text'; text: string }
  | { type: 'label'; field: 'service' | 'name' | 'kind' | 'finding'; test: ValueTest }
  | { type: 'time'; field: 'duration' | 'self'; operator: Order; limit: Nanoseconds }
  | { type: 'flag'; field: 'error' | 'critical'; wanted: boolean }
  | { type: 'attribute'; key: string; test: ValueTest };

/** The range of a part in parentheses includes them. An empty query is an `and` of no parts. */
export type Query = TextRange & (Condition | { type: 'not'; part: Query } | { type: 'and' | 'or'; parts: Query[] });

export interface Mistake extends TextRange {
  message: string;
}

export class QueryError extends Error {
  override name = 'QueryError';
  readonly reason = 'bad-query';
  readonly mistake: Mistake;

  constructor({ from, to }: TextRange, message: string) {
    super(message);
    this.mistake = { from, to, message };
  }
}
