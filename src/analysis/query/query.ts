import type { Nanoseconds } from '../../trace/time';

/** The keys that mean something of their own unless they are quoted. */
export const FIELDS = ['service', 'name', 'kind', 'duration', 'self', 'error', 'critical'] as const;

export type Field = (typeof FIELDS)[number];

export const isField = (key: string): key is Field => (FIELDS as readonly string[]).includes(key);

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
  | { type: 'label'; field: 'service' | 'name' | 'kind'; test: ValueTest }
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
