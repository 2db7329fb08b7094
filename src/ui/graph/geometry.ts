export interface Point {
  x: number;
  y: number;
}

/** `x` and `y` are its center. */
export interface Box extends Point {
  width: number;
  height: number;
}

export interface DrawnEdge {
  from: number;
  to: number;
  points: Point[];
  label: Point;
}

/** What the `layoutGraph` job returns. Null is a node or edge that was left out. */
export interface DrawnGraph {
  nodes: (Box | null)[];
  edges: (DrawnEdge | null)[];
}

export const NO_NODE = -1;

const at = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** SVG for a smooth line from the first point to the last, drawn towards those between. */
export function svgCurve(points: Point[]): string {
  const bends = points.slice(1, -1).map((point, index) => {
    const next = points[index + 2];
    const isLast = index === points.length - 3;
    return `Q${at(point)} ${at(isLast ? next : { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
  });
  return `M${at(points[0])}${bends.join('') || `L${at(points[1])}`}`;
}

const ARROW_PX = 7;

export function svgArrow(points: Point[]): string {
  const [before, tip] = points.slice(-2);
  const angle = Math.atan2(before.y - tip.y, before.x - tip.x);
  const corner = (turn: number): string =>
    at({ x: tip.x + ARROW_PX * Math.cos(angle + turn), y: tip.y + ARROW_PX * Math.sin(angle + turn) });
  return `M${at(tip)}L${corner(0.45)}L${corner(-0.45)}Z`;
}

/** The box around some nodes and the bends of some edges. */
export function boundsOf({ nodes, edges }: DrawnGraph): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  const cover = ({ x, y, width = 0, height = 0 }: Point & Partial<Box>): void => {
    [left, right] = [Math.min(left, x - width / 2), Math.max(right, x + width / 2)];
    [top, bottom] = [Math.min(top, y - height / 2), Math.max(bottom, y + height / 2)];
  };
  for (const box of nodes) if (box) cover(box);
  for (const edge of edges) edge?.points.forEach(cover);
  if (left > right) return { x: 0, y: 0, width: 1, height: 1 };
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

/** The nearest node in a direction, where straying sideways counts for more than going on. Or `from` itself. */
export function nodeToward({ nodes }: DrawnGraph, from: number, direction: Point): number {
  const origin = nodes[from]!;
  let [best, minCost] = [from, Infinity];
  nodes.forEach((box, node) => {
    if (!box) return;
    const [dx, dy] = [box.x - origin.x, box.y - origin.y];
    const ahead = dx * direction.x + dy * direction.y;
    const cost = ahead + 3 * Math.abs(dx * direction.y - dy * direction.x);
    if (ahead > 1 && cost < minCost) [best, minCost] = [node, cost];
  });
  return best;
}
