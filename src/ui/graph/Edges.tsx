import { memo, type ReactElement } from 'react';
import { svgArrow, svgCurve, type DrawnEdge, type DrawnGraph } from './geometry';

export interface EdgeNote {
  text: string;
  /** Follows the text, in red. */
  alarm?: string;
  /** The edge is drawn heavily, to stand out. */
  tone?: 'worse' | 'changed';
}

const TONES = ['changed', 'worse'] as const;

export interface EdgeLook {
  labelOf?: (edge: number) => string | EdgeNote;
  toneOf?: (edge: number) => EdgeNote['tone'];
  isDashed?: (edge: number) => boolean;
}

interface EdgesProps {
  graph: DrawnGraph;
  look: EdgeLook | undefined;
  /** Only the edges to and from this node, drawn to stand out. */
  of?: number;
}

function edgesOf({ graph, of }: EdgesProps): [edge: number, route: DrawnEdge][] {
  return graph.edges.flatMap((route, edge) =>
    route && (of === undefined || route.from === of || route.to === of) ? [[edge, route]] : [],
  );
}

/** Draws all edges with three SVG elements, however many there are. */
export const EdgeLines = memo(function EdgeLines(props: EdgesProps): ReactElement {
  const edges = edgesOf(props);
  const lines = (dashed: boolean): string =>
    edges
      .map(([edge, { points }]) => ((props.look?.isDashed?.(edge) ?? false) === dashed ? svgCurve(points) : ''))
      .join('');
  return (
    <g className={props.of === undefined ? undefined : 'active'} data-crowded={edges.length > 1000 ? '' : undefined}>
      <path d={lines(false)} />
      <path d={lines(true)} className="dashed" />
      <path d={edges.map(([, { points }]) => svgArrow(points)).join('')} className="arrows" />
    </g>
  );
});

/** The edges that stand out, drawn over the others. */
export const HeavyEdges = memo(function HeavyEdges(props: EdgesProps): ReactElement[] {
  return TONES.flatMap((tone) => {
    const routes = edgesOf(props).flatMap(([edge, route]) => (props.look?.toneOf?.(edge) === tone ? route : []));
    if (routes.length === 0) return [];
    return (
      <g key={tone} data-tone={tone}>
        <path d={routes.map(({ points }) => svgCurve(points)).join('')} />
        <path d={routes.map(({ points }) => svgArrow(points)).join('')} className="arrows" />
      </g>
    );
  });
});

/** More labels would hide the graph. Those of the node under the pointer still show. */
const MAX_LABELS = 1000;

export const EdgeLabels = memo(function EdgeLabels(props: EdgesProps): ReactElement {
  const edges = edgesOf(props);
  return (
    <div aria-hidden>
      {(edges.length > MAX_LABELS ? [] : edges).map(([edge, { label }]) => {
        const note = props.look?.labelOf?.(edge) ?? '';
        const { text, alarm, tone }: EdgeNote = typeof note === 'string' ? { text: note } : note;
        return text ? (
          <span key={edge} className="edge-label" data-tone={tone} style={{ left: label.x, top: label.y }}>
            {text}
            {alarm && <span className="edge-alarm"> {alarm}</span>}
          </span>
        ) : null;
      })}
    </div>
  );
});
