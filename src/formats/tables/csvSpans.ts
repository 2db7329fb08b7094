import Papa from 'papaparse';
import type { SpanRecord } from '../../trace/span';
import { SECOND } from '../../trace/time';
import { CLICKHOUSE_TABLE } from '../clickhouse/table';
import { FormatError } from '../errors';
import { GRAFANA_TABLE } from '../grafana/table';
import type { SpanSink } from '../spanSink';
import type { Line } from '../text/documentFinder';
import { LeftOutLines } from '../text/leftOutLines';
import { checkLength } from '../text/lines';
import type { PrintedSpans } from '../text/printedSpans';
import { isHeadlessRow, mayStartTable } from './header';
import { BadCell, type Cells, type TableLayout } from './layout';
import { isRoundedId } from './numbers';

const LAYOUTS = [CLICKHOUSE_TABLE, GRAFANA_TABLE];
const DELIMITERS = [',', ';', '\t', '|'];
const MAX_QUOTED_CHARACTERS = 40;
const ID = /^(0x)?[\da-f-]+$/i;

interface Table {
  layout: TableLayout;
  delimiter: string;
  /** Undefined for a column that the layout does not know. */
  columns: (string | undefined)[];
  /** A row needs this many cells. Empty columns may follow. */
  width: number;
  /** The header has spaces beside its delimiters, so those in rows are no part of a value. */
  isPadded: boolean;
}

/** `isOpen` if the text ends inside quotes. */
function split(text: string, delimiter: string): { cells: string[]; isOpen: boolean; isBroken: boolean } {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  const isOpen = errors.some(({ code }) => code === 'MissingQuotes');
  return { cells: data[0] ?? [], isOpen, isBroken: errors.length > 0 || data.length > 1 };
}

const simplified = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');

function tableOf(header: string): Table | undefined {
  for (const delimiter of DELIMITERS) {
    const { cells } = split(header, delimiter);
    const [names, isPadded] = [cells.map(simplified), cells.some((cell) => cell !== cell.trim())];
    for (const layout of LAYOUTS) {
      const known = new Map([...layout.required, ...layout.optional].map((name) => [simplified(name), name]));
      const columns = names.map((name, at) => (names.indexOf(name) === at ? known.get(name) : undefined));
      const width = names.findLastIndex(Boolean) + 1;
      if (layout.required.every((name) => columns.includes(name)))
        return { layout, delimiter, columns, width, isPadded };
    }
  }
}

/** Spans as rows of CSV under a header, wherever that stands in a text. */
export class CsvSpans implements PrintedSpans {
  private table?: Table;
  /** The lines so far of a row that has line breaks in a cell. */
  private begun: Line[] = [];
  private begunLength = 0;
  private readonly lostCells = new Map<string, LeftOutLines>();
  private wholeSeconds?: { line: number; cells: Cells; count: number } | null;

  constructor(
    private readonly sink: SpanSink,
    private readonly damaged: LeftOutLines,
  ) {}

  take(line: Line): boolean {
    const { text } = line;
    if (mayStartTable(text) && this.startTable(text)) return true;
    if (!this.table) return /^"?sep=."?[,;\t]*$/.test(text);
    const row = split(text, this.table.delimiter);
    const cells = row.isBroken ? undefined : this.cellsOf(row.cells);
    // A row that was torn inside quotes must not take the rows after it along.
    if (this.begun.length > 0 && !cells) return this.goOn(line);
    this.dropBegun();
    if (cells) this.addRow(cells, line.number);
    else if (row.isOpen && this.hasId(row.cells)) this.goOn(line);
    else if (this.hasId(row.cells)) this.damaged.add(line.number);
    // Empty rows, and the row of types of `CSVWithNamesAndTypes`.
    else return row.cells.every((cell) => cell.trim() === '') || row.cells.some((cell) => /^DateTime64\(/.test(cell));
    return true;
  }

  end(): void {
    this.dropBegun();
    const { wholeSeconds, table, sink } = this;
    if (wholeSeconds && wholeSeconds.count > 1) {
      const cut = new BadCell(table!.layout.preciseStart!, 'a time with its fraction of a second');
      throw this.refusal(cut, wholeSeconds.cells, wholeSeconds.line);
    }
    for (const [column, lines] of this.lostCells) {
      sink.notices.push(`the column ${column} cannot be read in ${lines.list()}, and is left out there`);
    }
    this.lostCells.clear();
    this.wholeSeconds = undefined;
  }

  private startTable(header: string): boolean {
    const { sink } = this;
    const table = tableOf(header);
    if (!table && !this.table) {
      const isHeadless = isHeadlessRow(header);
      sink.otherContent.add(isHeadless ? 'ClickHouse rows with no header' : 'a table of spans in no known layout');
      sink.advice ||= isHeadless
        ? 'run the query with FORMAT CSVWithNames'
        : "export all columns of ClickHouse's otel_traces or of a Grafana trace, as CSV or JSON";
    }
    if (!table) return !this.table;
    this.end();
    this.table = table;
    for (const [column, loss] of Object.entries(table.layout.needed)) {
      if (!table.columns.includes(column)) sink.notices.push(`has no column ${column}, so ${loss}`);
    }
    return true;
  }

  /** Whether cells look like those of a span, however damaged, rather than like a title or a total. */
  private hasId(cells: string[]): boolean {
    return cells.some((cell) => /^[\da-f]{16,32}$/i.test(cell.trim()));
  }

  /** The cells by column, or undefined unless the values make a whole row of a span. */
  private cellsOf(values: string[]): Cells | undefined {
    const { layout, columns, width, isPadded } = this.table!;
    if (values.length < width || values.slice(width).some((value) => value.trim() !== '')) return undefined;
    const cells: Cells = {};
    columns.forEach((column, at) => column && (cells[column] = isPadded ? values[at].trim() : values[at]));
    // An apostrophe or a formula keeps a spreadsheet from taking an ID for a number.
    for (const column of layout.ids) cells[column] &&= cells[column].trim().replace(/^'|^="(.*)"$|^\\N$/, '$1');
    const spanId = cells[layout.ids[0]]!;
    return ID.test(spanId) || isRoundedId(spanId) ? cells : undefined;
  }

  private goOn(line: Line): true {
    this.begun.push(line);
    checkLength((this.begunLength += line.text.length));
    // Only an odd number of quotes can close the cell.
    if (this.begun.length === 1 || line.text.split('"').length % 2 === 1) return true;
    const row = split(this.begun.map(({ text }) => text).join('\n'), this.table!.delimiter);
    const cells = row.isBroken ? undefined : this.cellsOf(row.cells);
    if (cells) this.addRow(cells, this.begun.splice(0)[0].number);
    this.dropBegun();
    return true;
  }

  private dropBegun(): void {
    for (const { number, text } of this.begun.splice(0)) if (text !== '') this.damaged.add(number);
    this.begunLength = 0;
  }

  private addRow(cells: Cells, line: number): void {
    const { layout } = this.table!;
    const record = this.recordOf(cells, line);
    if (
      !layout.preciseStart ||
      record.start! % BigInt(SECOND) !== 0n ||
      /[.,]\d{4}/.test(cells[layout.preciseStart]!)
    ) {
      this.wholeSeconds = null;
    } else if (this.wholeSeconds !== null) (this.wholeSeconds ??= { line, cells, count: 0 }).count++;
    this.sink.addConverted(record, layout.name);
    this.sink.records.currentDocument++;
  }

  private recordOf(cells: Cells, line: number): SpanRecord {
    const { layout, delimiter } = this.table!;
    const loseCell = (column: string): void => {
      if (!this.lostCells.has(column)) this.lostCells.set(column, new LeftOutLines());
      this.lostCells.get(column)!.add(line);
    };
    try {
      const rounded = layout.ids.find((column) => isRoundedId(cells[column] ?? ''));
      if (rounded) throw new BadCell(rounded, 'an ID');
      return layout.toRecord(cells, { delimiter, loseCell });
    } catch (error) {
      throw error instanceof BadCell ? this.refusal(error, cells, line) : error;
    }
  }

  private refusal({ column, expected }: BadCell, cells: Cells, line: number): FormatError {
    const value = JSON.stringify(cells[column]?.slice(0, MAX_QUOTED_CHARACTERS));
    return new FormatError(
      'malformed',
      `looks like ${this.table!.layout.name}, but in line ${line} the ${column} ${value} is not ${expected}. ` +
        'A spreadsheet may have changed it; open the file as it was exported, or export it as JSON',
    );
  }
}
