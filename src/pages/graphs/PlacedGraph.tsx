import { useMemo, type ReactElement } from 'react';
import type { GraphNode } from '../../analysis/layout/graph/graph';
import type { LayoutMethod } from '../../analysis/layout/graph/layOut';
import { useJob } from '../../store/useJob';
import { GraphView, type GraphViewProps } from '../../ui/graph/GraphView';
import { JobStatus } from '../status/JobStatus';
import './callGraph.css';
import { shortCount } from './labels';

interface PlacedGraphProps extends Omit<GraphViewProps, 'graph' | 'edgeLook'> {
  nodes: GraphNode[];
  edges: { from: number; to: number; calls: number }[];
  method?: LayoutMethod;
}

/** Lays a graph of calls out in the worker, and draws it with the counts on its edges. */
export function PlacedGraph({ nodes, edges, method, ...view }: PlacedGraphProps): ReactElement {
  const weighted = useMemo(
    () => edges.map(({ from, to, calls }) => ({ from, to, weight: calls, labelWidth: shortCount(calls).length * 7 })),
    [edges],
  );
  const job = useJob('layoutGraph', { nodes, edges: weighted, method });
  const routes = job.result?.edges;
  const edgeLook = useMemo(
    () => ({ labelOf: (edge: number) => (routes?.[edge]?.isCrowded ? '' : shortCount(edges[edge].calls)) }),
    [edges, routes],
  );
  if (job.result) return <GraphView {...view} graph={job.result} edgeLook={edgeLook} />;
  return <JobStatus job={job} doing="Laying out the graph" failed="The graph could not be laid out" />;
}
