import type { ReactElement } from 'react';
import type { NodeIndex } from '../../../analysis/agents/run';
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
