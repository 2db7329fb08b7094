import type { SpanRecord } from '../../trace/span';

/** A row's cells by column name, as its layout spells it. */
export type Cells = Record<string, string | undefined>;

/** What a layout may ask about the table that a row is in. */
export interface TableStyle {
  delimiter: string;
  /** Says that a cell of lists or maps could not be read, and the row opens without it. */
  loseCell(column: string): void;
}

/** A cell that a spreadsheet has changed, or that shows that the columns mean something else. It refuses the file. */
export class BadCell extends Error {
  /** `expected` completes "… is not". */
  constructor(
    readonly column: string,
    readonly expected: string,
  ) {
    super(`${column} is not ${expected}`);
  }
}

/** The columns in which one tool writes spans, one span per row. */
export interface TableLayout {
  name: string;
  /** A header must have all of these. */
  required: string[];
  optional: string[];
  /** The optional columns without which the trace would mislead, each with what is then missing. */
  needed: Record<string, string>;
  /** The columns of IDs. The first is the span's own. */
  ids: string[];
  /** Throws a `BadCell`. */
  toRecord(cells: Cells, style: TableStyle): SpanRecord;
  /** For a column whose type keeps fractions of a second. If no row has one, they were cut off. */
  preciseStart?: string;
}
