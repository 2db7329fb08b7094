import { Bot, Flag, ListTree, Search, Sparkles, Workflow, Wrench, type LucideIcon } from 'lucide-react';
import { createContext, use } from 'react';
import type { RunCosts } from '../../../analysis/agents/cost';
import { NO_NODE, type NodeIndex, type Run } from '../../../analysis/agents/run';
import type { NodeKind } from '../../../analysis/agents/vocabulary';
import { NO_SPAN } from '../../../trace/table';
import { colorOf, DISTINCT_COLORS, NEUTRAL_COLOR } from '../../../ui/colors';
import { useSelectedSpan } from '../context';

/** What the parts of the agent view share. */
export interface RunView {
  run: Run;
  costs: RunCosts;
  /** The nodes that the focus and the filter leave. */
  members: NodeIndex[];
  /** Selects a node, in every view. */
  pick: (node: NodeIndex) => void;
}

export const RunContext = createContext<RunView | null>(null);
export const useRun = (): RunView => use(RunContext)!;

/** The node that the selected span describes or is folded into. */
export function useSelectedNode(): NodeIndex {
  const span = useSelectedSpan();
  const { nodeOfSpan } = useRun().run;
  return span === NO_SPAN ? NO_NODE : nodeOfSpan[span];
}

export function agentColor({ agents }: Run, agent: number): string {
  return agent < 0 ? NEUTRAL_COLOR : (DISTINCT_COLORS[agent] ?? colorOf(agents[agent].name));
}

/** `2 of 3` for a round of an agent that has several, and otherwise empty. */
export function roundLabel({ nodes, agents }: Run, node: NodeIndex): string {
  const { agent, round } = nodes[node];
  return round > 0 && agents[agent].rounds.length > 1 ? `${round} of ${agents[agent].rounds.length}` : '';
}

export const KINDS: Record<NodeKind, { icon: LucideIcon; label: string }> = {
  agent: { icon: Bot, label: 'Agent' },
  workflow: { icon: Workflow, label: 'Workflow' },
  model: { icon: Sparkles, label: 'Model call' },
  tool: { icon: Wrench, label: 'Tool call' },
  retrieval: { icon: Search, label: 'Retrieval' },
  step: { icon: ListTree, label: 'Step' },
  note: { icon: Flag, label: 'Event' },
};
