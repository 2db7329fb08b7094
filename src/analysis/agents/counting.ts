import type { Draft } from './drafts';
import { CONTINUED } from './naming';
import type { RunNode } from './run';
import { addTokens, countByCount, largerTokens, promptTokens, tokensBeyond, totalTokens, type Tokens } from './tokens';

/** Of several totals for a session, only the latest holds. */
function reportedTokens({ spans, total }: Draft): Tokens | null {
  const reports = spans.filter((facts) => facts.role !== 'total' || facts === total);
  return reports.map(({ tokens }) => tokens).reduce(largerTokens, null);
}

/** claude-forge counts an agent's whole transcript again each time that it is continued. */
function takeOutEarlierRounds(nodes: RunNode[], drafts: Draft[], reported: (Tokens | null)[]): void {
  const earlier = new Map<string, { name: string; tokens: Tokens | null }>();
  const rounds = nodes.flatMap(({ kind }, at) => (kind === 'agent' && drafts[at].spans[0].label ? [at] : []));
  for (const at of rounds.sort((a, b) => nodes[a].start - nodes[b].start)) {
    const { label } = drafts[at].spans[0];
    const before = CONTINUED.test(label) ? earlier.get(label.replace(CONTINUED, '')) : undefined;
    const [now, then] = [reported[at], before?.tokens];
    if (before) nodes[at].name = before.name;
    if (now && then && promptTokens(now) >= promptTokens(then) && now.output >= then.output) {
      reported[at] = tokensBeyond(now, then);
    }
    earlier.set(label.replace(CONTINUED, ''), { name: nodes[at].name, tokens: now ?? then ?? null });
  }
}

/** smolagents copies a model call's counts onto the tool that it asked for. */
function takeOutCopiesOnTools(nodes: RunNode[], reported: (Tokens | null)[]): void {
  const keyOf = (at: number): string => `${nodes[at].parent} ${promptTokens(reported[at]!)} ${reported[at]!.output}`;
  const calls = new Set(nodes.flatMap(({ kind }, at) => (kind === 'model' && reported[at] ? [keyOf(at)] : [])));
  nodes.forEach(({ kind }, at) => {
    if (kind === 'tool' && reported[at] && calls.has(keyOf(at))) reported[at] = null;
  });
}

function compare(
  { spans }: Draft,
  own: Tokens | null,
  below: Tokens | null,
): Record<'larger' | 'beyond', Tokens | null> {
  if (own && below && spans.some(({ inputExcludesCache }) => inputExcludesCache)) return countByCount(own, below);
  return { larger: largerTokens(own, below), beyond: tokensBeyond(own, below) };
}

/**
 * Fills in tokens and recorded cost, and returns the run's tokens. A node's total is the larger of what it reports and
 * what its children add up to, and its own share is what it reports beyond them.
 */
export function countTokens(nodes: RunNode[], drafts: Draft[]): Tokens | null {
  const reported = drafts.map(reportedTokens);
  takeOutEarlierRounds(nodes, drafts, reported);
  takeOutCopiesOnTools(nodes, reported);
  let whole: Tokens | null = null;
  for (let at = nodes.length - 1; at >= 0; at--) {
    const node = nodes[at];
    const below = node.tokens;
    const { larger, beyond } = compare(drafts[at], reported[at], below);
    node.tokens = larger;
    node.ownTokens = below && totalTokens(beyond) === 0 ? null : beyond;
    const costs = drafts[at].spans.flatMap(({ cost }) => cost ?? []);
    node.recordedCost = costs.length > 0 ? costs.reduce((a, b) => Math.max(a, b)) : null;
    if (node.parent < 0) whole = addTokens(whole, node.tokens);
    else nodes[node.parent].tokens = addTokens(nodes[node.parent].tokens, node.tokens);
  }
  return whole;
}
