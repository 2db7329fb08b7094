import { formatCount } from '../../trace/wording';
import { conditionOf } from './conditions';
import { QueryError, type Mistake, type Query } from './query';
import { tokenize, type Token } from './tokens';

/** Parsing and evaluation recurse over a query, so its depth is limited. */
export const MAX_NESTING = 32;
export const MAX_CHARACTERS = 100_000;

class Parser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: Token[],
  ) {}

  whole(): Query {
    if (this.tokens.length === 0) return { type: 'and', parts: [], from: 0, to: 0 };
    const query = this.alternatives(0);
    if (this.next) throw this.missingTerm();
    return query;
  }

  private get next(): Token | undefined {
    return this.tokens[this.at];
  }

  private take(type: Token['type']): Token | undefined {
    return this.next?.type === type ? this.tokens[this.at++] : undefined;
  }

  private alternatives(depth: number): Query {
    const parts = [this.sequence(depth)];
    while (this.take('or')) parts.push(this.sequence(depth));
    return joined('or', parts);
  }

  private sequence(depth: number): Query {
    const parts = [this.operand(depth)];
    while (this.next && this.next.type !== 'or' && this.next.type !== ')') {
      this.take('and');
      parts.push(this.operand(depth));
    }
    return joined('and', parts);
  }

  private operand(depth: number): Query {
    const token = this.next;
    if (!token || token.type === 'and' || token.type === 'or' || token.type === ')') throw this.missingTerm();
    this.at++;
    if (token.type === 'term') return { ...conditionOf(token), from: token.from, to: token.to };
    if (depth === MAX_NESTING) throw new QueryError(token, `A query may be nested ${MAX_NESTING} levels at most.`);
    if (token.type === 'not') {
      const part = this.operand(depth + 1);
      return { type: 'not', part, from: token.from, to: part.to };
    }
    const inner = this.next && this.alternatives(depth + 1);
    const closer = this.take(')');
    if (!inner || !closer) throw new QueryError(token, 'This parenthesis is not closed.');
    return { ...inner, from: token.from, to: closer.to };
  }

  /** What is wrong where a term or the end should be, and something else is. */
  private missingTerm(): QueryError {
    const previous: Token | undefined = this.tokens[this.at - 1];
    const next = this.next!;
    const needsTerm = (token: Token, side: string): QueryError => {
      const spelling = this.text.slice(token.from, token.to);
      return new QueryError(token, `${spelling} needs a term ${side} it. To look for it as text, put it in quotes.`);
    };
    if (previous && ['and', 'or', 'not'].includes(previous.type)) return needsTerm(previous, 'after');
    if (next.type !== ')') return needsTerm(next, 'before');
    if (previous?.type === '(') return new QueryError({ ...previous, to: next.to }, 'These parentheses are empty.');
    return new QueryError(next, 'This parenthesis was not opened.');
  }
}

function joined(type: 'and' | 'or', parts: Query[]): Query {
  return parts.length === 1 ? parts[0] : { type, parts, from: parts[0].from, to: parts.at(-1)!.to };
}

/** Throws a `QueryError` at the first mistake. */
export function parseQuery(text: string): Query {
  if (text.length > MAX_CHARACTERS) {
    const excess = { from: MAX_CHARACTERS, to: text.length };
    throw new QueryError(excess, `A query may have ${formatCount(MAX_CHARACTERS)} characters at most.`);
  }
  return new Parser(text, tokenize(text)).whole();
}

export function mistakeIn(text: string): Mistake | null {
  try {
    parseQuery(text);
    return null;
  } catch (error) {
    if (error instanceof QueryError) return error.mistake;
    throw error;
  }
}
