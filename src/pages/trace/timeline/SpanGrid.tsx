import {
  useEffect,
  useEffectEvent,
  useMemo,
  type CSSProperties,
  type ReactElement,
  type ReactNode,
  type RefObject,
} from 'react';
import { lastAtMost } from '../../../analysis/common/lists';
import { Match } from '../../../analysis/layout/rows';
import { NO_SPAN, serviceOf, type SpanIndex } from '../../../trace/table';
import { formatCount } from '../../../trace/wording';
import { useVirtualRows, type TallRow } from '../../../ui/useVirtualRows';
import { rowElementId, type GridRowState } from './GridRow';
import { indentationFor } from './indentation';
import { PinNote } from './PinNote';
import { serviceColumnOf } from './serviceColumn';
import { useGridNavigation, type GridModel } from './useGridNavigation';

/** Must match `--row-height` in the CSS. */
const ROW_PX = 24;
const STACKED_ROW_PX = 38;

interface SpanGridProps extends GridModel {
  label: string;
  scroller: RefObject<HTMLDivElement | null>;
  nameColumnPx: number;
  /** Each row has two lines: the name, and under it the service and the bar. */
  isStacked?: boolean;
  /** The rows with details open under them. */
  tallRows?: TallRow[];
  /** For details that open below the grid, perhaps over the row that was clicked. */
  keepsSelectionInView?: boolean;
  /** Draws the spans that are on screen, each as a `GridRow`. */
  children: (spans: Int32Array, stateAt: (at: number) => GridRowState) => ReactNode;
}

/** The tree of a trace or of a comparison: scrolling, indentation, mouse and keyboard. Its user draws the cells. */
export function SpanGrid(props: SpanGridProps): ReactElement {
  const { label, scroller, view, rows, selected, found, nameColumnPx, isStacked, pinned = NO_SPAN } = props;
  const { scope, trace } = view;
  const { table } = trace;
  const { spans } = rows;
  const virtual = useVirtualRows(scroller, spans.length, isStacked ? STACKED_ROW_PX : ROW_PX, props.tallRows);
  const { first, last, height } = virtual;
  const { cursorRow, ...handlers } = useGridNavigation(props, virtual);
  const pinnedRow = lastAtMost(spans, pinned);
  const rowsToPin = spans[pinnedRow] === pinned && height > 0 ? pinnedRow + 1 - virtual.lastInView : -1;
  const afterLast = rowsToPin > 0 && pinnedRow >= last ? pinned : NO_SPAN;
  const rendered = useMemo(() => {
    const onScreen = spans.subarray(first, last);
    return afterLast === NO_SPAN ? onScreen : Int32Array.of(...onScreen, afterLast);
  }, [spans, first, last, afterLast]);

  const keepInView = useEffectEvent(() => {
    if (props.keepsSelectionInView && height > 0 && spans[cursorRow] === selected) virtual.scrollToRow(cursorRow);
  });
  // A new filter moves rows too.
  useEffect(() => keepInView(), [height, scope]);

  const topDepth = scope.root === NO_SPAN ? 0 : table.depth[scope.root];
  const depthOf = (span: SpanIndex): number => table.depth[span] - topDepth;
  const depthsInView = Array.from(spans.subarray(virtual.firstInView, virtual.lastInView), depthOf);
  const services = useMemo(() => serviceColumnOf(table.services, nameColumnPx), [table, nameColumnPx]);
  const treePx = nameColumnPx - (isStacked ? 0 : services.widthPx);
  const { base, stepPx, indentOf } = indentationFor(trace.overview.depth - 1 - topDepth, depthsInView, treePx);
  const sizes = { '--step': `${stepPx}px`, '--service-width': `${services.widthPx}px` };

  function stateAt(at: number): GridRowState {
    const span = rendered[at];
    const fold = rows.folds.get(span);
    const row = span === pinned ? pinnedRow : first + at;
    return {
      table,
      span,
      row,
      depth: depthOf(span),
      indentPx: indentOf(depthOf(span)),
      shortService: services.shorten(serviceOf(table, span)),
      fold,
      collapsed: rows.isCollapsed(span) && !fold,
      selected: span === selected,
      isCursor: row === cursorRow,
      isContext: scope.matches?.[span] === Match.Ancestor,
      found: found[lastAtMost(found, fold ? fold.end - 1 : span)] >= span,
      isPinned: span === pinned && rowsToPin >= 0,
    };
  }

  return (
    <>
      <div
        ref={scroller}
        className="span-grid"
        role="treegrid"
        aria-label={label}
        aria-rowcount={spans.length}
        aria-activedescendant={cursorRow >= first && cursorRow < last ? rowElementId(spans[cursorRow]) : undefined}
        tabIndex={0}
        {...handlers}
      >
        <div className="grid-spacer" style={{ height: virtual.scrollHeight }}>
          <div className="grid-rows" style={{ top: virtual.offset, ...sizes } as CSSProperties}>
            {props.children(rendered, stateAt)}
          </div>
        </div>
      </div>
      {rowsToPin > 0 && <PinNote span={pinned} rowsDown={rowsToPin} />}
      {base > 0 && <span className="chip depth-note">from level {formatCount(base + 1)}</span>}
    </>
  );
}
