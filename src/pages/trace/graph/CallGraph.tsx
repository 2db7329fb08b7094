import { CircleAlert } from 'lucide-react';
import { useCallback, useMemo, type CSSProperties, type ReactElement } from 'react';
import { rootTime, type CallTree } from '../../../analysis/callTree/callTree';
import { NO_NODE } from '../../../analysis/callTree/callPathTree';
import type { SpanIndex } from '../../../trace/table';
import { formatDuration } from '../../../trace/time';
import { formatCount, formatShare, plural } from '../../../trace/wording';
import { heatColor } from '../../../ui/colors';
import type { EdgeLook } from '../../../ui/graph/Edges';
import { GraphView } from '../../../ui/graph/GraphView';
import { LongName } from '../../../ui/LongName';
import type { TraceGraph } from '../../../worker/callTreeJobs';
import { useFoundSpans, useSelectedSpan, useTraceView } from '../context';
import { NodeFigures, nodeLabel } from '../flame/CallTreeFlame';
import '../../graphs/callGraph.css';

interface CallNodeProps {
  tree: CallTree;
  node: number;
  color: string;
  /** From 0 to 1, where the color stands for time. */
  heat?: number;
  /** The tree's `rootTime`. */
  whole: number;
  /** The nodes below it that are not drawn. */
  hidden: number;
}

function CallNode({ tree, node, color, heat, whole, hidden }: CallNodeProps): ReactElement {
  const { service, name } = tree.labels[tree.label[node]];
  const critical = tree.critical[node];
  return (
    <div
      className="call-node numeric"
      data-heat={heat === undefined ? undefined : ''}
      data-ancestor={tree.matches[node] === 0 ? '' : undefined}
      style={{ '--color': color, '--heat': heat } as CSSProperties}
    >
      <div>
        <span className="muted truncate spacer">{service}</span>
        {tree.errors[node] > 0 && (
          <span className="failed-text">
            <CircleAlert role="img" aria-label="Errors" /> {formatCount(tree.errors[node])}
          </span>
        )}
        {hidden > 0 && <span className="muted">+{formatCount(hidden)} below</span>}
      </div>
      <div>
        <strong className="spacer">
          <LongName name={name} />
        </strong>
        {tree.spans[node] > 1 && <span>×{formatCount(tree.spans[node])}</span>}
      </div>
      <div>
        {formatDuration(tree.total[node])}
        <span className="muted truncate spacer">self {formatDuration(tree.self[node])}</span>
        {critical > 0 && <span>{formatShare(critical, whole)} crit.</span>}
      </div>
    </div>
  );
}

interface CallGraphProps {
  graph: TraceGraph;
  heat: 'span' | 'total' | 'self' | 'critical';
}

export function CallGraph({ graph, heat }: CallGraphProps): ReactElement {
  const { colorOf, select } = useTraceView();
  const { tree, nodeOf, longest, layout } = graph;
  const { nodes, placeOf, hidden } = graph.pruned;
  const whole = useMemo(() => rootTime(tree), [tree]);
  const placeOfSpan = useCallback((span: SpanIndex) => placeOf[nodeOf[span]] ?? NO_NODE, [placeOf, nodeOf]);
  const found = useFoundSpans();
  const highlighted = useMemo(() => (found.length > 0 ? new Set(found.map(placeOfSpan)) : null), [found, placeOfSpan]);

  const renderNode = useMemo(() => {
    const times = heat === 'span' ? null : tree[heat];
    const most = nodes.reduce((longestYet, node) => Math.max(longestYet, times?.[node] ?? 0), 1);
    return (place: number) => {
      const node = nodes[place];
      const share = times ? times[node] / most : undefined;
      const color = share === undefined ? colorOf(longest[node]) : heatColor(share);
      return <CallNode {...{ tree, node, color, whole }} heat={share} hidden={hidden[place]} />;
    };
  }, [heat, tree, nodes, colorOf, longest, whole, hidden]);

  const edgeLook = useMemo((): EdgeLook => {
    const calleeOf = (edge: number): number => nodes[layout.edges[edge]!.to];
    const isDashed = (edge: number): boolean => tree.async[calleeOf(edge)] === tree.spans[calleeOf(edge)];
    return { isDashed, labelOf: (edge) => (isDashed(edge) ? 'async' : '') };
  }, [layout, nodes, tree]);

  function describe(place: number): ReactElement {
    const node = nodes[place];
    const notes = [
      tree.async[node] > 0 && `The parent did not wait for ${plural(tree.async[node], 'span')}.`,
      hidden[place] > 0 && `${plural(hidden[place], 'call path')} below it did not fit.`,
    ];
    return <NodeFigures {...{ tree, node, whole }} note={notes.filter(Boolean).join(' ')} />;
  }

  return (
    <GraphView
      label="Call paths"
      graph={layout}
      {...{ renderNode, edgeLook, describe, highlighted }}
      nameOf={(place) => nodeLabel(tree, nodes[place])}
      home={0}
      selected={placeOfSpan(useSelectedSpan())}
      onSelect={(place) => select(longest[nodes[place]])}
    />
  );
}
