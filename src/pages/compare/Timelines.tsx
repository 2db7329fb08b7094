import { useMemo, useRef, useState, type CSSProperties, type ReactElement } from 'react';
import { WHOLE_TRACE } from '../../analysis/layout/rows';
import type { TimeScale } from '../../analysis/layout/timeScale';
import { Splitter } from '../../ui/Splitter';
import { Empty } from '../../ui/Status';
import { PHONE_PX, useIsNarrow } from '../../ui/useIsNarrow';
import { useSize } from '../../ui/useSize';
import {
  ScaleContext,
  TraceViewContext,
  useFoundSpans,
  useSelectedSpan,
  useTraceView,
  type TraceView,
} from '../trace/context';
import { useShowCriticalPath } from '../trace/settings';
import { percent } from '../trace/timeline/axisParts';
import { LevelControls } from '../trace/timeline/LevelControls';
import { layOutTicks, Ruler } from '../trace/timeline/Ruler';
import { serviceColumnOf } from '../trace/timeline/serviceColumn';
import { SpanGrid } from '../trace/timeline/SpanGrid';
import '../trace/timeline/timeline.css';
import '../trace/timeline/stacked.css';
import { useRows } from '../trace/timeline/useRows';
import { useZoomCommands, useZoomGestures } from '../trace/timeline/useZoomInput';
import { SIDES, type Side } from './address';
import { useComparison } from './context';
import { PairRows, type Track } from './PairRow';
import { SideMark } from './SideMark';
import './timelines.css';
import { useChangeColumns } from './useChangeColumns';
import { serviceColors, shifted } from './useMergedView';

// These must match timelines.css.
const GUTTER_PX = 20;
const CHANGE_PX = 68;
const TRACK_MARGIN_PX = 8;
const MIN_TRACK_PX = 60;

/** Each side as a trace of its own, so that the timeline's ruler and bars can draw it. */
function useTracks(scales: Record<Side, TimeScale>, widthPx: number): Track[] {
  const { traces } = useComparison();
  const merged = useTraceView();
  const showCriticalPath = useShowCriticalPath();
  return useMemo(
    () =>
      SIDES.map((side) => {
        const scale = scales[side];
        const view: TraceView = {
          ...merged,
          trace: traces[side],
          scope: WHOLE_TRACE,
          colorOf: serviceColors(traces[side].table, merged.trace.table),
          setRange: (range) => merged.setRange(range && shifted(range, scales.b.extent.start - scale.extent.start)),
        };
        return { side, view, axis: { scale, widthPx, showCriticalPath } };
      }),
    [traces, merged, scales, widthPx, showCriticalPath],
  );
}

/** The two trees side by side, on axes of one scale. */
export function Timelines({ scales }: { scales: Record<Side, TimeScale> }): ReactElement {
  const model = { view: useTraceView(), rows: useRows(), selected: useSelectedSpan(), found: useFoundSpans() };
  const { rows } = model;
  const isStacked = useIsNarrow(PHONE_PX);
  const allColumns = useChangeColumns();
  const columns = useMemo(() => (isStacked ? allColumns.slice(0, 1) : allColumns), [isStacked, allColumns]);
  const surface = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const axisUnderPointer = useRef<HTMLDivElement>(null);
  useZoomGestures(surface, axisUnderPointer);
  useZoomCommands();

  const { width } = useSize(scroller);
  const [draggedShare, setNameShare] = useState<number>();
  const nameShare = draggedShare ?? Math.max(0.3, Math.min(0.37, 460 / width));
  const roomPx = width - columns.length * CHANGE_PX;
  const { services } = model.view.trace.table;
  const servicePx = useMemo(() => isStacked && serviceColumnOf(services, width).widthPx, [isStacked, services, width]);
  const namePx = servicePx || Math.round(Math.min(width * nameShare, roomPx - 2 * MIN_TRACK_PX));
  const trackPx = Math.floor((roomPx - namePx) / 2);
  const tracks = useTracks(scales, Math.max(1, trackPx - 2 * TRACK_MARGIN_PX));
  const sizes = { '--name-width': `${namePx - GUTTER_PX}px`, '--track-width': `${trackPx}px` };
  const notePointer = ({ clientX }: { clientX: number }): void => {
    const [a, b] = surface.current!.querySelectorAll<HTMLDivElement>('.axis-layer');
    axisUnderPointer.current = clientX < b.getBoundingClientRect().left ? a : b;
  };

  return (
    <div
      ref={surface}
      className={isStacked ? 'timeline timelines stacked' : 'timeline timelines'}
      style={sizes as CSSProperties}
      onPointerMove={notePointer}
      onPointerOver={notePointer}
    >
      <div className="timeline-head">
        <LevelControls rows={rows} />
        {SIDES.map((side) => (
          <div key={side} className="track-head">
            <SideMark side={side} />
          </div>
        ))}
        {columns.map(({ label, hint }) => (
          <div key={label} className="change-cell muted" title={hint}>
            {label}
          </div>
        ))}
      </div>
      {tracks.map(({ side, view, axis: { scale, widthPx } }, at) => {
        const ticks = layOutTicks(scale, widthPx);
        const place = { '--axis-left': `${namePx + at * trackPx + TRACK_MARGIN_PX}px`, '--axis-width': `${widthPx}px` };
        return (
          <div key={side} style={place as CSSProperties}>
            <div ref={side === 'a' ? axisUnderPointer : undefined} className="axis-layer">
              {ticks.map(({ time, fraction }) => (
                <i key={time} className="grid-line" style={{ left: percent(fraction) }} />
              ))}
            </div>
            <TraceViewContext value={view}>
              <ScaleContext value={scale}>
                <Ruler ticks={ticks.filter(({ fraction }) => fraction * widthPx > GUTTER_PX)} />
              </ScaleContext>
            </TraceViewContext>
          </div>
        );
      })}
      <SpanGrid
        {...model}
        label="Spans of A and B"
        scroller={scroller}
        nameColumnPx={isStacked ? width : namePx}
        isStacked={isStacked}
        keepsSelectionInView
      >
        {(shown, stateAt) => <PairRows {...{ shown, stateAt, tracks, columns }} />}
      </SpanGrid>
      {rows.spans.length === 0 && (
        <Empty title="Nothing changed">Turn off “Only changed” to see the spans and compare their attributes.</Empty>
      )}
      <Splitter
        label="Width of the name column"
        value={nameShare}
        min={0.15}
        max={0.65}
        left={`${namePx}px`}
        getBox={() => ({ clientXLeft: surface.current!.getBoundingClientRect().left, width })}
        onChange={setNameShare}
      />
    </div>
  );
}
