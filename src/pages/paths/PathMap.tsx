import { CircleAlert, Crosshair } from 'lucide-react';
import { useCallback, useMemo, type CSSProperties, type ReactElement } from 'react';
import type { GraphNode } from '../../analysis/layout/graph/graph';
import type { ServicePathGraph, ServicePathNode } from '../../analysis/services/servicePathGraph';
import { FOCAL_NODE } from '../../analysis/services/servicePaths';
import type { ServicePathFocus } from '../../analysis/services/servicePathSteps';
import { formatDuration } from '../../trace/time';
import { formatCount, formatShare, plural } from '../../trace/wording';
import { colorOf } from '../../ui/colors';
import { LongName } from '../../ui/LongName';
import { Figures } from '../../ui/Tooltip';
import { ICON_PX, nodeWidth, textWidth } from '../graphs/labels';
import { PlacedGraph } from '../graphs/PlacedGraph';

const LINE_HEIGHT = 16;

export const nodeName = ({ service, operation }: ServicePathFocus): string =>
  operation ? `${service}: ${operation}` : service;

const meanTime = ({ totalDuration, spans }: ServicePathNode): string => formatDuration(totalDuration / spans);

const shortFigures = (node: ServicePathNode): string => `${plural(node.traces, 'trace')} · ${meanTime(node)}`;

export function figuresOf(node: ServicePathNode, focal: ServicePathNode): [name: string, value: string][] {
  const { traces, spans, errors } = node;
  return [
    ['Traces', `${formatCount(traces)} (${formatShare(traces, focal.traces)})`],
    ['Spans', formatCount(spans)],
    ['Failed', errors > 0 ? `${formatCount(errors)} (${formatShare(errors, spans)})` : '0'],
    ['Mean time', meanTime(node)],
  ];
}

/** Nodes at one distance are equally wide, so that they line up. */
function sizesOf(nodes: ServicePathNode[]): GraphNode[] {
  const widths = new Map<number, number>();
  nodes.forEach((node, index) => {
    const marks =
      (index === FOCAL_NODE ? ICON_PX : 0) + (node.errors > 0 ? ICON_PX + textWidth(formatCount(node.errors)) : 0);
    const longest = Math.max(
      textWidth(node.service) + marks,
      textWidth(node.operation),
      textWidth(shortFigures(node)) * 0.9,
    );
    widths.set(node.distance, Math.max(widths.get(node.distance) ?? 0, nodeWidth(longest)));
  });
  return nodes.map(({ distance, operation }) => ({
    width: widths.get(distance)!,
    height: (operation ? 3 : 2) * LINE_HEIGHT + 8,
  }));
}

function NodeFace({ node, isFocal }: { node: ServicePathNode; isFocal: boolean }): ReactElement {
  const style = { '--color': colorOf(node.service) } as CSSProperties;
  return (
    <div className="call-node service-node path-node numeric" data-focal={isFocal ? '' : undefined} style={style}>
      <div>
        {isFocal && <Crosshair aria-hidden />}
        <strong className="spacer">
          <span className="truncate">{node.service}</span>
        </strong>
        {node.errors > 0 && (
          <span className="path-errors">
            <CircleAlert role="img" aria-label="Failed spans" /> {formatCount(node.errors)}
          </span>
        )}
      </div>
      {node.operation && (
        <div>
          <LongName name={node.operation} />
        </div>
      )}
      <small className="muted truncate">{shortFigures(node)}</small>
    </div>
  );
}

interface PathMapProps {
  paths: ServicePathGraph;
  matches: number[] | undefined;
  selected: number;
  onSelect: (node: number) => void;
}

export function PathMap({ paths: { nodes, edges }, matches, ...selection }: PathMapProps): ReactElement {
  return (
    <PlacedGraph
      label="Paths"
      {...selection}
      nodes={useMemo(() => sizesOf(nodes), [nodes])}
      edges={edges}
      renderNode={useCallback(
        (node: number) => (
          <NodeFace node={nodes[node]} isFocal={node === FOCAL_NODE} />
        ),
        [nodes],
      )}
      highlighted={useMemo(() => matches && new Set(matches), [matches])}
      nameOf={(node) => nodeName(nodes[node])}
      describe={(node) => (
        <Figures
          title={nodeName(nodes[node])}
          figures={figuresOf(nodes[node], nodes[FOCAL_NODE])}
          note="Click for its traces."
        />
      )}
      home={FOCAL_NODE}
    />
  );
}
