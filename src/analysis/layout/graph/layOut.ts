import type { Pace } from '../../common/pacing';
import { heaviestPart, type Box, type Direction, type Graph, type Limits, type Placement, type Route } from './graph';

export type LayoutMethod = 'layers' | 'forces';

/** At these sizes, either method takes a few seconds on a densely joined graph. */
export const LAYOUT_LIMITS: Record<LayoutMethod, Limits> = {
  layers: { nodes: 1000, edges: 1000 },
  forces: { nodes: 3000, edges: 10_000 },
};

export interface LayoutRequest extends Graph {
  /** By default layers, unless that would leave something out. */
  method?: LayoutMethod;
  /** The direction in which layers follow each other. To the right by default. */
  direction?: Direction;
}

/** Its lists are in the order of the request's, with null for what was left out. */
export interface GraphLayout {
  nodes: (Box | null)[];
  edges: (Route | null)[];
  method: LayoutMethod;
}

type PlaceInLayers = (graph: Graph, direction: Direction) => Placement | Promise<Placement>;

/** The caller says where layers are worked out, since nothing else can run there meanwhile. */
export async function layOutGraph(request: LayoutRequest, inLayers: PlaceInLayers, pace: Pace): Promise<GraphLayout> {
  const { nodes, edges, direction = 'right' } = request;
  const fitsLayers = nodes.length <= LAYOUT_LIMITS.layers.nodes && edges.length <= LAYOUT_LIMITS.layers.edges;
  const method = request.method ?? (fitsLayers ? 'layers' : 'forces');
  const { nodeIndexes, edgeIndexes, ...part } = heaviestPart(request, LAYOUT_LIMITS[method]);
  const placed = await (method === 'layers'
    ? inLayers(part, direction)
    : (await import('./forces')).placeByForces(part, pace));

  const layout: GraphLayout = { nodes: nodes.map(() => null), edges: edges.map(() => null), method };
  nodeIndexes.forEach((node, at) => (layout.nodes[node] = placed.nodes[at]));
  edgeIndexes.forEach((edge, at) => {
    layout.edges[edge] = { ...placed.edges[at], from: edges[edge].from, to: edges[edge].to };
  });
  return layout;
}
