import { NO_SPAN } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { NO_NODE, CallPathTree } from '../callTree/callPathTree';
import { pruneCallTree } from '../callTree/pruneCallTree';
import { changeIn, NO_ROW, RowFlag, type PairRows, type RowIndex } from './pairRows';

export interface CallPathTotals {
  spans: number;
  duration: Nanoseconds;
  critical: Nanoseconds;
}

/** The rows of one service and operation under one parent node. */
export interface CallPathNode {
  parent: number;
  a: CallPathTotals;
  b: CallPathTotals;
  newErrors: number;
  changed: boolean;
  /** The row whose duration changed most. */
  row: RowIndex;
}

export interface CallPaths {
  /** Parents come first. */
  nodes: CallPathNode[];
  /** For each row, its node, or else the node of its nearest ancestor that has one. */
  nodeOfRow: Int32Array;
  /** How many nodes there would be without a limit. */
  wanted: number;
}

function mergeRows(rows: PairRows, paths: CallPathTree): Omit<CallPaths, 'wanted'> {
  const nodes: CallPathNode[] = [];
  const nodeOfRow = new Int32Array(rows.count);
  const nothing = (): CallPathTotals => ({ spans: 0, duration: 0, critical: 0 });
  const moved = (row: RowIndex): Nanoseconds => Math.abs(changeIn(rows, 'duration', row));
  for (let row = 0; row < rows.count; row++) {
    const parent = rows.parent[row] === NO_ROW ? NO_NODE : nodeOfRow[rows.parent[row]];
    nodeOfRow[row] = paths.nodeFor(parent, rows.label[row]);
    const node = (nodes[nodeOfRow[row]] ??= { parent, a: nothing(), b: nothing(), newErrors: 0, changed: false, row });
    for (const side of ['a', 'b'] as const) {
      if (rows[side].span[row] !== NO_SPAN) node[side].spans++;
      node[side].duration += rows[side].duration[row];
      node[side].critical += rows[side].critical[row];
    }
    if (rows.flags[row] & RowFlag.NewError) node.newErrors++;
    if (rows.flags[row]) node.changed = true;
    if (moved(row) > moved(node.row)) node.row = row;
  }
  return { nodes, nodeOfRow };
}

/** Both traces as one tree of call paths, cut to the `most` that changed most and those that lead to them. */
export async function mergeCallPaths(rows: PairRows, most: number, onlyChanged: boolean): Promise<CallPaths> {
  const paths = new CallPathTree();
  const { nodes: all, nodeOfRow } = mergeRows(rows, paths);
  const total = Float64Array.from(all, ({ a, b, changed }) => (changed ? 1 + Math.abs(b.duration - a.duration) : 0));
  const wanted = onlyChanged ? paths.subtreeSums(total).filter(Boolean).length : all.length;
  const { nodes: kept, placeOf } = await pruneCallTree({ parent: paths.parent, total }, Math.min(most, wanted));
  return {
    nodes: Array.from(kept, (node) => ({ ...all[node], parent: placeOf[all[node].parent] ?? NO_NODE })),
    nodeOfRow: nodeOfRow.map((node) => placeOf[node]),
    wanted,
  };
}
