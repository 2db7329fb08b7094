import { OccupancyGrid } from './occupancyGrid';
import { LABEL_HEIGHT_PX, type GraphEdge, type Placement, type Point, type Route } from './graph';

/** Positions to try for a label, as shares of the edge's length, the best first. */
const PLACES = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];
const PADDING_PX = 6;

/** On the curve that is drawn through three points. A loop has its one place. */
function placesOn({ from, to, points: [a, b, c], label }: Route): Point[] {
  if (from === to) return [label];
  const along = (axis: 'x' | 'y', t: number): number =>
    (1 - t) ** 2 * a[axis] + 2 * t * (1 - t) * b[axis] + t * t * c[axis];
  return PLACES.map((t) => ({ x: along('x', t), y: along('y', t) }));
}

/** Slides each label along its edge until it covers no node and no other label. The heaviest edges choose first. */
export function placeLabels({ nodes, edges: routes }: Placement, edges: GraphEdge[]): void {
  const occupied = new OccupancyGrid();
  for (const box of nodes) occupied.put(box);
  for (const edge of [...edges.keys()].sort((a, b) => (edges[b].weight ?? 1) - (edges[a].weight ?? 1))) {
    const { labelWidth } = edges[edge];
    if (!labelWidth) continue;
    const size = { width: labelWidth + PADDING_PX, height: LABEL_HEIGHT_PX };
    const place = placesOn(routes[edge]).find((point) => occupied.put({ ...point, ...size }));
    if (place) routes[edge].label = place;
    else routes[edge].isCrowded = true;
  }
}
