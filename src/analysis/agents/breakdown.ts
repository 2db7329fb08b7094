import type { Nanoseconds } from '../../trace/time';
import { addCosts, NO_COST, type Cost, type RunCosts } from './cost';
import type { NodeIndex, Run, RunNode } from './run';
import { addTokens, totalTokens, type Tokens } from './tokens';

/** Some nodes added up. */
export interface Share {
  name: string;
  /** The member to show: the first that failed in a share of tools, and otherwise the first. */
  node: NodeIndex;
  tokens: Tokens | null;
  cost: Cost;
  modelCalls: number;
  toolCalls: number;
  failures: number;
  /** The durations of the model calls, added up even where they overlap. */
  modelTime: Nanoseconds;
  toolTime: Nanoseconds;
}

const NO_MODEL = 'model not recorded';

const emptyShare = (name: string, node: NodeIndex): Share => ({
  name,
  node,
  tokens: null,
  cost: NO_COST,
  modelCalls: 0,
  toolCalls: 0,
  failures: 0,
  modelTime: 0,
  toolTime: 0,
});

function addTo(share: Share, node: RunNode, cost: Cost): Share {
  share.tokens = addTokens(share.tokens, node.ownTokens);
  share.cost = addCosts(share.cost, cost);
  if (node.failed) share.failures++;
  if (node.kind === 'model') {
    share.modelCalls++;
    share.modelTime += node.duration;
  } else if (node.tool) {
    share.toolCalls++;
    share.toolTime += node.duration;
  }
  return share;
}

export function sumOf(run: Run, costs: RunCosts, members: Iterable<NodeIndex>): Share {
  const share = emptyShare('', 0);
  for (const at of members) addTo(share, run.nodes[at], costs.own[at]);
  return share;
}

export type Grouping = 'agent' | 'model' | 'call' | 'tool';

/** The largest first: by tokens, or for tools by time. Calls stay in time order. */
export function breakDown(run: Run, costs: RunCosts, members: Iterable<NodeIndex>, by: Grouping): Share[] {
  const shares = new Map<string | number, Share>();
  for (const at of members) {
    const node = run.nodes[at];
    const spends = node.kind === 'model' || node.ownTokens !== null || costs.own[at].known;
    const name = {
      agent: run.agents[node.agent]?.name,
      model: spends ? node.model || NO_MODEL : undefined,
      call: spends ? node.name : undefined,
      tool: node.tool || undefined,
    }[by];
    if (name === undefined) continue;
    const key = by === 'call' ? at : name;
    const share = shares.get(key) ?? emptyShare(name, at);
    if (by === 'tool' && node.failed && share.failures === 0) share.node = at;
    shares.set(key, addTo(share, node, costs.own[at]));
  }
  const weight = (share: Share): number => {
    if (by === 'call') return -run.nodes[share.node].start;
    return by === 'tool' ? share.toolTime : totalTokens(share.tokens);
  };
  return [...shares.values()].sort((a, b) => weight(b) - weight(a));
}
