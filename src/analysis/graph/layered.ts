import { Graph as DagreGraph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { loopRoute, type Direction, type Graph, type Placement, type Route } from './graph';

const LABEL_HEIGHT_PX = 14;

/** Puts callers before what they call, and turns an edge of each cycle back. It cannot be interrupted. */
export function placeInLayers({ nodes, edges }: Graph, direction: Direction): Placement {
  const graph = new DagreGraph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: direction === 'right' ? 'LR' : 'TB', nodesep: 18, edgesep: 10, ranksep: 44 });
  nodes.forEach(({ width, height }, node) => graph.setNode(`${node}`, { width, height }));
  // Edges between the same two nodes, either way, would be drawn on one line if they took no room.
  edges.forEach(({ from, to, labelWidth = 0 }, edge) => {
    const label: EdgeLabel = { width: labelWidth || 1, height: labelWidth ? LABEL_HEIGHT_PX : 1, labelpos: 'c' };
    if (from !== to) graph.setEdge(`${from}`, `${to}`, label, `${edge}`);
  });
  if (nodes.length > 0) layout(graph);

  const boxes = nodes.map(({ width, height }, node) => {
    const { x = 0, y = 0 } = graph.node(`${node}`);
    return { x, y, width, height };
  });
  const routes = edges.map(({ from, to }, edge): Route => {
    if (from === to) return loopRoute(from, boxes[from]);
    const { points = [], x = 0, y = 0 } = graph.edge(`${from}`, `${to}`, `${edge}`);
    return { from, to, points, label: { x, y } };
  });
  return { nodes: boxes, edges: routes };
}
