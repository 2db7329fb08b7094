import { formatCount, plural } from '../../trace/wording';
import type { Fields } from './fields';

/** `input` leaves out what was read from or written to the cache. `reasoning` is a part of `output`. */
export interface Tokens {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
  reasoning: number;
}

const COUNTS = ['input', 'output', 'cacheRead', 'cacheWrite', 'reasoning'] as const;

export const NO_TOKENS: Tokens = { input: 0, output: 0, cacheRead: 0, cacheWrite: 0, reasoning: 0 };

/** All that the model read, cached or not. */
export const promptTokens = ({ input, cacheRead, cacheWrite }: Tokens): number => input + cacheRead + cacheWrite;

export const totalTokens = (tokens: Tokens | null): number => (tokens ? promptTokens(tokens) + tokens.output : 0);

/**
 * Combines whole prompts, not uncached input: of two spans that report one call, often only one knows how much of the
 * prompt was cached.
 */
function combine(a: Tokens, b: Tokens, pick: (x: number, y: number) => number): Tokens {
  const prompt = pick(promptTokens(a), promptTokens(b));
  const cacheRead = Math.min(prompt, pick(a.cacheRead, b.cacheRead));
  const cacheWrite = Math.min(prompt - cacheRead, pick(a.cacheWrite, b.cacheWrite));
  const output = pick(a.output, b.output);
  const reasoning = Math.min(output, pick(a.reasoning, b.reasoning));
  return { input: prompt - cacheRead - cacheWrite, output, cacheRead, cacheWrite, reasoning };
}

// Null is "not recorded", which differs from zero.

export const addTokens = (a: Tokens | null, b: Tokens | null): Tokens | null =>
  a && b ? combine(a, b, (x, y) => x + y) : (a ?? b);

/** Combines two reports of the same work, without counting it twice. */
export const largerTokens = (a: Tokens | null, b: Tokens | null): Tokens | null =>
  a && b ? combine(a, b, Math.max) : (a ?? b);

/** What `whole` has beyond `part`. */
export const tokensBeyond = (whole: Tokens | null, part: Tokens | null): Tokens | null =>
  whole && part ? combine(whole, part, (x, y) => Math.max(0, x - y)) : whole;

/** For tracers that record uncached input as such, so that each count stands alone. */
export function countByCount(a: Tokens, b: Tokens): { larger: Tokens; beyond: Tokens } {
  const [larger, beyond] = [{ ...a }, { ...a }];
  for (const count of COUNTS) {
    larger[count] = Math.max(a[count], b[count]);
    beyond[count] = larger[count] - b[count];
  }
  return { larger, beyond };
}

/** Anthropic's output count always includes thinking, so a larger total holds something else, such as the cache. */
const ANTHROPIC = /anthropic|claude/i;

/** Where a recorded total exceeds the sum of the counts, adds the `rest` to the count that must have left it out. */
function addRest(tokens: Tokens, rest: number, fields: Fields): Tokens {
  const { input, output, reasoning } = tokens;
  if (promptTokens(tokens) === 0) return { ...tokens, input: input + rest };
  if (!fields.amount('output')) return { ...tokens, output: Math.max(rest, reasoning) };
  if (fields.amount('reasoning')) {
    // Gemini's total also holds the results of its built-in tools, which the model read.
    const beside = rest >= reasoning || reasoning > output ? reasoning : 0;
    return { ...tokens, input: input + Math.max(0, rest - beside), output: output + beside };
  }
  const maker = [fields.text('provider'), fields.text('model'), fields.text('requestModel')].join();
  return ANTHROPIC.test(maker) ? tokens : { ...tokens, output: output + rest, reasoning: rest };
}

export function readTokens(fields: Fields): Tokens | null {
  const found = COUNTS.map((at) => fields.amount(at));
  if (!found.some(Boolean)) return null;
  const [given, output, cacheRead, cacheWrite, reasoning] = found.map((one) => Math.round(one?.value ?? 0));
  const cached = cacheRead + cacheWrite;
  const beyond = Math.round(fields.amount('total')?.value ?? 0) - given - output;
  const totalAddsCache = beyond === cached + reasoning || (beyond === cached && beyond !== reasoning);
  const excludesCache = found[0]?.convention.inputExcludesCache || cached > given || totalAddsCache;
  const tokens = { input: excludesCache ? given : given - cached, output, cacheRead, cacheWrite, reasoning };
  const rest = excludesCache ? beyond - cached : beyond;
  if (rest > 0) return addRest(tokens, rest, fields);
  // Some providers count reasoning beside the output.
  return reasoning > output ? { ...tokens, output: output + reasoning } : tokens;
}

/** `842`, `18.3k`, `1.25M`. */
export function formatTokens(count: number): string {
  const rounded = Number(count.toPrecision(3));
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, rounded)) / 3));
  return `${rounded / 1000 ** power}${['', 'k', 'M', 'B'][power]}`;
}

/** `4,850 tokens: 2,255 input, 1,792 cache read, 803 output (256 reasoning)`. */
export function describeTokens(tokens: Tokens): string {
  const { input, cacheRead, cacheWrite, output, reasoning } = tokens;
  const parts = [
    `${formatCount(input)} input`,
    cacheRead > 0 && `${formatCount(cacheRead)} cache read`,
    cacheWrite > 0 && `${formatCount(cacheWrite)} cache write`,
    `${formatCount(output)} output${reasoning > 0 ? ` (${formatCount(reasoning)} reasoning)` : ''}`,
  ];
  return `${plural(totalTokens(tokens), 'token')}: ${parts.filter(Boolean).join(', ')}`;
}
