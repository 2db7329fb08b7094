import { ChevronDown, ChevronRight, ChevronsDown, ChevronsRight } from 'lucide-react';
import { useMemo, useRef, useState, type CSSProperties, type ReactElement } from 'react';
import { WHOLE_TRACE } from '../../analysis/rows';
import type { TimeScale } from '../../analysis/timeScale';
import { useTerms } from '../../store/useConfig';
import { IconButton } from '../../ui/IconButton';
import { Splitter } from '../../ui/Splitter';
import { Empty } from '../../ui/Status';
import { useSize } from '../../ui/useSize';
import { useCommands } from '../trace/commands';
import { ScaleContext, TraceViewContext, useTraceView, type TraceView } from '../trace/context';
import { useShowCriticalPath } from '../trace/settings';
import { percent } from '../trace/timeline/axisParts';
import { layOutTicks, Ruler } from '../trace/timeline/Ruler';
import '../trace/timeline/timeline.css';
import { useRows, type RowActions } from '../trace/timeline/useRows';
import { useZoomCommands, useZoomGestures } from '../trace/timeline/useZoomInput';
import { SIDES, type Side } from './address';
import { useComparison } from './context';
import { PairGrid } from './PairGrid';
import type { Track } from './PairRow';
import { SideMark } from './SideMark';
import './timelines.css';
import { useChangeColumns } from './useChangeColumns';
import { serviceColors, shifted } from './useMergedView';

// As in timelines.css.
const GUTTER_PX = 20;
const CHANGE_PX = 68;
const TRACK_MARGIN_PX = 8;
const LEAST_TRACK_PX = 60;

function LevelButtons({ rows }: { rows: RowActions }): ReactElement[] {
  const commands = [
    { label: 'Expand one level', keys: ['o'], run: rows.expandLevel },
    { label: 'Collapse one level', keys: ['p'], run: rows.collapseLevel },
    { label: 'Expand all', keys: ['['], run: rows.expandAll },
    { label: 'Collapse all', keys: [']'], run: rows.collapseAll },
  ];
  useCommands(commands);
  return [ChevronDown, ChevronRight, ChevronsDown, ChevronsRight].map((icon, at) => {
    const { label, keys, run } = commands[at];
    return <IconButton key={label} small icon={icon} label={label} title={`${label} (${keys[0]})`} onClick={run} />;
  });
}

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
          colorOf: serviceColors(traces[side].table),
          setRange: (range) => merged.setRange(range && shifted(range, scales.b.extent.start - scale.extent.start)),
        };
        return { side, view, axis: { scale, widthPx, showCriticalPath } };
      }),
    [traces, merged, scales, widthPx, showCriticalPath],
  );
}

/** The two trees side by side, on axes of one scale. */
export function Timelines({ scales }: { scales: Record<Side, TimeScale> }): ReactElement {
  const terms = useTerms();
  const rows = useRows(false);
  const columns = useChangeColumns();
  const surface = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const axisUnderPointer = useRef<HTMLDivElement>(null);
  useZoomGestures(surface, axisUnderPointer);
  useZoomCommands();

  const { width } = useSize(scroller);
  const [draggedShare, setNameShare] = useState<number>();
  const nameShare = draggedShare ?? Math.max(0.3, Math.min(0.37, 460 / width));
  const roomPx = width - columns.length * CHANGE_PX;
  const namePx = Math.round(Math.min(width * nameShare, roomPx - 2 * LEAST_TRACK_PX));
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
      className="timeline timelines"
      style={sizes as CSSProperties}
      onPointerMove={notePointer}
      onPointerOver={notePointer}
    >
      <div className="timeline-head">
        <div className="tree-controls">
          <span className="muted truncate spacer">Service and {terms.operation.toLowerCase()}</span>
          <LevelButtons rows={rows} />
        </div>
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
      <PairGrid scroller={scroller} rows={rows} tracks={tracks} columns={columns} namePx={namePx} />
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
