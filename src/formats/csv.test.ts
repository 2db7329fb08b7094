import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { csvCell, csvMicros, writeCsv } from './csv';
import { parseCsv } from './testing/parseCsv';

describe('a cell', () => {
  it.each([
    ['=1+1', "'=1+1"],
    ['+cmd|x', "'+cmd|x"],
    ['-2+3', "'-2+3"],
    ['@SUM(A1)', "'@SUM(A1)"],
    ['  =1+1', "'  =1+1"],
    ['\0=1', "'\0=1"],
    ['＝1+1', "'＝1+1"],
    ['\tx', `"'\tx"`],
    ['-1\n=2', `"'-1\n=2"`],
    ['=HYPERLINK("a","b")', `"'=HYPERLINK(""a"",""b"")"`],
  ])('keeps %j from being a formula', (text, cell) => expect(csvCell(text)).toBe(cell));

  it.each([
    [-12.5, '-12.5'],
    ['-12.5', '-12.5'],
    ['-1e-7', '-1e-7'],
    ['-9223372036854775808', '-9223372036854775808'],
    ['a=b', 'a=b'],
    [0, '0'],
    [NaN, ''],
    [null, ''],
  ])('writes %j as %j', (value, cell) => expect(csvCell(value)).toBe(cell));

  it('has every digit of a time', () => {
    expect([1, -1500, 9_007_199_254_740_991].map(csvMicros)).toEqual(['0.001', '-1.5', '9007199254740.991']);
  });
});

describe('a file', () => {
  it('has a byte order mark, a heading and CRLF line ends', async () => {
    const blob = await writeCsv(
      [
        ['n', (row) => row],
        ['=key', () => 'µ,s'],
      ],
      2,
    );
    expect(Buffer.from(await blob.arrayBuffer()).toString()).toBe('\uFEFFn,\'=key\r\n0,"µ,s"\r\n1,"µ,s"\r\n');
  });

  it('reads back as it was written, but for the apostrophes', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a1",;\r\n =-@é') });
    const property = fc.asyncProperty(fc.array(fc.tuple(text, text)), async (rows) => {
      const columns = [0, 1].map((at) => [`c${at}`, (row) => rows[row][at]]);
      const [, ...read] = parseCsv(await (await writeCsv(columns, rows.length)).text());
      expect(read.map((cells) => cells.map((cell) => cell.replace(/^'/, '')))).toEqual(rows);
      expect(read.flat().filter((cell) => /^\s*[=@-]/.test(cell) && !/^-1+$/.test(cell))).toEqual([]);
    });
    await fc.assert(property, { seed: 1 });
  });

  it('keeps every row of a long table, and reports progress', async () => {
    const reports = [];
    const blob = await writeCsv([['n', (row) => row]], 5000, (done) => void reports.push(done));
    expect(parseCsv(await blob.text()).flat()).toEqual(['n', ...Array.from({ length: 5000 }, (_, row) => `${row}`)]);
    expect(reports).toEqual([2048, 4096, 5000]);
  });
});
