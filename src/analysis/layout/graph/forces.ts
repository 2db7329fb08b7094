import { forceLink, forceManyBody, forceSimulation, forceX, forceY, type SimulationNodeDatum } from 'd3-force';
import type { Pace } from '../../common/pacing';
import { placeLabels } from './edgeLabels';
import { OccupancyGrid } from './occupancyGrid';
import {
  borderPoint,
  LABEL_HEIGHT_PX,
  loopRoute,
  type Box,
  type Graph,
  type Placement,
  type Point,
  type Route,
} from './graph';

/** Steps of the simulation. More would settle the layout further, and take longer. */
const TICKS = 120;
/** Between two nodes: room for an arrow, beside that for its label. */
const ARROW_PX = 26;
/** The simulation's nodes are points, of which two that are joined end up about this far apart. */
const LINK_LENGTH = 40;
/** Width over height. */
const PAGE_SHAPE = 1.5;
/** Of a larger graph, only the labels around one node are drawn at a time. */
const MAX_LABELED_EDGES = 1000;

type Size = Pick<Box, 'width' | 'height'>;

interface Link {
  source: number;
  target: number;
}

/** Each node's connected component, named by one of its nodes. */
function clustersOf({ nodes, edges }: Graph): number[] {
  const leader = [...nodes.keys()];
  const find = (node: number): number => {
    for (; leader[node] !== node; node = leader[node]) leader[node] = leader[leader[node]];
    return node;
  };
  for (const { from, to } of edges) leader[find(from)] = find(to);
  return leader.map((_, node) => find(node));
}

async function simulate(count: number, links: Link[], pace: Pace): Promise<Point[]> {
  const bodies = Array.from({ length: count }, (): SimulationNodeDatum => ({}));
  const simulation = forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.001 ** (1 / TICKS))
    .force('links', forceLink(links))
    .force('charge', forceManyBody().strength(-60).theta(1.1))
    .force('x', forceX().strength(0.06))
    .force('y', forceY().strength(0.06));
  for (let tick = 1; tick <= TICKS && count > 1; tick++) {
    simulation.tick();
    await pace(tick, TICKS);
  }
  return bodies.map(({ x = 0, y = 0 }) => ({ x, y }));
}

/** Moves each box to the free place that is nearest to its point. */
function spreadOut(boxes: Box[], points: Point[], gap: Size): void {
  const meanOf = (size: keyof Size): number =>
    boxes.reduce((sum, box) => sum + box[size], 0) / boxes.length + gap[size];
  const [unitX, unitY] = [meanOf('width'), meanOf('height') * 1.25];
  const occupied = new OccupancyGrid();
  boxes.forEach((box, at) => {
    for (let step = 0; ; step++) {
      // A sunflower's spiral.
      const [radius, angle] = [Math.sqrt(step) * 0.3, step * 2.39996];
      box.x = (points[at].x / LINK_LENGTH + radius * Math.cos(angle)) * unitX;
      box.y = (points[at].y / LINK_LENGTH + radius * Math.sin(angle)) * unitY;
      if (occupied.put({ ...box, width: box.width + gap.width, height: box.height + gap.height })) return;
    }
  });
}

/** Sets the clusters side by side in rows, the tallest first, in about the shape of a page. */
function packInRows(clusters: Box[][], gap: Size): void {
  const frames = clusters.map((boxes) => {
    const [left, top] = [
      Math.min(...boxes.map(({ x, width }) => x - width / 2)),
      Math.min(...boxes.map(({ y, height }) => y - height / 2)),
    ];
    const width = Math.max(...boxes.map(({ x, width }) => x + width / 2)) - left + gap.width;
    const height = Math.max(...boxes.map(({ y, height }) => y + height / 2)) - top + gap.height;
    return { boxes, left, top, width, height };
  });
  const rowWidth = Math.sqrt(frames.reduce((area, { width, height }) => area + width * height, 0) * PAGE_SHAPE);
  let [x, y, rowHeight] = [0, 0, 0];
  for (const { boxes, left, top, width, height } of frames.sort((a, b) => b.height - a.height)) {
    if (x > 0 && x + width / 2 > rowWidth) [x, y, rowHeight] = [0, y + rowHeight, 0];
    for (const box of boxes) [box.x, box.y] = [box.x + x - left, box.y + y - top];
    [x, rowHeight] = [x + width, Math.max(rowHeight, height)];
  }
}

/** Bowed a little to one side, so that the edges of a pair that call each other stay apart. */
function bowedRoute(from: number, to: number, [a, b]: [Box, Box]): Route {
  const bow = 14 / Math.hypot(b.x - a.x, b.y - a.y);
  const middle = { x: (a.x + b.x) / 2 + (b.y - a.y) * bow, y: (a.y + b.y) / 2 - (b.x - a.x) * bow };
  return { from, to, points: [borderPoint(a, middle), middle, borderPoint(b, middle)], label: middle };
}

/** Puts nodes near those they are joined to. It takes far larger graphs than layers do, and is the same every time. */
export async function placeByForces(graph: Graph, pace: Pace): Promise<Placement> {
  const { nodes, edges } = graph;
  const boxes = nodes.map(({ width, height }): Box => ({ x: 0, y: 0, width, height }));
  const clusterOf = clustersOf(graph);
  const clusters = new Map(clusterOf.map((id) => [id, { boxes: [] as Box[], links: [] as Link[] }]));
  const placeOf = boxes.map((box, node) => clusters.get(clusterOf[node])!.boxes.push(box) - 1);
  for (const { from, to } of edges) {
    if (from !== to) clusters.get(clusterOf[from])!.links.push({ source: placeOf[from], target: placeOf[to] });
  }
  const widestLabel = edges.reduce((most, { labelWidth = 0 }) => Math.max(most, labelWidth), 0);
  const gap = { width: ARROW_PX + widestLabel, height: ARROW_PX + LABEL_HEIGHT_PX };
  let done = 0;
  for (const { boxes: own, links } of clusters.values()) {
    const points = await simulate(own.length, links, (tick) => pace(done + (own.length * tick) / TICKS, nodes.length));
    spreadOut(own, points, gap);
    done += own.length;
  }
  packInRows(
    Array.from(clusters.values(), (cluster) => cluster.boxes),
    gap,
  );

  const routes = edges.map(({ from, to }) =>
    from === to ? loopRoute(from, boxes[from]) : bowedRoute(from, to, [boxes[from], boxes[to]]),
  );
  const placement = { nodes: boxes, edges: routes };
  if (edges.length <= MAX_LABELED_EDGES) placeLabels(placement, edges);
  return placement;
}
