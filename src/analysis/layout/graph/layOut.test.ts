import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { unpaced } from '../../common/pacing';
import { heaviestPart } from './graph';
import { placeInLayers } from './layered';
import { layOutGraph } from './layOut';

const graphOf = (count, edges) => ({
  nodes: Array.from({ length: count }, () => ({ width: 120, height: 40 })),
  edges: edges.map(([from, to, weight]) => ({ from, to, weight })),
});
const layOut = (graph, options = {}) => layOutGraph({ ...graph, ...options }, placeInLayers, unpaced);

function expectSound({ nodes, edges }) {
  const boxes = nodes.filter(Boolean);
  const overlap = (a, b) => a !== b && Math.abs(a.x - b.x) < 120 && Math.abs(a.y - b.y) < 40;
  expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
  const onBorder = ({ x, y }, box) => Math.abs(Math.max(Math.abs(x - box.x) / 60, Math.abs(y - box.y) / 20) - 1) < 1e-6;
  const joins = ({ from, to, points }) => onBorder(points[0], nodes[from]) && onBorder(points.at(-1), nodes[to]);
  expect(edges.filter((edge) => edge && !joins(edge))).toEqual([]);
}

const pairs = (text) => text.split(' ').map((pair) => pair.split(/\D/).map(Number));

describe.each(['layers', 'forces'])('%s', (method) => {
  it('take cycles, loops, repeated edges and lone nodes', async () => {
    const layout = await layOut(graphOf(5, pairs('0>1 1>2 2>0 2>2 1>0 2>3 2>3')), { method });
    expect([...layout.nodes, ...layout.edges]).not.toContain(null);
    expectSound(layout);
    expect(layout.edges[0].label).not.toEqual(layout.edges[4].label);
  });

  it('take an empty graph', async () => {
    expect(await layOut(graphOf(0, []), { method })).toEqual({ nodes: [], edges: [], method });
  });
});

it.each([
  ['right', 'x'],
  ['down', 'y'],
])('layers going %s put callers first', async (direction, axis) => {
  const { nodes } = await layOut(graphOf(3, pairs('2>0 0>1')), { direction });
  expect([0, 1, 2].sort((a, b) => nodes[a][axis] - nodes[b][axis])).toEqual([2, 0, 1]);
});

it('layers keep siblings in the order given', async () => {
  const { nodes } = await layOut(graphOf(5, pairs('0>1 1>2 0>3 0>4')));
  expect([4, 3, 1].sort((a, b) => nodes[a].y - nodes[b].y)).toEqual([1, 3, 4]);
});

it('forces put no label on a node or another label, and find room for most', async () => {
  const joined = Array.from({ length: 45 }, (_, n) => [n % 14, (n * 5 + Math.floor(n / 14) + 1) % 14]);
  const graph = graphOf(14, joined);
  for (const edge of graph.edges) edge.labelWidth = 28;
  const { nodes, edges } = await layOut(graph, { method: 'forces' });
  const labels = edges.filter(({ isCrowded }) => !isCrowded).map(({ label }) => ({ ...label, width: 28, height: 14 }));
  const covers = (a, b) =>
    a !== b && 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
  expect(labels.filter((label) => [...nodes, ...labels].some((other) => covers(label, other)))).toEqual([]);
  expect(labels.length).toBeGreaterThan(38);
});

it('forces keep apart what no edge joins', async () => {
  const { nodes } = await layOut(graphOf(10, pairs('0>2 2>4 4>6 6>8 1>3 1>5 1>7 1>9')), { method: 'forces' });
  const [even, odd] = [0, 1].map((rest) => nodes.filter((_, node) => node % 2 === rest));
  const allBefore = (some, others, axis) => some.every((a) => others.every((b) => a[axis] < b[axis]));
  expect(['x', 'y'].some((axis) => allBefore(even, odd, axis) || allBefore(odd, even, axis))).toBe(true);
});

it('keeps the heaviest part of a graph that is too large', () => {
  const part = heaviestPart(graphOf(6, pairs('0>1:1 1>2:50 2>3:40 3>4:2 1>3:5')), { nodes: 4, edges: 2 });
  expect([part.nodeIndexes, part.edgeIndexes]).toEqual([
    [1, 2, 3],
    [1, 2],
  ]);
  expect(part.edges.map(({ from, to }) => `${from}>${to}`)).toEqual(['0>1', '1>2']);
});

const LARGE = `${process.env.TRACE_CORPUS}/api/dependencies-large.json`;

it.skipIf(!existsSync(LARGE))(
  'draws a real graph of 1,238 services whole, or its busiest 1,000 edges in layers',
  async () => {
    const reply = JSON.parse(readFileSync(LARGE, 'utf8'));
    const calls = reply.data ?? reply;
    const names = [...new Set(calls.flatMap(({ parent, child }) => [parent, child]))];
    const edges = calls.map(({ parent, child, callCount }) => [names.indexOf(parent), names.indexOf(child), callCount]);
    const whole = await layOut(graphOf(names.length, edges));
    expect([whole.method, whole.nodes.filter(Boolean).length, whole.edges.filter(Boolean).length]).toEqual([
      'forces',
      1238,
      4271,
    ]);
    expectSound(whole);
    const layered = await layOut(graphOf(names.length, edges), { method: 'layers' });
    expect(layered.edges.filter(Boolean)).toHaveLength(1000);
    expectSound(layered);
  },
  180_000,
);
