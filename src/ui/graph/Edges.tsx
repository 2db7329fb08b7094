import { memo, type ReactElement } from 'react';
import { arrowPath, curvePath, type DrawnEdge, type DrawnGraph } from './geometry';

export interface EdgeLook {
  labelOf?: (edge: number) => string;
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

/** Three elements, however many edges there are. */
export const EdgeLines = memo(function EdgeLines(props: EdgesProps): ReactElement {
  const edges = edgesOf(props);
  const lines = (dashed: boolean): string =>
    edges
      .map(([edge, { points }]) => ((props.look?.isDashed?.(edge) ?? false) === dashed ? curvePath(points) : ''))
      .join('');
  return (
    <g className={props.of === undefined ? undefined : 'active'} data-crowded={edges.length > 1000 ? '' : undefined}>
      <path d={lines(false)} />
      <path d={lines(true)} className="dashed" />
      <path d={edges.map(([, { points }]) => arrowPath(points)).join('')} className="arrows" />
    </g>
  );
});

/** With more, they would hide the graph. Those of the node under the pointer still show. */
const MOST_LABELS = 1000;

export const EdgeLabels = memo(function EdgeLabels(props: EdgesProps): ReactElement {
  const edges = edgesOf(props);
  return (
    <div aria-hidden>
      {(edges.length > MOST_LABELS ? [] : edges).map(([edge, { label }]) => {
        const text = props.look?.labelOf?.(edge);
        return text ? (
          <span key={edge} className="edge-label" style={{ left: label.x, top: label.y }}>
            {text}
          </span>
        ) : null;
      })}
    </div>
  );
});
