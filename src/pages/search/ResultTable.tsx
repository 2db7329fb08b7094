import { ArrowDown, ArrowUp } from 'lucide-react';
import {
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
} from 'react';
import { Link } from 'react-router';
import { resultName } from '../../sources/summaries';
import { describeTokens, formatTokens, totalTokens } from '../../analysis/agents/tokens';
import { traceKey } from '../../trace/ids';
import { formatCount, plural } from '../../trace/wording';
import type { Sort } from '../../ui/table/sort';
import { useVirtualRows } from '../../ui/useVirtualRows';
import type { ResultDetails, ResultRow } from '../../worker/resultRows';
import { useShortId } from '../../store/useShortId';
import { useTimeZone } from '../period/zonedTime';
import { DurationCell, ErrorsCell, ServicesCell, StartCell } from './ResultCells';
import './ResultTable.css';
import { type SortColumn } from './resultView';

const ROW_HEIGHT = 42;

const COLUMNS: [SortColumn, string][] = [
  ['name', 'Trace'],
  ['services', 'Services'],
  ['spans', 'Spans'],
  ['errors', 'Errors'],
  ['duration', 'Duration'],
  ['start', 'Start'],
];

export interface Ticks {
  /** `traceKey`s. */
  keys: ReadonlySet<string>;
  onToggle: (row: ResultRow) => void;
}

interface ResultTableProps {
  /** In the order of `sort`. */
  rows: ResultRow[];
  sort: Sort<SortColumn>;
  onSort: (sort: Sort<SortColumn>) => void;
  urlOf: (row: ResultRow) => string;
  /** Without it there are no tick boxes. */
  ticks?: Ticks;
  /** Where to start, and whom to tell when the table goes away. */
  scroll?: { top: number; onLeave: (top: number) => void };
  /** For rows whose details came later. */
  detailsOf?: (row: ResultRow) => ResultDetails | undefined;
  onRowsInView?: (rows: ResultRow[]) => void;
}

function Header({ sort, onSort, ticks }: ResultTableProps): ReactElement {
  return (
    <div role="row" aria-rowindex={1} className="result-row result-header">
      {ticks && (
        <div role="columnheader">
          <span className="visually-hidden">Compare</span>
        </div>
      )}
      {COLUMNS.map(([column, label]) => {
        const isSorted = sort.column === column;
        const descending = isSorted ? !sort.descending : column !== 'name';
        return (
          <div
            key={column}
            role="columnheader"
            data-column={column}
            className={column === 'spans' || column === 'errors' ? 'number' : undefined}
            aria-sort={isSorted ? (sort.descending ? 'descending' : 'ascending') : undefined}
          >
            <button type="button" onClick={() => onSort({ column, descending })}>
              {label}
              {isSorted && (sort.descending ? <ArrowDown /> : <ArrowUp />)}
            </button>
          </div>
        );
      })}
    </div>
  );
}

/** A click anywhere on a row follows its link, unless it ends a selection of text. */
function followLink({ target, currentTarget, ctrlKey, metaKey, shiftKey }: MouseEvent<HTMLElement>): void {
  if ((target as Element).closest('a, label') || getSelection()?.isCollapsed === false) return;
  const click = new window.MouseEvent('click', { bubbles: true, cancelable: true, ctrlKey, metaKey, shiftKey });
  currentTarget.querySelector('a')?.dispatchEvent(click);
}

/** Up and Down move to the same control of the next row, which the margin of rendered rows has ready. */
function moveFocus(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  const row = target.closest('[role="row"]');
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.querySelector<HTMLElement>(target.tagName)?.focus({ preventScroll: true });
  next.scrollIntoView({ block: 'nearest' });
}

export function ResultTable(props: ResultTableProps): ReactElement {
  const { rows, urlOf, ticks, scroll, detailsOf, onRowsInView } = props;
  const zone = useTimeZone();
  const shortId = useShortId();
  const scroller = useRef<HTMLDivElement>(null);
  const { first, last, firstInView, lastInView, offset, scrollHeight, height } = useVirtualRows(
    scroller,
    rows.length,
    ROW_HEIGHT,
  );
  const longest = useMemo(() => rows.reduce((most, { duration }) => Math.max(most, duration), 0), [rows]);

  const firstScroll = useRef(scroll);
  useLayoutEffect(() => {
    const [element, memory] = [scroller.current!, firstScroll.current];
    if (!memory) return;
    element.scrollTop = memory.top;
    return () => memory.onLeave(element.scrollTop);
  }, []);
  useEffect(() => {
    if (height > 0) onRowsInView?.(rows.slice(firstInView, lastInView));
  }, [onRowsInView, rows, firstInView, lastInView, height]);

  const changeSort = (sort: Sort<SortColumn>): void => {
    scroller.current!.scrollTop = 0;
    props.onSort(sort);
  };

  return (
    <div
      role="table"
      aria-label="Search results"
      aria-rowcount={rows.length + 1}
      className="result-table numeric"
      data-ticks={ticks && ''}
    >
      <Header {...props} onSort={changeSort} />
      <div ref={scroller} role="rowgroup" className="result-rows" onKeyDown={moveFocus}>
        <div style={{ height: scrollHeight, paddingTop: offset }}>
          {rows.slice(first, last).map((row, index) => {
            const name = resultName(row);
            const details = row.details ?? detailsOf?.(row);
            return (
              <div
                key={row.traceId}
                role="row"
                aria-rowindex={first + index + 2}
                className="result-row"
                style={{ height: ROW_HEIGHT }}
                onClick={followLink}
              >
                {ticks && (
                  <div role="cell" className="result-tick">
                    <label>
                      <input
                        type="checkbox"
                        aria-label={`Compare ${name} ${shortId(row.traceId)}`}
                        checked={ticks.keys.has(traceKey(row.traceId))}
                        onChange={() => ticks.onToggle(row)}
                      />
                    </label>
                  </div>
                )}
                <div role="cell" className="result-name">
                  <Link to={urlOf(row)} title={name}>
                    {row.rootService && row.rootOperation && <span className="truncate">{`${row.rootService}: `}</span>}
                    <span className="truncate">{row.rootOperation || name}</span>
                  </Link>
                  <div className="second-line">
                    <code title={row.traceId}>{shortId(row.traceId)}</code>
                    {details?.tokens && (
                      <span className="chip accent" title={describeTokens(details.tokens)}>
                        {formatTokens(totalTokens(details.tokens))} tokens
                      </span>
                    )}
                    {row.orphans > 0 && (
                      <span className="chip warning" title={`The parent of ${plural(row.orphans, 'span')} is missing`}>
                        Incomplete
                      </span>
                    )}
                  </div>
                </div>
                <ServicesCell services={row.services} details={details} />
                <div role="cell" className="number" data-column="spans">
                  {formatCount(row.spans)}
                </div>
                <ErrorsCell row={row} />
                <DurationCell row={row} longest={longest} />
                <StartCell row={row} zone={zone} />
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
