import type { ReactElement } from 'react';
import type { Tokens } from '../../../analysis/agents/tokens';
import { formatCount } from '../../../trace/wording';

interface TokenSeries {
  id: keyof Tokens;
  label: string;
  color: string;
  /** Its length in a stack, where reasoning is drawn beside the rest of the output. */
  stacked: (tokens: Tokens) => number;
}

export const TOKEN_SERIES: TokenSeries[] = [
  { id: 'input', label: 'Input', color: 'var(--tokens-input)', stacked: ({ input }) => input },
  { id: 'cacheRead', label: 'Cache read', color: 'var(--tokens-read)', stacked: ({ cacheRead }) => cacheRead },
  { id: 'cacheWrite', label: 'Cache write', color: 'var(--tokens-write)', stacked: ({ cacheWrite }) => cacheWrite },
  { id: 'output', label: 'Output', color: 'var(--tokens-output)', stacked: (at) => at.output - at.reasoning },
  { id: 'reasoning', label: 'Reasoning', color: 'var(--tokens-reasoning)', stacked: ({ reasoning }) => reasoning },
];

const TOKEN_HINTS: Partial<Record<keyof Tokens, string>> = {
  input: 'Prompt tokens that were neither read from nor written to the cache',
  reasoning: 'A part of the output',
};

export const seriesIn = (tokens: Tokens): TokenSeries[] =>
  TOKEN_SERIES.filter(({ id }) => id === 'input' || id === 'output' || tokens[id] > 0);

/** For a tooltip. */
export const tokenFigures = (tokens: Tokens | null): [string, string][] =>
  tokens ? seriesIn(tokens).map(({ id, label }) => [label, formatCount(tokens[id])]) : [];

/** Each count with its color, which is also the legend of the chart. */
export function TokenCounts({ tokens }: { tokens: Tokens }): ReactElement {
  return (
    <dl className="run-figures">
      {seriesIn(tokens).map(({ id, label, color }) => (
        <div key={id} title={TOKEN_HINTS[id]}>
          <dt>
            <i className="swatch" style={{ background: color }} /> {id === 'reasoning' ? 'Reasoning, in output' : label}
          </dt>
          <dd>{formatCount(tokens[id])}</dd>
        </div>
      ))}
    </dl>
  );
}
