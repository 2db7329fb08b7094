import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sqlLines, stackLines } from './codeLines';
import { languageOf } from './language';

const textOf = ({ pieces }) => pieces.map(({ text }) => text).join('');
const drawn = (lines) => lines.map((line) => '  '.repeat(line.indent) + textOf(line).trimEnd());

test('SQL gets a line for each clause and condition', () => {
  const statement =
    "select distinct o.from, extract(day from t) from orders o left join items i on i.id = o.id where note = 'a from b' " +
    'and n between 1 and 2 and id in (select id from late) order by 1';
  expect(drawn(sqlLines(statement))).toEqual([
    'select distinct o.from, extract(day from t)',
    'from orders o',
    'left join items i on i.id = o.id',
    "where note = 'a from b'",
    '  and n between 1 and 2',
    '  and id in (',
    '  select id',
    '  from late)',
    'order by 1',
  ]);
  expect(drawn(sqlLines('DELETE FROM t \nWHERE a = ? LIMIT 1'))).toEqual(['DELETE FROM t', 'WHERE a = ?', 'LIMIT 1']);
});

test('SQL that its author indented keeps its lines', () => {
  expect(drawn(sqlLines('SELECT a,\n  b FROM t'))).toEqual(['SELECT a,', '  b FROM t']);
});

const kinds = (stack) => stackLines(stack).map(({ pieces }) => pieces[0].kind ?? 'own');

test("a stack trace's messages and library frames are told from the program's own", () => {
  const python =
    'Traceback (most recent call last):\n  File "/v/site-packages/flask/app.py", line 1, in run\n    go()\n' +
    '  File "/app/shop.py", line 2, in go\n    1 / 0\nZeroDivisionError: division by zero\n';
  expect(kinds(python)).toEqual(['own', 'library', 'library', 'own', 'own', 'message']);
  const java =
    'java.io.IOException: closed at last\n\tat shop.Cart.get(Cart.java:1)\n\tat java.lang.Thread.run(T.java:2)';
  expect(kinds(java)).toEqual(['message', 'own', 'library']);
  expect(kinds(java.replaceAll('\n\t', ' '))).toEqual(['message', 'own', 'library']);
});

test('no layout changes a character', () => {
  const parts = ['select', 'from', 'and', ' ', '\n', '\t', '(', ')', "'", '"', '/*', '-- ', ' at a(', '\\n', '1', '😀'];
  const property = fc.property(fc.string({ unit: fc.constantFrom(...parts), maxLength: 30 }), (text) => {
    for (const layOut of [sqlLines, stackLines]) expect(layOut(text).map(textOf).join('')).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  ['db.statement', '/* app */ SELECT a FROM t', 'sql'],
  ['db.query.text', 'GET session:1', undefined],
  ['search.query', 'select a plan', undefined],
  ['exception.stacktrace', 'Error: no\n    at /app/a.js:1:2', 'stack'],
  ['otel.status_description', 'Traceback (most recent call last):\n  File "a.py"', 'stack'],
  ['cloud.stack', 'production', undefined],
])('%s = %j is in %s', (key, text, language) => {
  expect(languageOf(key, text)).toBe(language);
});
