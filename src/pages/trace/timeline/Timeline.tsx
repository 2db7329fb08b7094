import { useMemo, useRef, useState, type CSSProperties, type ReactElement } from 'react';
import { useAppDispatch, useAppSelector } from '../../../store/hooks';
import { setPreferences } from '../../../store/preferences';
import { useParam } from '../../../store/urlParams';
import { Splitter } from '../../../ui/Splitter';
import { Empty } from '../../../ui/Status';
import { PHONE_PX, useIsNarrow } from '../../../ui/useIsNarrow';
import { useSize } from '../../../ui/useSize';
import { useScale, useTraceView } from '../context';
import { useShowCriticalPath } from '../settings';
import { useIsOverview } from './OverviewSwitch';
import type { Axis } from './RowTrack';
import { serviceColumnOf } from './serviceColumn';
import { TimeAxis } from './TimeAxis';
import './timeline.css';
import './stacked.css';
import { TraceGrid } from './TraceGrid';
import { ColumnHeads, TreeControls } from './TreeControls';
import { useRowAttributes } from './useRowExtras';
import { useRows } from './useRows';

const COLUMN_PX = 120;

/** Must match `--track-margin` in the CSS. It is on each side of the axis. */
const TRACK_MARGIN_PX = 8;

/**
 * The name column's default share of the width: over a third, and more where names would be cut, as beside the side
 * panel.
 */
const usualNameShare = (widthPx: number): number => Math.max(0.38, Math.min(0.6, 520 / widthPx));

export function Timeline(): ReactElement {
  const dispatch = useAppDispatch();
  const scale = useScale();
  const foldsLike = useParam('fold') === '1';
  const rows = useRows(useIsOverview() ? 'minor' : foldsLike ? 'like' : undefined);
  const isStacked = useIsNarrow(PHONE_PX);
  const { services } = useTraceView().trace.table;
  const attributes = useRowAttributes();
  const showCriticalPath = useShowCriticalPath();
  const surface = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);

  // Without the scrollbar, so that the ruler lines up with the bars.
  const { width } = useSize(scroller);
  const [draggedShare, setDraggedShare] = useState<number | null>(null);
  const nameShare = useAppSelector(
    (state) => draggedShare ?? state.preferences.nameColumnWidth ?? usualNameShare(width),
  );
  const resize = (share: number, done: boolean): void => {
    setDraggedShare(done ? null : share);
    if (done) dispatch(setPreferences({ nameColumnWidth: share }));
  };

  const nameColumnPx = isStacked ? width : Math.round(width * nameShare);
  const { length: columns } = attributes.columns;
  const columnPx = Math.floor(Math.min(COLUMN_PX, ((width - nameColumnPx) * 0.6) / Math.max(1, columns)));
  const servicePx = useMemo(() => isStacked && serviceColumnOf(services, width).widthPx, [isStacked, services, width]);
  const beforeAxisPx = servicePx || nameColumnPx + columns * columnPx;
  const axisLeftPx = beforeAxisPx + TRACK_MARGIN_PX;
  const widthPx = Math.max(1, width - axisLeftPx - TRACK_MARGIN_PX);
  const axis = useMemo((): Axis => ({ scale, widthPx, showCriticalPath }), [scale, widthPx, showCriticalPath]);
  const sizes = {
    '--grid-width': `${width}px`,
    '--name-width': `${nameColumnPx}px`,
    '--column-width': `${columnPx}px`,
    '--axis-left': `${axisLeftPx}px`,
    '--axis-width': `${widthPx}px`,
  };

  return (
    <div ref={surface} className={isStacked ? 'timeline stacked' : 'timeline'} style={sizes as CSSProperties}>
      <div className="timeline-head">
        <TreeControls rows={rows} />
        <ColumnHeads />
      </div>
      <TimeAxis surface={surface} widthPx={widthPx} labelsGaps />
      <TraceGrid {...{ scroller, rows, axis, attributes, nameColumnPx, isStacked }} />
      {rows.spans.length === 0 && <Empty title="No span matches">Change or clear the filter to see the trace.</Empty>}
      <Splitter
        label="Width of the name column"
        value={nameShare}
        min={0.15}
        max={0.85}
        left={`${nameColumnPx}px`}
        getBox={() => ({ clientXLeft: surface.current!.getBoundingClientRect().left, width })}
        onChange={resize}
      />
    </div>
  );
}
