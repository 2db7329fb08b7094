import { expect, test } from 'vitest';
import { nameOf, NO_SPAN } from '../../trace/table';
import { drawTrace } from '../../trace/testing/drawTrace';
import { completionPathOf, criticalPathOf } from '../criticalPath/cachedPath';
import { spansThatMatter } from './overview';
import { EXPANDED, layOutRows } from './rows';

const { table } = await drawTrace(`
s: root 0-10000
  s: parse 1-9
    s: lex 2-3
      s: read 2-3
    s: check 4-5
  s: auth 10-19
  s: cache 20-29
    s: get 21-22 error=true
    s: log 23-24
  s: slow 100-9900
  s: beside 200-5000
    s: long 300-4000
    s: a 4001-4002
    s: b 4003-4004
`);
const paths = { table, criticalPath: criticalPathOf(table), completionPath: completionPathOf(table) };

function rowsOf({ root = NO_SPAN, headline = NO_SPAN, unfolded = [] } = {}) {
  return layOutRows(table, { root, matches: null }, EXPANDED, {
    matters: spansThatMatter(paths, root, headline),
    unfolded,
  });
}

function shown(options?) {
  const { spans, folds } = rowsOf(options);
  return Array.from(spans, (span) => (folds.has(span) ? `[${folds.get(span).end - span}]` : nameOf(table, span))).join(
    ' ',
  );
}

test("failures and the path's time keep their rows, and the runs between them are counted", () => {
  expect(shown()).toBe('root [5] cache get log slow [4]');
});

test("the headline's span keeps its row, however short", () => {
  expect(shown({ headline: 4 })).toBe('root parse [2] check auth cache get log slow [4]');
});

test('every span is at most one click away', () => {
  const reached = [...rowsOf().folds.keys()].flatMap((first) => {
    const { spans, folds } = rowsOf({ unfolded: [first] });
    return [...spans].filter((span) => !folds.has(span));
  });
  expect(new Set(reached).size).toBe(table.count);
});

test('in a focus off the path, long spans matter', () => {
  expect(shown({ root: 10 })).toBe('beside long [2]');
});
