import { expect, test } from 'vitest';
import { spanOfParam, spanParam } from '../../trace/spanParam';
import { spanIdOf } from '../../trace/table';
import { spanIdOfLine } from '../../trace/testing/drawTrace';
import { outline } from '../../trace/testing/outline';
import { mergedTable } from './mergedTable';
import { comparePictures } from './testing/comparing';

test('each row is its span of B, or of A where it was removed', async () => {
  const { a, b, rows } = await comparePictures(
    'web: GET 0-100\n web: render 0-5\n cache: lookup 5-10 peer.service=redis\n  web: parse 6-7',
    'web: GET 0-200\n db: SELECT 0-90\n web: render 100-150',
  );
  const table = mergedTable(rows, a.table, b.table);
  expect(outline(table)).toEqual([
    'web: GET 0-200',
    '  db: SELECT 0-90',
    '  web: render 100-150',
    '  cache: lookup 5-10',
    '    web: parse 6-7',
  ]);
  expect(Array.from(table.parent, (_, row) => spanIdOf(table, row))).toEqual([1, 2, 3, 3, 4].map(spanIdOfLine));
  expect(Array.from(table.peer, (peer) => table.peers[peer])).toEqual(['', '', '', 'redis', '']);
  expect(Array.from(table.parent, (_, row) => spanOfParam(table, spanParam(table, row)))).toEqual([0, 1, 2, 3, 4]);
  expect(table.service[4]).toBe(table.service[0]);
});
