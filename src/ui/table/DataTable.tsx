import { ChevronDown, ChevronRight } from 'lucide-react';
import {
  useEffect,
  useEffectEvent,
  useId,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
} from 'react';
import { useVirtualRows } from '../useVirtualRows';
import { Cell, Heading, minWidths, type Column } from './columns';
import type { Sort } from './sort';
import './table.css';

export type { Column };

const INDENT_PX = 16;

export interface RowTree {
  /** From 0. */
  levelOf: (row: number) => number;
  /** Undefined for a row with nothing under it. */
  isExpanded: (row: number) => boolean | undefined;
  toggle: (row: number) => void;
}

interface DataTableProps<Id extends string> {
  label: string;
  rowCount: number;
  columns: Column<Id>[];
  /** The table only shows the order. The caller sorts, and gives the rows in that order. */
  sort?: Sort<Id>;
  onSort?: (sort: Sort<Id>) => void;
  /** A click on a row, or Enter. */
  onActivate?: (row: number) => void;
  /** The keyboard moved to a row. */
  onCursor?: (row: number) => void;
  isSelected?: (row: number) => boolean;
  /** `found` tints a row as a match, and `muted` grays it. */
  rowClass?: (row: number) => string | undefined;
  /** Scrolls to this row whenever it changes, except by sorting, which goes back to the top. -1 for none. */
  revealRow?: number;
  /** For cells that are fetched as they come near the screen. */
  onRowsRendered?: (first: number, last: number) => void;
  tree?: RowTree;
  rowHeight?: number;
}

function Twisty({ tree, row }: { tree: RowTree; row: number }): ReactElement {
  const expanded = tree.isExpanded(row);
  return (
    <span className="row-twisty" style={{ marginLeft: tree.levelOf(row) * INDENT_PX }}>
      {expanded !== undefined && (expanded ? <ChevronDown /> : <ChevronRight />)}
    </span>
  );
}

/** A table of any length: it asks its columns only for the rows on screen. It fills a flex column. */
export function DataTable<Id extends string>(props: DataTableProps<Id>): ReactElement {
  const { rowCount, columns, sort, onActivate, onRowsRendered, tree, revealRow = -1, rowHeight = 24 } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  // The headings stick over the list's first row, so the table's row `n` is the list's row `n + 1`.
  const virtual = useVirtualRows(scroller, rowCount + 1, rowHeight);
  const first = Math.max(0, virtual.first - 1);
  const last = Math.max(first, virtual.last - 1);
  const [wantedCursor, setCursor] = useState(-1);
  const cursor = Math.min(wantedCursor, rowCount - 1);

  function show(row: number, align?: 'center'): void {
    setCursor(row);
    virtual.scrollToRow(row + 1, align);
    virtual.scrollToRow(Math.max(0, row));
  }

  const order = `${sort?.column} ${sort?.descending}`;
  const shownOrder = useRef(order);
  const follow = useEffectEvent(() => {
    if (shownOrder.current !== order) show(-1);
    else if (revealRow >= 0) show(revealRow, 'center');
    shownOrder.current = order;
  });
  // The height too, since a pane that opens for the row may cover it.
  const { height } = virtual;
  useEffect(() => {
    if (height > 0) follow();
  }, [revealRow, order, height]);
  useEffect(() => onRowsRendered?.(first, last), [onRowsRendered, first, last]);

  function moveTo(wanted: number): void {
    const row = Math.max(0, Math.min(rowCount - 1, wanted));
    show(row);
    props.onCursor?.(row);
  }

  function handleKey(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || event.altKey || rowCount === 0) return;
    const page = Math.max(1, virtual.lastInView - virtual.firstInView - 3);
    const row = Math.max(0, cursor);
    const expand = (open: boolean) => (tree?.isExpanded(row) === !open ? () => tree.toggle(row) : undefined);
    const activate = (): void => {
      show(row);
      onActivate?.(row);
    };
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => moveTo(cursor + 1),
      ArrowUp: () => moveTo(cursor - 1),
      PageDown: () => moveTo(cursor + page),
      PageUp: () => moveTo(cursor - page),
      Home: () => moveTo(0),
      End: () => moveTo(rowCount - 1),
      ArrowLeft: expand(false),
      ArrowRight: expand(true),
      Enter: activate,
      ' ': activate,
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  }

  function handleClick({ target }: MouseEvent, row: number): void {
    const clicked = target as Element;
    const endsTextSelection = getSelection()?.isCollapsed === false && getSelection()?.containsNode(clicked, true);
    if (clicked.closest('a, button, input, label') || endsTextSelection) return;
    setCursor(row);
    if (clicked.closest('.row-twisty') && tree?.isExpanded(row) !== undefined) tree.toggle(row);
    else onActivate?.(row);
  }

  const widths = minWidths(columns, sort);
  const sizes = {
    height: virtual.scrollHeight,
    minWidth: widths.reduce((sum, width) => sum + width, 0),
    '--columns': columns
      .map(({ grow }, at) => (grow ? `minmax(${widths[at]}px, ${grow}fr)` : `${widths[at]}px`))
      .join(' '),
    '--row-height': `${rowHeight}px`,
  };
  return (
    <div
      ref={scroller}
      className="data-table numeric"
      role={tree ? 'treegrid' : 'grid'}
      aria-label={props.label}
      aria-rowcount={rowCount + 1}
      aria-activedescendant={cursor >= first && cursor < last ? `${id}-${cursor}` : undefined}
      tabIndex={0}
      data-own-arrows
      data-clickable={onActivate && ''}
      onKeyDown={handleKey}
    >
      <div className="data-sheet" style={sizes as CSSProperties}>
        <div role="row" aria-rowindex={1} className="data-row data-head">
          {columns.map((column) => (
            <Heading key={column.id} column={column} sort={sort} onSort={props.onSort} />
          ))}
        </div>
        <div className="data-rows" style={{ top: virtual.offset + (virtual.first === 0 ? rowHeight : 0) }}>
          {Array.from({ length: last - first }, (_, at) => first + at).map((row) => (
            <div
              key={row}
              id={`${id}-${row}`}
              role="row"
              className={`data-row ${props.rowClass?.(row) ?? ''}`}
              aria-rowindex={row + 2}
              aria-selected={props.isSelected?.(row)}
              aria-level={tree && tree.levelOf(row) + 1}
              aria-expanded={tree?.isExpanded(row)}
              data-cursor={row === cursor ? '' : undefined}
              onClick={(event) => handleClick(event, row)}
            >
              {columns.map((column, at) => (
                <Cell
                  key={column.id}
                  column={column}
                  row={row}
                  lead={at === 0 && tree && <Twisty {...{ tree, row }} />}
                />
              ))}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
