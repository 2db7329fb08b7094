import { mergeSpans, type MergedSpans } from '../analysis/callTree/callTree';
import { NO_NODE } from '../analysis/callTree/callPathTree';
import { criticalPathOf } from '../analysis/criticalPath/cachedPath';
import { timeOrderDepths } from '../analysis/layout/flameLayout';
import type { Direction } from '../analysis/layout/graph/graph';
import type { GraphLayout } from '../analysis/layout/graph/layOut';
import { pruneCallTree, type PrunedTree } from '../analysis/callTree/pruneCallTree';
import { layoutGraph } from './graphJobs';
import type { Job } from './job';
import { lastResult } from './lastResult';
import { traceOf } from './openTraces';
import { scopeOf, type ScopeRequest } from './scope';

export async function flameDepths(request: ScopeRequest, job: Job): Promise<Int32Array> {
  return timeOrderDepths(traceOf(request.handle).table, await scopeOf(request, job), job.pace);
}

const lastMerged = lastResult<MergedSpans>();

export function mergedSpans(request: ScopeRequest, job: Job): Promise<MergedSpans> {
  const { table } = traceOf(request.handle);
  return lastMerged(request, null, async () =>
    mergeSpans(table, criticalPathOf(table), await scopeOf(request, job), job.pace),
  );
}

interface TraceGraphRequest extends ScopeRequest {
  direction: Direction;
  maxNodes: number;
  nodeSize: { width: number; height: number };
}

/** The layout's nodes are the places of `pruned`. */
export interface TraceGraph extends MergedSpans {
  pruned: PrunedTree;
  layout: GraphLayout;
}

export async function traceGraph(request: TraceGraphRequest, job: Job): Promise<TraceGraph> {
  const { direction, maxNodes, nodeSize } = request;
  const merged = await mergedSpans(request, job);
  const { parent } = merged.tree;
  const pruned = await pruneCallTree(merged.tree, maxNodes, job.pace);
  const edges = Array.from(pruned.nodes).flatMap((node, to) =>
    parent[node] === NO_NODE ? [] : [{ from: pruned.placeOf[parent[node]], to }],
  );
  const layout = await layoutGraph({ nodes: Array.from(pruned.nodes, () => nodeSize), edges, direction }, job);
  return { ...merged, pruned, layout };
}
