import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { labelOf } from '../../trace/table';
import { drawTrace } from '../../trace/testing/drawTrace';
import { mergeSpans } from './callTree';
import { findCriticalPath } from '../criticalPath/criticalPath';
import { markAncestors } from '../layout/rows';
import { randomPicture } from '../testing/randomPicture';

const merge = (table, scope?) => mergeSpans(table, findCriticalPath(table), scope);

function pathOf(tree, node) {
  const { service, name } = tree.labels[tree.label[node]];
  return `${tree.parent[node] < 0 ? '' : `${pathOf(tree, tree.parent[node])} > `}${service}: ${name}`;
}

/** Times in µs. */
const rowsOf = (tree, ...sums) =>
  Array.from(tree.parent, (_, node) => [
    pathOf(tree, node),
    ...sums.map((sum) => tree[sum][node] / (['spans', 'errors', 'matches', 'async'].includes(sum) ? 1 : 1000)),
  ]);

const SHOP = `
web: GET 0-1000
  db: query 0-100 error=true
  cart: load 100-900
    db: query 200-400
    db: query 300-700
  db: query 900-950
  ~mail: send 950-3000`;

describe('merging by call path', () => {
  it('sums like spans under one parent node, and puts the heaviest first', async () => {
    const { tree, nodeOf, longest } = await merge((await drawTrace(SHOP)).table);
    expect(rowsOf(tree, 'spans', 'errors', 'async', 'total', 'self', 'critical', 'criticalTotal', 'share')).toEqual([
      ['web: GET', 1, 0, 0, 1000, 0, 50, 1000, 1000],
      ['web: GET > cart: load', 1, 0, 0, 800, 300, 400, 800, 800],
      ['web: GET > cart: load > db: query', 2, 0, 0, 600, 600, 400, 400, 500],
      ['web: GET > db: query', 2, 1, 0, 150, 150, 150, 150, 150],
      ['web: GET > mail: send', 1, 0, 1, 2050, 2050, 0, 0, 50],
    ]);
    expect([...tree.subtreeEnd]).toEqual([5, 3, 3, 4, 5]);
    expect([...nodeOf]).toEqual([0, 3, 1, 2, 2, 3, 4]);
    expect([...longest]).toEqual([0, 2, 4, 1, 6]);
  });

  it('keeps to the focus and the filter', async () => {
    const { table } = await drawTrace(SHOP);
    const matches = markAncestors(table, Uint8Array.of(0, 1, 0, 1, 0, 0, 0));
    const { tree, nodeOf } = await merge(table, { root: 2, matches });
    expect(rowsOf(tree, 'spans', 'matches', 'total', 'self')).toEqual([
      ['cart: load', 1, 0, 800, 300],
      ['cart: load > db: query', 1, 1, 200, 200],
    ]);
    expect([...nodeOf]).toEqual([-1, -1, 0, 1, -1, -1, -1]);
  });

  it('agrees with counting microsecond by microsecond', async () => {
    const property = fc.asyncProperty(randomPicture, async (picture) => {
      const { table } = await drawTrace(picture);
      const { parent, start, duration } = table;
      const spans = [...parent.keys()];
      const runs = (span, time) => start[span] <= time && time < start[span] + duration[span];
      const spanPath = (span) => (parent[span] < 0 ? '' : `${spanPath(parent[span])} > `) + labelOf(table, span);
      const expected = {};
      for (const span of spans) {
        const sums = (expected[spanPath(span)] ??= [0, 0, 0]);
        for (let time = start[span]; runs(span, time); time += 1000) {
          const childrenAt = (of) => spans.filter((other) => parent[other] === of && runs(other, time)).length;
          sums[0]++;
          if (childrenAt(span) === 0) sums[1]++;
          sums[2] += parent[span] < 0 ? 1 : Number(runs(parent[span], time)) / childrenAt(parent[span]);
        }
      }
      const rows = rowsOf((await merge(table)).tree, 'total', 'self', 'share');
      expect(rows).toHaveLength(Object.keys(expected).length);
      for (const [path, ...sums] of rows) expect(sums).toEqual(expected[path].map((sum) => expect.closeTo(sum, 6)));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  }, 60_000);
});
