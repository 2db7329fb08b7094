import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { readCase } from '../testing/corpus';
import { contentOf, refusalOf } from '../testing/reading';
import { plainNumber } from './numbers';

describe.for([
  ['clickhouse-otel-traces.csv', 'Duration'],
  ['grafana-rows.csv', 'startTime'],
])('%s', ([file, longNumber]) => {
  const text = String(readCase(`dumps/${file}`));
  const rows = Papa.parse(text.trim()).data;
  const tracesOf = async (csv) => (await contentOf(csv)).traces;
  const withCell = (column, value) => Papa.unparse(rows.with(2, rows[2].with(rows[0].indexOf(column), value)));

  test.for(
    Object.entries({
      'with semicolons after a sep line': `sep=;\n${Papa.unparse(rows, { delimiter: ';' })}`,
      'with tabs': Papa.unparse(rows, { delimiter: '\t' }),
      'with all cells quoted': Papa.unparse(rows, { quotes: true }),
      'with its columns reversed': Papa.unparse(rows.map((row) => row.toReversed())),
      'with spaces around its cells': Papa.unparse(rows.map((row) => row.map((cell) => ` ${cell} `))),
      'between a title and empty rows': `Slow requests\n\n${text}\n,,,\n`,
    }),
  )('reads the same %s', async ([, csv]) => {
    expect(await tracesOf(csv)).toEqual(await tracesOf(text));
  });

  test('is refused if a spreadsheet has rounded a number', async () => {
    expect(await refusalOf(withCell(longNumber, '1.77245E+12'))).toContain(`line 3 the ${longNumber} "1.77245E+12"`);
  });

  test('loses only a row that is torn', async () => {
    const lines = text.split('\n');
    expect(await contentOf(lines.toSpliced(2, 0, lines[2].slice(0, 90)).join('\n'))).toEqual({
      traces: await tracesOf(text),
      notices: ['file: line 3 is damaged and is left out'],
    });
  });
});

test.for([
  ['1.234.567,5', 1234567.5],
  ['1,234,567.5', 1234567.5],
  ['0,250', 0.25],
  ['2.50000000E+08', 250000000],
  ['2.5E+08', null],
  ['1,250', null],
])('the cell %s is %s', ([cell, number]) => {
  const plain = plainNumber(cell);
  expect(plain && Number(plain)).toBe(number);
});
