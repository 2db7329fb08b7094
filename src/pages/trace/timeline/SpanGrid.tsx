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
import { NO_SPAN, type SpanIndex } from '../../../trace/table';
import { formatCount } from '../../../trace/wording';
import { useVirtualRows, type TallRow } from '../../../ui/useVirtualRows';
import { rowElementId, type GridRowState } from './GridRow';
import { indentationFor } from './indentation';
import { useGridNavigation, type GridModel } from './useGridNavigation';

/** As `--row-height`. */
const ROW_PX = 24;

interface SpanGridProps extends GridModel {
  label: string;
  scroller: RefObject<HTMLDivElement | null>;
  nameColumnPx: number;
  /** The rows with details open under them. */
  tallRows?: TallRow[];
  /** For details that open below the grid, perhaps over the row that was clicked. */
  keepsSelectionInView?: boolean;
  /** Draws the spans that are on screen, each as a `GridRow`. */
  children: (spans: Int32Array, stateAt: (at: number) => GridRowState) => ReactNode;
}

/** The tree of a trace or of a comparison: scrolling, indentation, mouse and keyboard. Its user draws the cells. */
export function SpanGrid(props: SpanGridProps): ReactElement {
  const { label, scroller, view, rows, selected, found, nameColumnPx } = props;
  const { scope, trace } = view;
  const { table } = trace;
  const { spans } = rows;
  const virtual = useVirtualRows(scroller, spans.length, ROW_PX, props.tallRows);
  const { first, last, height } = virtual;
  const { cursorRow, ...handlers } = useGridNavigation(props, virtual);
  const rendered = useMemo(() => spans.subarray(first, last), [spans, first, last]);

  const keepInView = useEffectEvent(() => {
    if (props.keepsSelectionInView && height > 0 && spans[cursorRow] === selected) virtual.scrollToRow(cursorRow);
  });
  // A new filter moves rows too.
  useEffect(() => keepInView(), [height, scope]);

  const topDepth = scope.root === NO_SPAN ? 0 : table.depth[scope.root];
  const depthOf = (span: SpanIndex): number => table.depth[span] - topDepth;
  const depthsInView = Array.from(spans.subarray(virtual.firstInView, virtual.lastInView), depthOf);
  const { base, stepPx, indentOf } = indentationFor(trace.overview.depth - 1 - topDepth, depthsInView, nameColumnPx);

  function stateAt(at: number): GridRowState {
    const span = rendered[at];
    const fold = rows.folds.get(span);
    return {
      table,
      span,
      row: first + at,
      depth: depthOf(span),
      indentPx: indentOf(depthOf(span)),
      fold,
      collapsed: rows.isCollapsed(span) && !fold,
      selected: span === selected,
      isCursor: first + at === cursorRow,
      isContext: scope.matches?.[span] === Match.Ancestor,
      found: found[lastAtMost(found, span)] === span,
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
          <div className="grid-rows" style={{ top: virtual.offset, '--step': `${stepPx}px` } as CSSProperties}>
            {props.children(rendered, stateAt)}
          </div>
        </div>
      </div>
      {base > 0 && <span className="chip depth-note">from level {formatCount(base + 1)}</span>}
    </>
  );
}
