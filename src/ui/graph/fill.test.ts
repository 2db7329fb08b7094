import { expect, test } from 'vitest';
import { scaleWithin, spreadOver } from './fill';
import { boundsOf, type DrawnGraph } from './geometry';

const box = (x: number, y: number) => ({ x, y, width: 100, height: 20 });

const GRAPH: DrawnGraph = {
  nodes: [box(0, 0), box(900, 180), null],
  edges: [
    {
      from: 0,
      to: 1,
      points: [
        { x: 0, y: 10 },
        { x: 450, y: 90 },
        { x: 900, y: 170 },
      ],
      label: { x: 450, y: 90 },
    },
    null,
  ],
};

test('a flat graph is spread over the height, at the same scale and with its edges attached', () => {
  const room = { width: 1048, height: 468 };
  const spread = spreadOver(GRAPH, room, 0);
  expect(spread.nodes).toEqual([box(0, 0), box(900, 360), null]);
  expect(spread.edges[0]!.points.map(({ y }) => y)).toEqual([10, 180, 350]);
  expect(scaleWithin(boundsOf(spread), room)).toBe(1);
});

test('a graph that overflows its room at a scale that can be read stays as it is', () => {
  expect(spreadOver(GRAPH, { width: 300, height: 200 }, 0.85)).toEqual(GRAPH);
});
