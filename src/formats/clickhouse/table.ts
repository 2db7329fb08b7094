import { parseIsoTime } from '../../trace/time';
import { parseEmbedded, type Json, type JsonObject } from '../json/values';
import { BadCell, type Cells, type TableLayout, type TableStyle } from '../tables/layout';
import { plainNumber } from '../tables/numbers';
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

const ESCAPES: Record<string, string> = { b: '\b', f: '\f', r: '\r', n: '\n', t: '\t', 0: '\0' };

const unescaped = (text: string): string => text.replace(/\\(.)/gs, (_, char: string) => ESCAPES[char] ?? char);

/** Rewrites a map, a list or a tuple, as ClickHouse or Python spells it, as JSON. */
function toJsonText(literal: string): string {
  let [json, quote, start] = ['', '', 0];
  for (let at = 0; at < literal.length; at++) {
    const char = literal[at];
    if (quote && char === '\\') at++;
    else if (char === quote) [json, quote] = [json + JSON.stringify(unescaped(literal.slice(start, at))), ''];
    else if (quote) continue;
    else if (char === "'" || char === '"') [quote, start] = [char, at + 1];
    else json += char === '(' ? '[' : char === ')' ? ']' : char;
  }
  return json;
}

function listOf(column: string, cell: string, style: TableStyle): Json | undefined {
  const asJson = parseEmbedded(cell);
  const value = typeof asJson === 'string' ? parseEmbedded(toJsonText(cell)) : asJson;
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
    else row[column] = style.delimiter === '\t' && isEscaped(cell) ? unescaped(cell) : cell;
  }
  const timestamp = cells.Timestamp!.trim().replace(/(?<=\d),(?=\d+$)/, '.');
  const isExact = /:\d\d:\d\d/.test(timestamp)
    ? parseIsoTime(timestamp) !== null
    : /^(\d{10}\.\d+|\d{19})$/.test(timestamp);
  if (!isExact) throw new BadCell('Timestamp', 'a time such as 2026-03-02 10:00:00.250000000');
  // Nanoseconds have no fraction, so a mark before three digits groups them.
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
