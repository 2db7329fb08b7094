import { parseEmbedded, type JsonObject } from '../json/values';
import { BadCell, type Cells, type TableLayout, type TableStyle } from '../tables/layout';
import { plainNumber } from '../tables/numbers';
import { GRAFANA_ROW } from './row';

const LISTS = ['tags', 'serviceTags', 'logs', 'references'];
const TEXTS = [
  ...['parentSpanID', 'kind', 'statusCode', 'statusMessage', 'traceState'],
  ...['instrumentationLibraryName', 'instrumentationLibraryVersion'],
];

/** A start time has enough digits to show how the file spells numbers. Otherwise, semicolons go with decimal commas. */
function decimalMarkOf({ startTime = '', duration = '' }: Cells, delimiter: string): '.' | ',' | undefined {
  if (/,\d{3},|^\d+\.\d+$/.test(startTime)) return '.';
  if (/\.\d{3}\.|^\d+,\d+$/.test(startTime)) return ',';
  // Where a start of 13 digits is not in groups, a point in a duration does not group either.
  return !duration.includes(',') ? '.' : delimiter === ';' ? ',' : undefined;
}

function toRow(cells: Cells, style: TableStyle): JsonObject {
  const decimalMark = decimalMarkOf(cells, style.delimiter);
  const startTime = plainNumber(cells.startTime!, decimalMark);
  if (!/^\d{13}(\.\d*)?$/.test(startTime ?? '')) throw new BadCell('startTime', 'milliseconds since 1970, in full');
  const duration = plainNumber(cells.duration!, decimalMark);
  if (duration === null) throw new BadCell('duration', 'a plain number of milliseconds');
  const row: JsonObject = { ...cells, startTime, duration };
  for (const column of LISTS) {
    if (/^(null|undefined|)$/.test(cells[column] ?? '')) continue;
    row[column] = parseEmbedded(cells[column]);
    if (Array.isArray(row[column])) continue;
    // Old downloads have `[object Object]`. Without a status, only a tag could say that the span failed.
    if (column === 'tags' && cells.statusCode === undefined) throw new BadCell(column, 'a JSON list');
    style.loseCell(column);
  }
  return row;
}

/** A trace frame, as the panel inspector downloads it. */
export const GRAFANA_TABLE: TableLayout = {
  name: 'Grafana CSV',
  required: ['traceID', 'spanID', 'operationName', 'serviceName', 'startTime', 'duration'],
  optional: [...TEXTS, ...LISTS],
  needed: { parentSpanID: 'spans may lack their parents', tags: 'failures may not show' },
  ids: ['spanID', 'traceID', 'parentSpanID'],
  toRecord: (cells, style) => GRAFANA_ROW.toRecord(toRow(cells, style)),
};
