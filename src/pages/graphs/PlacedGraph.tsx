import { useMemo, useRef, type ReactElement } from 'react';
import type { GraphNode } from '../../analysis/layout/graph/graph';
import type { GraphLayout, LayoutMethod } from '../../analysis/layout/graph/layOut';
import { useJob } from '../../store/useJob';
import type { EdgeLook, EdgeNote } from '../../ui/graph/Edges';
import { MAX_FILL_SCALE, scaleWithin, spreadOver } from '../../ui/graph/fill';
import { boundsOf } from '../../ui/graph/geometry';
import { GraphView, type GraphViewProps } from '../../ui/graph/GraphView';
import { LEGIBLE_SCALE, READING_SCALE } from '../../ui/graph/usePanZoom';
import { useSize } from '../../ui/useSize';
import { JobStatus } from '../status/JobStatus';
import './callGraph.css';
import { shortCount } from './labels';

/** Layers run downward instead of to the right only if the graph then fits at a scale this much larger. */
const MIN_TURN_GAIN = 1.15;
/** Trying both directions takes a second layout, which is too slow with more edges. */
const MAX_TURNED_EDGES = 150;

interface PlacedGraphProps extends Omit<GraphViewProps, 'graph' | 'edgeLook' | 'maxScale'> {
  nodes: GraphNode[];
  /** Without a note, an edge shows its calls. */
  edges: { from: number; to: number; calls: number; note?: EdgeNote }[];
  method?: LayoutMethod;
  /** The graph is turned, spread and enlarged to use its room. */
  fills?: boolean;
}

const noteOf = ({ calls, note }: PlacedGraphProps['edges'][number]): EdgeNote => note ?? { text: shortCount(calls) };

/** A long label has narrow characters besides its digits. */
function labelWidth({ text, alarm }: EdgeNote): number {
  const { length } = alarm ? `${text} ${alarm}` : text;
  return Math.min(length * 7, length * 6 + 6);
}

/** Lays a graph of calls out in the worker, and draws it with the labels on its edges. */
export function PlacedGraph({ nodes, edges, method, fills, ...view }: PlacedGraphProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const room = useSize(frame);
  const weighted = useMemo(
    () =>
      edges.map((edge) => ({ from: edge.from, to: edge.to, weight: edge.calls, labelWidth: labelWidth(noteOf(edge)) })),
    [edges],
  );
  const scaleOf = (layout: GraphLayout): number => scaleWithin(boundsOf(layout), room);
  const rightward = useJob('layoutGraph', { nodes, edges: weighted, method });
  const first = rightward.result;
  const mayTurn =
    fills && first?.method === 'layers' && edges.length <= MAX_TURNED_EDGES && scaleOf(first) < READING_SCALE;
  const downward = useJob('layoutGraph', mayTurn ? { nodes, edges: weighted, method, direction: 'down' } : null);
  const job = mayTurn ? downward : rightward;
  const layout = mayTurn && job.result && scaleOf(job.result) < scaleOf(first) * MIN_TURN_GAIN ? first : job.result;

  const hasHome = view.home !== undefined;
  const fillRoom = fills ? room : undefined;
  const graph = useMemo(() => {
    if (!layout || !fillRoom) return layout;
    const startsAtHome = hasHome && scaleWithin(boundsOf(layout), fillRoom) < LEGIBLE_SCALE;
    return spreadOver(layout, fillRoom, startsAtHome ? READING_SCALE : 0);
  }, [layout, fillRoom, hasHome]);
  const edgeLook = useMemo(
    (): EdgeLook => ({
      labelOf: (edge) => (layout?.edges[edge]?.isCrowded && !edges[edge].note?.tone ? '' : noteOf(edges[edge])),
      toneOf: (edge) => edges[edge].note?.tone,
    }),
    [edges, layout],
  );
  return (
    <div ref={frame} className="placed-graph">
      {graph ? (
        <GraphView {...view} {...{ graph, edgeLook }} maxScale={fills ? MAX_FILL_SCALE : 1} />
      ) : (
        <JobStatus job={job} doing="Laying out the graph" failed="The graph could not be laid out" />
      )}
    </div>
  );
}
