import { Graph as DagreGraph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import {
  LABEL_HEIGHT_PX,
  loopRoute,
  type Box,
  type Direction,
  type Graph,
  type Placement,
  type Point,
  type Route,
} from './graph';

const MAX_CENTERED_NODES = 30;
const STUB_PX = 12;

/** Makes a forward edge leave and arrive at the sides that face along the layers, so it crosses no neighbor's box. */
function squaredOff(points: Point[], from: Box, to: Box, direction: Direction): Point[] {
  const [axis, size] = direction === 'right' ? (['x', 'width'] as const) : (['y', 'height'] as const);
  if (to[axis] <= from[axis]) return points;
  const along = ({ x, y }: Box, place: number): Point => ({ x, y, [axis]: place });
  const [leaves, arrives] = [from[axis] + from[size] / 2, to[axis] - to[size] / 2];
  return [
    along(from, leaves),
    along(from, leaves + STUB_PX),
    ...points.slice(1, -1),
    along(to, arrives - STUB_PX),
    along(to, arrives),
  ];
}

/** Puts callers before what they call, and turns an edge of each cycle back. It cannot be interrupted. */
export function placeInLayers({ nodes, edges }: Graph, direction: Direction): Placement {
  const graph = new DagreGraph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  // In the middle of its children, the root of a large tree would be screens away from them all.
  const align = nodes.length > MAX_CENTERED_NODES && edges.length < nodes.length ? 'UR' : undefined;
  graph.setGraph({ align, rankdir: direction === 'right' ? 'LR' : 'TB', nodesep: 18, edgesep: 10, ranksep: 56 });
  nodes.forEach(({ width, height }, node) => graph.setNode(`${node}`, { width, height }));
  // Edges between the same two nodes, either way, would be drawn on one line if they took no room.
  edges.forEach(({ from, to, labelWidth = 0 }, edge) => {
    const label: EdgeLabel = { width: labelWidth || 1, height: labelWidth ? LABEL_HEIGHT_PX : 1, labelpos: 'c' };
    if (from !== to) graph.setEdge(`${from}`, `${to}`, label, `${edge}`);
  });
  if (nodes.length > 0) layout(graph);

  // dagre puts the first of some siblings last.
  const mirrored = ({ x = 0, y = 0 }: Partial<Point>): Point => (direction === 'right' ? { x, y: -y } : { x: -x, y });
  const boxes = nodes.map(({ width, height }, node) => ({ ...mirrored(graph.node(`${node}`)), width, height }));
  const routes = edges.map(({ from, to }, edge): Route => {
    if (from === to) return loopRoute(from, boxes[from]);
    const placed = graph.edge(`${from}`, `${to}`, `${edge}`);
    const points = squaredOff((placed.points ?? []).map(mirrored), boxes[from], boxes[to], direction);
    return { from, to, points, label: mirrored(placed) };
  });
  return { nodes: boxes, edges: routes };
}
