import { scopeBounds, type Scope } from '../layout/rows';
import type { SpanTable } from '../../trace/table';
import { NO_NODE, type NodeIndex, type Run, type RunNode } from './run';

/** How much of a run gets rows: only agents, also their calls, or also the steps of frameworks. */
export type Detail = 'agents' | 'calls' | 'steps';

/** The nodes that the focus and the filter leave, ascending. */
export function nodesInScope(table: SpanTable, { nodes }: Run, scope: Scope): NodeIndex[] {
  const [from, to] = scopeBounds(table, scope);
  const isIn = (span: number): boolean => span >= from && span < to && (!scope.matches || scope.matches[span] > 0);
  return nodes.flatMap(({ spans }, at) => (spans.some(isIn) ? [at] : []));
}

/** A step shows even among calls if a failure starts in it, or if only it accounts for some tokens. */
function isShownAt(node: RunNode, detail: Detail): boolean {
  if (detail === 'agents') return node.kind === 'agent' || node.kind === 'workflow' || node.parent === NO_NODE;
  return detail === 'steps' || node.kind !== 'step' || (node.failed && !node.failedBelow) || node.ownTokens !== null;
}

export interface RunRow {
  node: NodeIndex;
  /** From 0. */
  level: number;
  /** The row above it in the tree, or -1. */
  parentRow: number;
  hasChildren: boolean;
}

export function layOutRun({ nodes }: Run, members: NodeIndex[], detail: Detail, closed: Set<NodeIndex>): RunRow[] {
  const rows: RunRow[] = [];
  const open: number[] = [];
  for (const node of members) {
    if (!isShownAt(nodes[node], detail)) continue;
    while (open.length > 0 && nodes[rows[open.at(-1)!].node].subtreeEnd <= node) open.pop();
    const parentRow = open.at(-1) ?? -1;
    if (parentRow >= 0) rows[parentRow].hasChildren = true;
    if (closed.has(rows[parentRow]?.node)) continue;
    open.push(rows.push({ node, level: open.length, parentRow, hasChildren: false }) - 1);
  }
  return rows;
}
