import { MICROSECOND, toDecimal, type Nanoseconds } from '../trace/time';

/** Null and NaN leave the cell empty. */
export type CsvValue = string | number | null;

export type CsvColumn = [heading: string, valueOf: (row: number) => CsvValue];

const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Spreadsheets skip white space and control characters before the sign, and some take its full-width form. */
const FORMULA_START = /^([\t\r\n]|[\s\p{Cc}]*[=+\-@＝＋－＠])/u;

/** One cell of RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvCell(value: CsvValue): string {
  if (typeof value !== 'string') return Number.isFinite(value) ? String(value) : '';
  const inert = FORMULA_START.test(value) && !PLAIN_NUMBER.test(value) ? `'${value}` : value;
  // Some spreadsheets also split at semicolons and tabs.
  return /[",;\t\r\n]|^ | $/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A time as microseconds, with every digit down to the nanosecond. */
export function csvMicros(time: Nanoseconds): string {
  const nanos = Math.round(time);
  // A float prints as the decimal that it came from, up to 15 digits.
  return Math.abs(nanos) < 1e15 ? String(nanos / MICROSECOND) : toDecimal(BigInt(nanos), MICROSECOND);
}

const ROWS_PER_PIECE = 2048;

/** Without this mark, Excel reads the file in the system's legacy code page. */
const BYTE_ORDER_MARK = '\uFEFF';

const line = (values: CsvValue[]): string => `${values.map(csvCell).join(',')}\r\n`;

/** A CSV file. Rows are asked for in order. In the worker, pass `job.pace`. */
export async function writeCsv(
  columns: CsvColumn[],
  rowCount: number,
  pace?: (done: number, total: number) => Promise<void> | void,
): Promise<Blob> {
  const pieces = [new Blob([BYTE_ORDER_MARK, line(columns.map(([heading]) => heading))])];
  for (let row = 0; row < rowCount;) {
    const end = Math.min(rowCount, row + ROWS_PER_PIECE);
    let text = '';
    for (; row < end; row++) text += line(columns.map(([, valueOf]) => valueOf(row)));
    pieces.push(new Blob([text]));
    await pace?.(end, rowCount);
  }
  return new Blob(pieces, { type: 'text/csv;charset=utf-8' });
}
