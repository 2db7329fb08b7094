import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { drawJaegerTrace, drawTrace, openTrace, spanIdOfLine } from '../../trace/testing/drawTrace';
import { mergeSpans } from '../callTree/callTree';
import { findCriticalPath } from '../criticalPath/criticalPath';
import { mergedLayout, timeOrderDepths } from './flameLayout';
import { markAncestors, WHOLE_TRACE } from './rows';
import { randomPicture } from '../testing/randomPicture';

const parallelChildren = () => openTrace(readFileSync('e2e/cases/parallel-children.json'));
const depthsOf = async ({ table }, scope = WHOLE_TRACE) => [...(await timeOrderDepths(table, scope))];
const layOut = async ({ table }, measure) =>
  mergedLayout((await mergeSpans(table, findCriticalPath(table))).tree, measure);
const framesOf = ({ start, width, depth }) =>
  Array.from(depth, (row, frame) => [row, start[frame] / 1000, width[frame] / 1000]);

function overlaps({ start, width, depth }) {
  const frames = [...depth.keys()].filter((frame) => depth[frame] >= 0);
  const shared = (a, b) => Math.min(start[a] + width[a], start[b] + width[b]) - Math.max(start[a], start[b]);
  return frames.flatMap((a) => frames.filter((b) => a < b && depth[a] === depth[b] && shared(a, b) > 1e-6));
}

describe('time order', () => {
  it('gives each parallel child a row', async () => {
    expect(await depthsOf(await parallelChildren())).toEqual([0, 1, 2, 3, 4]);
  });

  it('puts an overlapping sibling below the whole subtree, and reuses rows afterwards', async () => {
    const trace = await drawTrace(`
      a: root 0-100
        b: first 0-40
          c: inner 10-20
        b: overlapping 30-60
        b: after 60-70
        b: instant 70-70
        b: withInstant 70-80`);
    expect(await depthsOf(trace)).toEqual([0, 1, 2, 3, 1, 1, 2]);
    const matches = markAncestors(trace.table, Uint8Array.of(0, 0, 0, 1, 0, 0, 0));
    expect(await depthsOf(trace, { root: -1, matches })).toEqual([0, -1, -1, 1, -1, -1, -1]);
    expect(await depthsOf(trace, { root: 1, matches: null })).toEqual([-1, 0, 1, -1, -1, -1, -1]);
  });

  it('goes level by level where whole subtrees would push a sibling out of sight', async () => {
    const chain = Array.from({ length: 300 }, (_, at) => `${' '.repeat(at + 2)}c: deep 10-20`).join('\n');
    const trace = await drawTrace(
      `a: root 0-100\n b: first 0-50\n${chain}\n b: second 5-90\n  c: beside 15-30\n  c: after 20-40`,
    );
    const depth = await depthsOf(trace);
    expect([...depth.slice(0, 4), ...depth.slice(-3)]).toEqual([0, 1, 3, 5, 2, 4, 3]);
    expect(overlaps({ start: trace.table.start, width: trace.table.duration, depth })).toEqual([]);
  });

  it('hides no span behind another, and keeps each below its parent', async () => {
    const property = fc.asyncProperty(randomPicture, async (picture) => {
      const trace = await drawTrace(picture);
      const { start, duration, parent } = trace.table;
      const depth = await depthsOf(trace);
      expect(overlaps({ start, width: duration, depth })).toEqual([]);
      expect(depth.filter((row, span) => row <= (depth[parent[span]] ?? -1))).toEqual([]);
    });
    await fc.assert(property, { seed: 1 });
  }, 60_000);
});

describe('merged', () => {
  it('does not stretch a parent over its parallel children', async () => {
    expect(framesOf(await layOut(await parallelChildren(), 'elapsed'))).toEqual([
      [0, 0, 1000],
      [1, 0, 600],
    ]);
  });

  const picture = `
    a: root 0-1000
      b: serial 0-500
      c: shard 600-800
        d: disk 600-700
      c: shard 600-800
      ~e: later 2000-2300
        f: work 2000-2100`;

  it('takes nothing from a serial sibling, and gives later work a stack of its own', async () => {
    expect(framesOf(await layOut(await drawTrace(picture), 'elapsed'))).toEqual([
      [0, 0, 1000],
      [1, 0, 500],
      [1, 500, 200],
      [2, 500, 50],
      [0, 1000, 300],
      [1, 1000, 100],
    ]);
  });

  it('shows only the critical path when asked', async () => {
    expect(framesOf(await layOut(await drawTrace(picture), 'critical')).filter(([row]) => row >= 0)).toEqual([
      [0, 0, 1000],
      [1, 0, 500],
      [1, 500, 200],
      [2, 500, 100],
    ]);
  });

  it.each(['elapsed', 'critical'])(
    'keeps frames apart and within their parents by %s time',
    async (measure) => {
      const property = fc.asyncProperty(randomPicture, async (random) => {
        const layout = await layOut(await drawTrace(random), measure);
        const { start, width, depth, parent } = layout;
        expect(overlaps(layout)).toEqual([]);
        const outside = (above, frame) => start[frame] + width[frame] > start[above] + width[above] + 1e-6;
        expect([...parent].filter((above, frame) => depth[frame] > 0 && outside(above, frame))).toEqual([]);
      });
      await fc.assert(property, { seed: 1 });
    },
    60_000,
  );
});

it.each([
  ['deep', (span) => span, 50_000],
  ['wide', () => 1, 2],
])(
  'lays out a trace that is 50,000 %s',
  async (_, parentLine, nodes) => {
    const jaeger = drawJaegerTrace('a: x 0-100\n a: x 0-100');
    const [root, child] = jaeger.spans;
    jaeger.spans = Array.from({ length: 50_000 }, (_, span) => ({
      ...(span ? child : root),
      spanID: spanIdOfLine(span + 1),
      references: span ? [{ ...child.references[0], spanID: spanIdOfLine(parentLine(span)) }] : [],
    }));
    const trace = await openTrace(jaeger);
    expect((await depthsOf(trace)).at(-1)).toBe(49_999);
    const { depth, width } = await layOut(trace, 'elapsed');
    expect([depth.length, depth.at(-1), Math.round(width.at(-1))]).toEqual([nodes, nodes - 1, 100_000]);
  },
  120_000,
);
