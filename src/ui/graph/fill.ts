/** Makes a laid-out graph use the room that it has. */
import type { Size } from '../useSize';
import { boundsOf, type Box, type DrawnGraph, type Point } from './geometry';

export const MARGIN_PX = 24;
/** More at the bottom, where the zoom buttons are. */
export const CONTROLS_PX = 20;

/** Beyond this, the nodes of a small graph look like headlines. */
export const MAX_FILL_SCALE = 1.25;
/** Beyond this, edges are too long to follow. */
const MAX_SPREAD = 3;

const inner = ({ width, height }: Size): Size => ({
  width: width - 2 * MARGIN_PX,
  height: height - 2 * MARGIN_PX - CONTROLS_PX,
});

export const scaleWithin = ({ width, height }: Box, room: Size): number =>
  Math.min(inner(room).width / width, inner(room).height / height);

/** Moves the nodes apart along each axis that has room to spare at the scale at which the graph will be shown. */
export function spreadOver(graph: DrawnGraph, room: Size, minScale: number): DrawnGraph {
  const bounds = boundsOf(graph);
  const scale = Math.max(minScale, Math.min(MAX_FILL_SCALE, scaleWithin(bounds, room)));
  const [spreadX, spreadY] = (['width', 'height'] as const).map((size) =>
    Math.max(1, Math.min(MAX_SPREAD, inner(room)[size] / scale / bounds[size])),
  );
  const spread = ({ x, y }: Point): Point => ({ x: x * spreadX, y: y * spreadY });
  const withNode = (node: number, { x, y }: Point): Point => {
    const box = graph.nodes[node]!;
    return { x: x + box.x * (spreadX - 1), y: y + box.y * (spreadY - 1) };
  };
  return {
    nodes: graph.nodes.map((box) => box && { ...box, ...spread(box) }),
    edges: graph.edges.map((edge) => {
      if (!edge) return null;
      const { from, to, points, label } = edge;
      // A node keeps its size, so what touches it moves with it.
      const moved = (point: Point, at: number): Point =>
        from === to || at === 0
          ? withNode(from, point)
          : at === points.length - 1
            ? withNode(to, point)
            : spread(point);
      return { ...edge, points: points.map(moved), label: from === to ? withNode(from, label) : spread(label) };
    }),
  };
}
