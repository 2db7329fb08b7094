import { useDeferredValue, useMemo, useRef, useState, type CSSProperties, type ReactElement } from 'react';
import { resultName, type ResultSummary } from '../../sources/summaries';
import { formatDuration } from '../../trace/time';
import { plural } from '../../trace/wording';
import type { DraggableEvent } from '../../ui/draggable/DraggableManager';
import { useDraggable } from '../../ui/draggable/useDraggable';
import { dateParts, formatDateTime } from '../../ui/format';
import { useSize } from '../../ui/useSize';
import '../../ui/chart.css';
import { useTimeZone } from '../period/zonedTime';
import { EDGE, PlotChart } from './PlotChart';
import { placeDots, type Dot, type Spot } from './plotDots';
import { durationScale, startScale } from './plotScales';
import { type PlotSelection } from './resultView';
import './plotSpace.css';
import './ScatterPlot.css';

const REACH_PX = 10;
const MIN_DRAG_PX = 4;
const TICK_SPACING_PX = 120;

const clamp = (share: number): number => Math.max(0, Math.min(1, share));
const percent = (share: number): string => `${share * 100}%`;
const placed = ({ x, y }: Spot): CSSProperties => ({ left: percent(x), top: percent(y) });

function boxBetween(a: Spot, b: Spot): CSSProperties {
  const corner = placed({ x: Math.min(a.x, b.x), y: Math.min(a.y, b.y) });
  return { ...corner, width: percent(Math.abs(a.x - b.x)), height: percent(Math.abs(a.y - b.y)) };
}

interface ScatterPlotProps<Row> {
  /** At least one. */
  rows: Row[];
  hint: string;
  selection?: PlotSelection;
  /** A stretch of time to mark, in microseconds since 1970. */
  stretch?: [from: number, to: number];
  onSelect: (selection: PlotSelection) => void;
  /** For a click that opens no trace. */
  onMoment: (at: number) => void;
  /** Without it the plot is for choosing times: every click is a moment, and every drag a range. */
  onOpen?: (row: Row) => void;
}

/** Duration against start. A click opens a trace or marks a moment, and a drag selects a box. */
export function ScatterPlot<Row extends ResultSummary>(props: ScatterPlotProps<Row>): ReactElement {
  const { rows, hint, selection, stretch, onSelect, onMoment, onOpen } = props;
  const zone = useTimeZone();
  const frame = useRef<HTMLDivElement>(null);
  const area = useRef<HTMLDivElement>(null);
  // Deferred, so that the chart is drawn in slices and not in the task that measures its frame.
  const { width, height } = useDeferredValue(useSize(frame));
  const [drag, setDrag] = useState<{ from: Spot; to: Spot }>();
  const [hovered, setHovered] = useState<Dot<Row>>();

  const maxTicks = Math.max(2, Math.floor(width / TICK_SPACING_PX));
  const starts = useMemo(() => startScale(rows, maxTicks, zone), [rows, maxTicks, zone]);
  const durations = useMemo(() => durationScale(rows), [rows]);
  const hasRoom = width > 0;
  const dots = useMemo(() => (hasRoom ? placeDots(rows, starts, durations) : []), [hasRoom, rows, starts, durations]);

  const pixelsBetween = (a: Spot, b: Spot): number =>
    Math.hypot((a.x - b.x) * (width - EDGE.left - EDGE.right), (a.y - b.y) * (height - EDGE.top - EDGE.bottom));
  const spotOf = ({ clientX, clientY }: DraggableEvent): Spot => {
    const box = area.current!.getBoundingClientRect();
    return { x: clamp((clientX - box.left) / box.width), y: clamp((clientY - box.top) / box.height) };
  };
  const dotNear = (spot: Spot): Dot<Row> | undefined => {
    if (!hasRoom) return undefined;
    const nearest = dots.reduce((best, dot) => (pixelsBetween(dot, spot) <= pixelsBetween(best, spot) ? dot : best));
    return pixelsBetween(nearest, spot) <= REACH_PX ? nearest : undefined;
  };
  const selectionBetween = (a: Spot, b: Spot): PlotSelection => {
    // At the bottom edge it reaches zero, which a logarithmic axis does not.
    const durationAt = (y: number): number => (y >= 1 ? 0 : Math.round(durations.fromShare(1 - y)));
    return {
      start: [Math.floor(starts.fromShare(Math.min(a.x, b.x))), Math.ceil(starts.fromShare(Math.max(a.x, b.x)))],
      duration: [durationAt(Math.max(a.y, b.y)), durationAt(Math.min(a.y, b.y))],
    };
  };
  const isLevel = (a: Spot, b: Spot): boolean => pixelsBetween({ x: 0, y: a.y }, { x: 0, y: b.y }) < MIN_DRAG_PX;
  /** A level drag selects a stretch of time, whatever the duration. */
  const cornersOf = (from: Spot, to: Spot): [Spot, Spot] =>
    !onOpen || isLevel(from, to)
      ? [
          { ...from, y: 0 },
          { ...to, y: 1 },
        ]
      : [from, to];

  const manager = useDraggable({
    getBounds: () => ({ clientXLeft: 0, width }),
    onMouseMove: ({ event }) => setHovered(dotNear(spotOf(event))),
    onMouseLeave: () => setHovered(undefined),
    onDragStart: ({ event }) => setDrag({ from: spotOf(event), to: spotOf(event) }),
    onDragMove({ event }) {
      setHovered(undefined);
      setDrag((current) => current && { ...current, to: spotOf(event) });
    },
    onDragEnd({ event, cancelled }) {
      setDrag(undefined);
      if (cancelled || !drag) return;
      const to = spotOf(event);
      if (pixelsBetween(drag.from, to) >= MIN_DRAG_PX) return onSelect(selectionBetween(...cornersOf(drag.from, to)));
      const dot = dotNear(to);
      if (dot && onOpen) onOpen(dot.row);
      else onMoment(Math.max(0, Math.round(starts.fromShare(to.x))));
    },
  });

  const cornerOf = ({ start, duration }: PlotSelection, edge: 0 | 1): Spot => ({
    x: clamp(starts.toShare(start[edge])),
    y: clamp(1 - durations.toShare(duration[edge])),
  });
  const box =
    drag && pixelsBetween(drag.from, drag.to) >= MIN_DRAG_PX
      ? boxBetween(...cornersOf(drag.from, drag.to))
      : selection && boxBetween(cornerOf(selection, 0), cornerOf(selection, 1));
  const edgeAt = (time: number, y: number): Spot => ({ x: clamp(starts.toShare(time)), y });
  const marked = stretch && boxBetween(edgeAt(stretch[0], 0), edgeAt(stretch[1], 1));

  return (
    <div
      ref={frame}
      className="chart plot-space scatter-plot"
      role="img"
      aria-label={`Scatter plot of the duration of ${plural(rows.length, 'trace')} against their start`}
      style={{ cursor: hovered && onOpen ? 'pointer' : undefined }}
      onPointerDown={manager.handleMouseDown}
      onPointerMove={manager.handleMouseMove}
      onPointerLeave={manager.handleMouseLeave}
    >
      <div className="plot-caption muted">
        <span>
          Duration{durations.isLog && ' (log scale)'} by start, {dateParts(starts.domain[1] / 1000, zone).zone}
        </span>
        <span>{hint}</span>
      </div>
      {hasRoom && <PlotChart {...{ dots, starts, durations, width, height, zone }} />}
      <div ref={area} className="plot-area" style={EDGE}>
        {marked && <div className="plot-stretch" data-open={stretch?.[1] === Infinity} style={marked} />}
        {box && <div className="plot-selection" style={box} />}
        {hovered && (
          <div className="plot-hover" style={placed(hovered)} data-flip={hovered.x > 0.6 ? '' : undefined}>
            <div>
              <strong className="truncate">{resultName(hovered.row)}</strong>
              {formatDuration(hovered.row.duration)}, {plural(hovered.row.spans, 'span')}
              {hovered.row.errors > 0 && `, ${plural(hovered.row.errors, 'error')}`}
              <span className="muted">{formatDateTime(hovered.row.start / 1000, zone)}</span>
            </div>
          </div>
        )}
      </div>
    </div>
  );
}
