import { forceLink, forceManyBody, forceSimulation, forceX, forceY, type SimulationNodeDatum } from 'd3-force';
import type { Pace } from '../pacing';
import { borderPoint, loopRoute, type Box, type Graph, type Placement, type Point, type Route } from './graph';

const TICKS = 120;
const GAP_PX = 18;

/** Moves each point to the nearest free cell of a unit grid, so that no two nodes overlap. */
function snapToGrid(points: Point[]): Point[] {
  const taken = new Set<string>();
  return points.map(({ x, y }) => {
    for (let step = 0; ; step++) {
      // A sunflower's spiral, dense enough to try every cell.
      const [radius, angle] = [Math.sqrt(step) * 0.3, step * 2.39996];
      const cell = { x: Math.round(x + radius * Math.cos(angle)), y: Math.round(y + radius * Math.sin(angle)) };
      if (taken.has(`${cell.x} ${cell.y}`)) continue;
      taken.add(`${cell.x} ${cell.y}`);
      return cell;
    }
  });
}

/** Bowed a little to one side, so that the edges of a pair that call each other stay apart. */
function bowedRoute(from: number, to: number, [a, b]: [Box, Box]): Route {
  const bow = 14 / Math.hypot(b.x - a.x, b.y - a.y);
  const middle = { x: (a.x + b.x) / 2 + (b.y - a.y) * bow, y: (a.y + b.y) / 2 - (b.x - a.x) * bow };
  return { from, to, points: [borderPoint(a, middle), middle, borderPoint(b, middle)], label: middle };
}

/** Puts nodes near those they are joined to. It takes far larger graphs than layers do, and is the same every time. */
export async function placeByForces({ nodes, edges }: Graph, pace: Pace): Promise<Placement> {
  const bodies = nodes.map((): SimulationNodeDatum => ({}));
  const links = edges.filter(({ from, to }) => from !== to).map(({ from, to }) => ({ source: from, target: to }));
  const simulation = forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.001 ** (1 / TICKS))
    .force('links', forceLink(links))
    .force('charge', forceManyBody().strength(-60).theta(1.1))
    .force('x', forceX().strength(0.06))
    .force('y', forceY().strength(0.06));
  for (let tick = 1; tick <= TICKS; tick++) {
    simulation.tick();
    await pace(tick, TICKS);
  }

  // The simulation's nodes are points about this far apart, which is stretched to a node's size.
  const unit = 15;
  const cellWidth = nodes.reduce((most, { width }) => Math.max(most, width), 0) + GAP_PX;
  const cellHeight = nodes.reduce((most, { height }) => Math.max(most, height), 0) + GAP_PX;
  const stretch = Math.sqrt(cellWidth / cellHeight / 1.6);
  const cells = snapToGrid(bodies.map(({ x = 0, y = 0 }) => ({ x: x / unit / stretch, y: (y / unit) * stretch })));
  const boxes = nodes.map(({ width, height }, node) => ({
    x: cells[node].x * cellWidth,
    y: cells[node].y * cellHeight,
    width,
    height,
  }));
  const routes = edges.map(({ from, to }) =>
    from === to ? loopRoute(from, boxes[from]) : bowedRoute(from, to, [boxes[from], boxes[to]]),
  );
  return { nodes: boxes, edges: routes };
}
