import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { textWidthPx } from '../textWidth';
import type { Sort } from './sort';

export interface Column<Id extends string = string> {
  id: Id;
  label: string;
  /** Explains the heading. */
  hint?: string;
  /** The least width, in pixels. */
  width: number;
  /** Its share of the room that is left over. */
  grow?: number;
  /** Aligned right, and sorted from the largest down at the first click. */
  numeric?: boolean;
  sortable?: boolean;
  cell: (row: number) => ReactNode;
  /** The cell's tooltip, such as its exact value. A cell of plain text has that text by default. */
  title?: (row: number) => string | undefined;
  /** A bar behind the cell's text: its length from 0 to 1, or where it starts and ends. */
  bar?: (row: number) => number | [from: number, to: number];
  barColor?: (row: number) => string;
}

interface HeadingProps<Id extends string> {
  column: Column<Id>;
  sort?: Sort<Id>;
  onSort?: (sort: Sort<Id>) => void;
}

/** As in table.css: a cell's padding, what the first and the last have besides, and a sorted heading's arrow. */
const [PADDING_PX, EDGE_PX, ARROW_PX] = [12, 6, 15];

/** A longer heading, such as an attribute's key, is cut. */
const MAX_HEADING_PX = 130;

const headingPx = (label: string): number => textWidthPx(label, 600);

/** The columns' least widths, raised where a heading needs more in this system's font. */
export function minWidths(columns: Column[], sort: Sort | undefined): number[] {
  return columns.map(({ id, label, width }, at) => {
    const edge = at === 0 || at === columns.length - 1 ? EDGE_PX : 0;
    const needed = headingPx(label) + PADDING_PX + edge + (sort?.column === id ? ARROW_PX : 0);
    return Math.max(width, Math.min(needed, MAX_HEADING_PX));
  });
}

export function Heading<Id extends string>({ column, sort, onSort }: HeadingProps<Id>): ReactElement {
  const { id, label, hint, numeric = false, sortable = true } = column;
  const descending = sort?.column === id ? sort.descending : undefined;
  const text = <span className="truncate">{label}</span>;
  return (
    <div
      role="columnheader"
      className={numeric ? 'number' : undefined}
      title={hint ?? label}
      aria-sort={descending === undefined ? undefined : descending ? 'descending' : 'ascending'}
    >
      {onSort && sortable ? (
        <button
          type="button"
          onClick={() => onSort({ column: id, descending: descending === undefined ? numeric : !descending })}
        >
          {text}
          {descending !== undefined && (descending ? <ArrowDown /> : <ArrowUp />)}
        </button>
      ) : (
        text
      )}
    </div>
  );
}

const MIN_BAR = 0.01;

function Bar({ extent, color }: { extent: number | [number, number]; color?: string }): ReactElement | null {
  if (typeof extent === 'number' && !(extent >= MIN_BAR)) return null;
  // A length grows from the right, where its number is.
  const [from, to] = (typeof extent === 'number' ? [1 - extent, 1] : extent).map((at) => Math.max(0, Math.min(1, at)));
  const share = (fraction: number): string => `(100% - 6px) * ${fraction.toFixed(5)}`;
  return (
    <i className="cell-bar" style={{ left: `calc(3px + ${share(from)})`, width: `calc(${share(to - from)})`, color }} />
  );
}

const MAX_TITLE_CHARACTERS = 1000;

export function Cell({ column, row, lead }: { column: Column; row: number; lead?: ReactNode }): ReactElement {
  const content = column.cell(row);
  const isText = typeof content === 'string';
  const title = column.title?.(row) ?? (isText ? content : undefined);
  return (
    <div
      role="gridcell"
      className={column.numeric ? 'number' : undefined}
      title={title?.slice(0, MAX_TITLE_CHARACTERS) || undefined}
    >
      {column.bar && <Bar extent={column.bar(row)} color={column.barColor?.(row)} />}
      {lead}
      {isText ? <span className="truncate">{content}</span> : content}
    </div>
  );
}
