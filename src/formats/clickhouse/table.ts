import { parseIsoTime } from '../../trace/time';
import type { Json, JsonObject } from '../json/values';
import { BadCell, type Cells, type TableLayout, type TableStyle } from '../tables/layout';
import { plainNumber } from '../tables/numbers';
import { parseLiteral, unescaped } from './literals';
import { CLICKHOUSE } from './row';

const TEXTS = 'ParentSpanId TraceState SpanKind ServiceName ScopeName ScopeVersion StatusCode StatusMessage'.split(' ');
const NESTED = {
  Events: ['Timestamp', 'Name', 'Attributes'],
  Links: ['TraceId', 'SpanId', 'TraceState', 'Attributes'],
};
const LISTS = [
  ...['ResourceAttributes', 'SpanAttributes'],
  ...Object.entries(NESTED).flatMap(([column, keys]) => [column, ...keys.map((key) => `${column}.${key}`)]),
];

function listOf(column: string, cell: string, style: TableStyle): Json | undefined {
  const value = parseLiteral(cell);
  if (typeof value === 'string') return void style.loseCell(column);
  if (!Array.isArray(value) || !(column === 'Events' || column === 'Links')) return value;
  const named = (tuple: Json[]): JsonObject => Object.fromEntries(NESTED[column].map((key, at) => [key, tuple[at]]));
  return value.map((item) => (Array.isArray(item) ? named(item) : item));
}

/** `TabSeparated` escapes every backslash and quote, which a spreadsheet's tabs do not. */
const isEscaped = (text: string): boolean => !/['\\]/.test(text.replace(/\\[\\'bfrnt0]/g, ''));

function toRow(cells: Cells, style: TableStyle): JsonObject {
  const row: JsonObject = {};
  for (const [column, cell] of Object.entries(cells)) {
    if (!cell || cell === '\\N') continue;
    if (LISTS.includes(column)) row[column] = listOf(column, cell, style);
    else row[column] = /[\t|]/.test(style.delimiter) && isEscaped(cell) ? unescaped(cell) : cell;
  }
  const timestamp = cells.Timestamp!.trim().replace(/(?<=\d),(?=\d+$)/, '.');
  const isExact = /:\d\d:\d\d/.test(timestamp)
    ? parseIsoTime(timestamp) !== null
    : /^(\d{10}\.\d+|\d{19})$/.test(timestamp);
  if (!isExact) throw new BadCell('Timestamp', 'a time such as 2026-03-02 10:00:00.250000000');
  // Nanoseconds have no fraction, so a point or comma before three digits is a thousands separator.
  const duration = plainNumber(cells.Duration!, cells.Duration!.includes(',') ? '.' : ',');
  if (!/^-?\d+(\.0*)?$/.test(duration ?? '')) throw new BadCell('Duration', 'a whole number of nanoseconds');
  return { ...row, Timestamp: timestamp, Duration: duration };
}

/** `otel_traces` as `CSVWithNames` or `TabSeparatedWithNames`. */
export const CLICKHOUSE_TABLE: TableLayout = {
  name: 'ClickHouse CSV',
  required: ['TraceId', 'SpanId', 'SpanName', 'Timestamp', 'Duration'],
  optional: [...TEXTS, ...LISTS],
  needed: { ParentSpanId: 'no span has a parent', StatusCode: 'failures do not show' },
  ids: ['SpanId', 'TraceId', 'ParentSpanId'],
  preciseStart: 'Timestamp',
  toRecord: (cells, style) => CLICKHOUSE.toRecord(toRow(cells, style)),
};
