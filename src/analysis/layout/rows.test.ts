import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nameOf, NO_SPAN } from '../../trace/table';
import { drawTrace } from '../../trace/testing/drawTrace';
import {
  collapsedOneLevel,
  EXPANDED,
  expandedOneLevel,
  layOutRows,
  markAncestors,
  WHOLE_TRACE,
  withAncestorsExpanded,
} from './rows';

const { table } = await drawTrace(`
s: root 0-100
  s: get 1-9
    s: a 2-3
  s: get 10-19
  s: get 20-29
    s: b 21-22
      s: c 21-22
  s: put 30-39
  s: get 40-49
  s: get 50-59
`);

function shown(scope, collapse, unfolded = null) {
  const { spans, folds } = layOutRows(table, scope, collapse, unfolded && { calls: table.name, unfolded });
  return Array.from(spans, (span) => nameOf(table, span) + (folds.has(span) ? `×${folds.get(span).count}` : '')).join(
    ' ',
  );
}

test('a flipped span is the opposite of its level', () => {
  expect(shown(WHOLE_TRACE, { ...EXPANDED, flipped: [4] })).toBe('root get a get get put get get');
  expect(shown(WHOLE_TRACE, { depth: 1, flipped: [4] })).toBe('root get get get b put get get');
});

test('only matches and their ancestors get rows, within the focus', () => {
  const matches = markAncestors(table, Uint8Array.of(0, 0, 0, 0, 0, 1, 0, 1, 0, 0));
  expect(shown({ root: NO_SPAN, matches }, EXPANDED)).toBe('root get b put');
  expect(shown({ root: 4, matches }, EXPANDED)).toBe('get b');
});

test('three or more neighboring like siblings fold, and a run unfolds whole', () => {
  expect(shown(WHOLE_TRACE, EXPANDED, [])).toBe('root get×3 put get get');
  expect(shown(WHOLE_TRACE, EXPANDED, [1])).toBe('root get a get get b c put get get');
});

test('siblings that a filter makes neighbors fold too', () => {
  const matches = markAncestors(table, Uint8Array.of(0, 1, 0, 1, 0, 0, 0, 0, 1, 1));
  expect(shown({ root: NO_SPAN, matches }, EXPANDED, [])).toBe('root get×4');
});

const collapses = fc.record({ depth: fc.nat(5), flipped: fc.uniqueArray(fc.nat(table.count - 1)) });
const rowsOf = (collapse) => layOutRows(table, WHOLE_TRACE, collapse, null);

test('expanding its ancestors gives any span a row, and takes none away', () => {
  const property = fc.property(collapses, fc.nat(table.count - 1), (collapse, span) => {
    const after = [...rowsOf(withAncestorsExpanded(table, collapse, span)).spans];
    expect(after).toEqual(expect.arrayContaining([span, ...rowsOf(collapse).spans]));
  });
  fc.assert(property, { seed: 1 });
});

test('expanding a level adds exactly the children of the collapsed rows', () => {
  const property = fc.property(collapses, (collapse) => {
    const before = rowsOf(collapse);
    const expected = [...table.parent.keys()].filter((span) => span === 0 || before.spans.includes(table.parent[span]));
    expect([...rowsOf(expandedOneLevel(table, before)).spans]).toEqual(expected);
  });
  fc.assert(property, { seed: 2 });
});

test('collapsing a level takes away exactly the deepest rows', () => {
  const property = fc.property(collapses, (collapse) => {
    const before = rowsOf(collapse);
    const deepest = Math.max(1, ...Array.from(before.spans, (span) => table.depth[span]));
    const expected = before.spans.filter((span) => table.depth[span] < deepest);
    expect(rowsOf(collapsedOneLevel(table, before)).spans).toEqual(expected);
  });
  fc.assert(property, { seed: 3 });
});
