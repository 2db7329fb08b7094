import type { ReactElement } from 'react';
import type { NodeIndex } from '../../../analysis/agents/run';
import type { Tokens } from '../../../analysis/agents/tokens';
import { useAppDispatch } from '../../../store/hooks';
import { setParams } from '../../../store/traceView';
import { formatCount } from '../../../trace/wording';
import { agentColor, KINDS, useRun } from './runContext';

export function NodeIcon({ node }: { node: NodeIndex }): ReactElement {
  const { run } = useRun();
  const { kind, agent } = run.nodes[node];
  const { icon: Icon, label } = KINDS[kind];
  const tint = kind === 'agent' || kind === 'workflow' || kind === 'model' ? agentColor(run, agent) : undefined;
  return (
    <span className={`node-icon ${kind}`} style={{ color: tint }} role="img" aria-label={label} title={label}>
      <Icon />
    </span>
  );
}

interface SwitchProps<Value extends string> {
  label: string;
  /** The URL parameter that it sets. It is left out for `usual`. */
  param: string;
  usual: Value;
  value: Value;
  options: [value: Value, label: string][];
}

export function ParamSwitch<Value extends string>(props: SwitchProps<Value>): ReactElement {
  const dispatch = useAppDispatch();
  return (
    <div className="run-switch" role="group" aria-label={props.label}>
      {props.options.map(([value, label]) => (
        <button
          key={value}
          className="button small"
          aria-pressed={value === props.value}
          onClick={() => dispatch(setParams({ [props.param]: value === props.usual ? '' : value }))}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

export interface TokenSeries {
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

export const TOKEN_HINTS: Partial<Record<keyof Tokens, string>> = {
  input: 'Prompt tokens that were neither read from nor written to the cache',
  reasoning: 'A part of the output',
};

export const seriesIn = (tokens: Tokens): TokenSeries[] =>
  TOKEN_SERIES.filter(({ id }) => id === 'input' || id === 'output' || tokens[id] > 0);

/** For a tooltip. */
export const tokenFigures = (tokens: Tokens | null): [string, string][] =>
  tokens ? seriesIn(tokens).map(({ id, label }) => [label, formatCount(tokens[id])]) : [];

/** Each count with its colour, which is also the legend of the chart. */
export function TokenCounts({ tokens }: { tokens: Tokens }): ReactElement {
  return (
    <dl className="run-figures">
      {seriesIn(tokens).map(({ id, label, color }) => (
        <div key={id} title={TOKEN_HINTS[id]}>
          <dt>
            <i className="swatch" style={{ background: color }} /> {id === 'reasoning' ? 'of it reasoning' : label}
          </dt>
          <dd>{formatCount(tokens[id])}</dd>
        </div>
      ))}
    </dl>
  );
}
