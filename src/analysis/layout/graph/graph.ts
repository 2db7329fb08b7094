/** Sizes are pixels. Where a graph is too large, what has the least `weight` is left out. */
export interface GraphNode {
  width: number;
  height: number;
  /** By default the sum of its edges' weights. */
  weight?: number;
}

/** `from` and `to` are positions in the list of nodes. */
export interface GraphEdge {
  from: number;
  to: number;
  /** 1 by default. */
  weight?: number;
  /** Room to keep for its label. */
  labelWidth?: number;
}

export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export interface Point {
  x: number;
  y: number;
}

/** `x` and `y` are its center. */
export interface Box extends Point {
  width: number;
  height: number;
}

export interface Route {
  from: number;
  to: number;
  /** From the border of one node to that of the other, with the points between for a curve to follow. */
  points: Point[];
  label: Point;
  /** Its label would cover something, and is better left out. */
  isCrowded?: boolean;
}

export const LABEL_HEIGHT_PX = 14;

/** In the order of the graph's own lists. */
export interface Placement {
  nodes: Box[];
  edges: Route[];
}

export type Direction = 'right' | 'down';

export interface Limits {
  nodes: number;
  edges: number;
}

/** A part of a graph, and where its nodes and edges are in the whole. */
interface Subgraph extends Graph {
  nodeIndexes: number[];
  edgeIndexes: number[];
}

/** The heaviest nodes, and the heaviest edges between them. A node that loses all its edges goes too. */
export function heaviestPart({ nodes, edges }: Graph, limits: Limits): Subgraph {
  const edgeWeight = (edge: number): number => edges[edge].weight ?? 1;
  const carried = new Map<number, number>();
  edges.forEach(({ from, to }, edge) => {
    for (const node of [from, to]) carried.set(node, (carried.get(node) ?? 0) + edgeWeight(edge));
  });
  const heaviest = (all: number[], weightOf: (index: number) => number, most: number): number[] =>
    all
      .sort((a, b) => weightOf(b) - weightOf(a))
      .slice(0, most)
      .sort((a, b) => a - b);

  const heavy = new Set(heaviest([...nodes.keys()], (at) => nodes[at].weight ?? carried.get(at) ?? 0, limits.nodes));
  const between = [...edges.keys()].filter((edge) => heavy.has(edges[edge].from) && heavy.has(edges[edge].to));
  const edgeIndexes = heaviest(between, edgeWeight, limits.edges);
  const joined = new Set(edgeIndexes.flatMap((edge) => [edges[edge].from, edges[edge].to]));
  const nodeIndexes = [...heavy].filter((node) => joined.has(node) || !carried.has(node));
  const place = new Map(nodeIndexes.map((node, at) => [node, at]));
  return {
    nodeIndexes,
    edgeIndexes,
    nodes: nodeIndexes.map((node) => nodes[node]),
    edges: edgeIndexes.map((at) => ({ ...edges[at], from: place.get(edges[at].from)!, to: place.get(edges[at].to)! })),
  };
}

/** Where the line from a box's center towards `target` leaves the box. */
export function borderPoint({ x, y, width, height }: Box, target: Point): Point {
  const [dx, dy] = [target.x - x, target.y - y];
  const reach = Math.min(1, width / 2 / Math.abs(dx), height / 2 / Math.abs(dy));
  return { x: x + dx * reach, y: y + dy * reach };
}

const LOOP_PX = 20;

/** An edge from a node to itself, over its top right. */
export function loopRoute(node: number, { x, y, width, height }: Box): Route {
  const [right, top] = [x + width / 2 - 6, y - height / 2];
  const points = [
    { x: right - LOOP_PX, y: top },
    { x: right - LOOP_PX, y: top - LOOP_PX * 0.7 },
    { x: right, y: top - LOOP_PX * 0.7 },
    { x: right, y: top },
  ];
  return { from: node, to: node, points, label: { x: right - 2 * LOOP_PX, y: top - 8 } };
}
