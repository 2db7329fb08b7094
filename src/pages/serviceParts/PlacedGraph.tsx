import { useMemo, type ReactElement } from 'react';
import type { GraphNode } from '../../analysis/graph/graph';
import type { LayoutMethod } from '../../analysis/graph/layOut';
import { useJob } from '../../store/useJob';
import { formatCount } from '../../trace/wording';
import { GraphView, type GraphViewProps } from '../../ui/graph/GraphView';
import { JobStatus } from './JobStatus';

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

const shortCount = (count: number): string => (count < 100_000 ? formatCount(count) : compact.format(count));

/** A guess, since the layout needs sizes before anything is drawn. What does not fit is cut short. */
export const widthFor = (characters: number): number => Math.min(260, Math.max(84, Math.ceil(characters * 7.2) + 24));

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
  const edgeLook = useMemo(() => ({ labelOf: (edge: number) => shortCount(edges[edge].calls) }), [edges]);
  if (job.result) return <GraphView {...view} graph={job.result} edgeLook={edgeLook} />;
  return <JobStatus job={job} doing="Laying out the graph" failed="The graph could not be laid out" />;
}
