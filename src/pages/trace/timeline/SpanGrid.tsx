import { useCallback, useMemo, useState, type CSSProperties, type ReactElement, type RefObject } from 'react';
import { lastAtMost } from '../../../analysis/lists';
import { toggled, type Rows } from '../../../analysis/rows';
import { useAppDispatch, useAppSelector } from '../../../store/hooks';
import { setRowState } from '../../../store/traceView';
import { NO_SPAN, type SpanIndex } from '../../../trace/table';
import { formatCount } from '../../../trace/wording';
import { useVirtualRows, type TallRow } from '../../../ui/useVirtualRows';
import { useFoundSpans, useSelectedSpan, useTraceView } from '../context';
import { useDetailMode } from '../settings';
import { indentationFor } from './indentation';
import { InlineDetails } from './InlineDetails';
import type { Axis } from './RowTrack';
import { rowElementId, SpanRow } from './SpanRow';
import { useGridNavigation } from './useGridNavigation';
import { useRowExtras, type RowAttributes } from './useRowExtras';
import type { RowActions } from './useRows';

/** As `--row-height`. */
const ROW_PX = 24;
const NO_SPANS: SpanIndex[] = [];

interface SpanGridProps {
  scroller: RefObject<HTMLDivElement | null>;
  rows: Rows & RowActions;
  axis: Axis;
  attributes: RowAttributes;
  nameColumnPx: number;
}

export function SpanGrid({ scroller, rows, axis, attributes, nameColumnPx }: SpanGridProps): ReactElement {
  const dispatch = useAppDispatch();
  const { trace, scope, colorOf, select } = useTraceView();
  const { table } = trace;
  const { spans } = rows;
  const selected = useSelectedSpan();
  const found = useFoundSpans();
  const inline = useDetailMode() === 'inline';
  const inlineDetails = useAppSelector((state) => (inline ? state.traceView.inlineDetails : NO_SPANS));

  const [heights, setHeights] = useState<Record<SpanIndex, number | undefined>>({});
  const noteHeight = useCallback((span: SpanIndex, px: number) => setHeights((old) => ({ ...old, [span]: px })), []);
  const tallRows = useMemo(
    () =>
      inlineDetails
        .toSorted((a, b) => a - b)
        .map((span): TallRow & { span: SpanIndex } => ({
          span,
          row: lastAtMost(spans, span),
          extra: heights[span] ?? 0,
        }))
        .filter(({ span, row }) => spans[row] === span),
    [inlineDetails, spans, heights],
  );

  const virtual = useVirtualRows(scroller, spans.length, ROW_PX, tallRows);
  const { first, last } = virtual;
  const { cursorRow, ...handlers } = useGridNavigation(rows, virtual);
  const rendered = useMemo(() => spans.subarray(first, last), [spans, first, last]);
  const extras = useRowExtras(trace.handle, rendered, attributes.keys);

  const topDepth = scope.root === NO_SPAN ? 0 : table.depth[scope.root];
  const depthOf = (span: SpanIndex): number => table.depth[span] - topDepth;
  const depthsInView = Array.from(spans.subarray(virtual.firstInView, virtual.lastInView), depthOf);
  const { base, stepPx, indentOf } = indentationFor(trace.overview.depth - 1 - topDepth, depthsInView, nameColumnPx);

  const closeDetails = (span: SpanIndex): void => {
    dispatch(setRowState({ inlineDetails: toggled(inlineDetails, span) }));
    if (span === selected) select(NO_SPAN);
  };
  const elements: ReactElement[] = [];
  rendered.forEach((span, at) => {
    elements.push(
      <SpanRow
        key={span}
        span={span}
        row={first + at}
        depth={depthOf(span)}
        indentPx={indentOf(depthOf(span))}
        fold={rows.folds.get(span)}
        collapsed={rows.isCollapsed(span)}
        selected={span === selected}
        isCursor={first + at === cursorRow}
        found={found[lastAtMost(found, span)] === span}
        axis={axis}
        extras={extras?.get(span)}
        attributes={attributes}
      />,
    );
    if (!inlineDetails.includes(span)) return;
    elements.push(
      <InlineDetails
        key={`details-${span}`}
        span={span}
        color={colorOf(span)}
        lastHeight={heights[span]}
        onResize={noteHeight}
        onClose={() => closeDetails(span)}
      />,
    );
  });

  return (
    <>
      <div
        ref={scroller}
        className="span-grid"
        role="treegrid"
        aria-label="Spans"
        aria-rowcount={spans.length}
        aria-activedescendant={cursorRow >= first && cursorRow < last ? rowElementId(spans[cursorRow]) : undefined}
        tabIndex={0}
        {...handlers}
      >
        <div className="grid-spacer" style={{ height: virtual.scrollHeight }}>
          <div className="grid-rows" style={{ top: virtual.offset, '--step': `${stepPx}px` } as CSSProperties}>
            {elements}
          </div>
        </div>
      </div>
      {base > 0 && <span className="chip depth-note">from level {formatCount(base + 1)}</span>}
    </>
  );
}
