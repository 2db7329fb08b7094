import { useCallback, useMemo, useState, type ReactElement, type ReactNode, type RefObject } from 'react';
import { lastAtMost } from '../../../analysis/common/lists';
import { toggled, type Rows } from '../../../analysis/layout/rows';
import { useAppDispatch, useAppSelector } from '../../../store/hooks';
import { setRowState } from '../../../store/traceView';
import { NO_SPAN, type SpanIndex } from '../../../trace/table';
import { useIsNarrow } from '../../../ui/useIsNarrow';
import type { TallRow } from '../../../ui/useVirtualRows';
import { useFoundSpans, useSelectedSpan, useTraceView } from '../context';
import { useDetailMode } from '../settings';
import type { GridRowState } from './GridRow';
import { InlineDetails } from './InlineDetails';
import type { Axis } from './RowTrack';
import { SpanGrid } from './SpanGrid';
import { SpanRow } from './SpanRow';
import { useRowExtras, type RowAttributes } from './useRowExtras';
import type { RowActions } from './useRows';

const NO_SPANS: SpanIndex[] = [];

/** In a narrower window, trace.css puts the details below the rows. */
const DETAILS_BELOW_PX = 900;

interface TraceGridProps {
  scroller: RefObject<HTMLDivElement | null>;
  rows: Rows & RowActions;
  axis: Axis;
  attributes: RowAttributes;
  nameColumnPx: number;
  isStacked: boolean;
}

interface SpanRowsProps extends Pick<TraceGridProps, 'axis' | 'attributes'> {
  spans: Int32Array;
  stateAt: (at: number) => GridRowState;
  under: (span: SpanIndex) => ReactNode;
}

function SpanRows({ spans, stateAt, under, axis, attributes }: SpanRowsProps): ReactNode {
  const extras = useRowExtras(useTraceView().trace.handle, spans, attributes.keys);
  return Array.from(spans).flatMap((span, at) => [
    <SpanRow key={span} {...stateAt(at)} axis={axis} extras={extras?.get(span)} attributes={attributes} />,
    under(span),
  ]);
}

/** The grid with one trace's rows, and the details that are open between them. */
export function TraceGrid({ scroller, rows, axis, attributes, ...layout }: TraceGridProps): ReactElement {
  const dispatch = useAppDispatch();
  const view = useTraceView();
  const { spans } = rows;
  const selected = useSelectedSpan();
  const found = useFoundSpans();
  const inline = useDetailMode() === 'inline';
  const inlineDetails = useAppSelector((state) => (inline ? state.traceView.inlineDetails : NO_SPANS));
  // The first finding's span is pinned until the user picks a row. The rows stay as they are, from the root down.
  const pinned = useAppSelector(({ traceView }) => (traceView.cursor === null ? traceView.headline : null)) ?? NO_SPAN;
  const keepsSelectionInView = useIsNarrow(DETAILS_BELOW_PX) && !inline;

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

  const closeDetails = (span: SpanIndex): void => {
    dispatch(setRowState({ inlineDetails: toggled(inlineDetails, span) }));
    if (span === selected) view.select(NO_SPAN);
  };
  const detailsUnder = (span: SpanIndex): ReactNode =>
    inlineDetails.includes(span) && (
      <InlineDetails
        key={`details-${span}`}
        span={span}
        color={view.colorOf(span)}
        lastHeight={heights[span]}
        onResize={noteHeight}
        onClose={() => closeDetails(span)}
      />
    );
  return (
    <SpanGrid
      label="Spans"
      {...{ scroller, view, rows, selected, found, inline, tallRows, pinned, keepsSelectionInView }}
      {...layout}
    >
      {(shown, stateAt) => <SpanRows spans={shown} under={detailsUnder} {...{ stateAt, axis, attributes }} />}
    </SpanGrid>
  );
}
