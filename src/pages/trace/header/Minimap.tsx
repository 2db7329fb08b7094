import { useEffect, useMemo, useRef, useState, type KeyboardEvent, type PointerEvent, type ReactElement } from 'react';
import { TimeScale } from '../../../analysis/layout/timeScale';
import { formatExactDuration, type TimeRange } from '../../../trace/time';
import { useDraggable } from '../../../ui/draggable/useDraggable';
import { token, useTheme } from '../../../ui/theme';
import { useSize } from '../../../ui/useSize';
import { useScale, useTraceView } from '../context';
import { drawMinimap } from './drawMinimap';
import { GapMarks, percent, RangeSelection, useRangeSelection } from '../timeline/axisParts';

type Grip = 'start' | 'end' | 'both';

const MS_PER_FRAME = 5;

const KEY_STEPS: Record<string, number> = { ArrowLeft: -0.01, ArrowRight: 0.01 };

function MinimapCanvas({ whole }: { whole: TimeScale }): ReactElement {
  const { trace, scope, colorOf } = useTraceView();
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(canvas);
  const theme = useTheme();
  useEffect(() => {
    if (width === 0) return;
    const element = canvas.current!;
    element.width = Math.round(width * devicePixelRatio);
    element.height = Math.round(height * devicePixelRatio);
    const lines = drawMinimap(element, {
      table: trace.table,
      scope,
      scale: whole,
      colorOf,
      errorColor: token('--danger'),
    });
    // A little in each frame, so that neither the rows nor the user's input wait for a large trace.
    let frame = requestAnimationFrame(function drawSome() {
      const until = performance.now() + MS_PER_FRAME;
      while (performance.now() < until) if (lines.next().done) return;
      frame = requestAnimationFrame(drawSome);
    });
    return () => cancelAnimationFrame(frame);
  }, [trace.table, scope, whole, colorOf, width, height, theme]);
  return <canvas ref={canvas} aria-hidden />;
}

/** All spans at a glance. A drag selects the range on show; its edges and its top bar drag too. */
export function Minimap(): ReactElement {
  const { setRange } = useTraceView();
  const { extent, gaps, range, zoomed } = useScale();
  const whole = useMemo(() => new TimeScale(extent, extent, gaps), [extent, gaps]);
  const box = useRef<HTMLDivElement>(null);
  const selection = useRangeSelection(box, whole);
  const edges = { start: whole.fractionOf(range.start), end: whole.fractionOf(range.end) };

  function moved(grip: Grip, from: TimeRange, by: number): TimeRange {
    const [start, end] = [whole.fractionOf(from.start), whole.fractionOf(from.end)];
    if (grip === 'both') return whole.rangeBetween(start + by, end + by);
    const within = (fraction: number): number => Math.max(0, Math.min(1, fraction));
    return grip === 'start' ? whole.rangeBetween(within(start + by), end) : whole.rangeBetween(start, within(end + by));
  }

  const grip = useRef<Grip>('both');
  const [grabbed, setGrabbed] = useState<{ at: number; range: TimeRange }>();
  const grips = useDraggable({
    getBounds: selection.getBounds,
    onDragStart: ({ value }) => setGrabbed({ at: value, range }),
    onDragMove: ({ value }) => grabbed && setRange(moved(grip.current, grabbed.range, value - grabbed.at)),
    // A canceled drag ends where it began, which puts the range back.
    onDragEnd: ({ value }) => grabbed && setRange(moved(grip.current, grabbed.range, value - grabbed.at)),
  });
  const grab = (which: Grip) => (event: PointerEvent) => {
    event.stopPropagation();
    grip.current = which;
    grips.handleMouseDown(event);
  };
  const nudge = (which: Grip) => (event: KeyboardEvent) => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    setRange(moved(which, range, KEY_STEPS[event.key] * (event.shiftKey ? 10 : 1)));
  };

  return (
    <div ref={box} className="minimap" role="group" aria-label="Minimap" {...selection.handlers}>
      <MinimapCanvas whole={whole} />
      <GapMarks scale={whole} />
      <div className="shade" style={{ left: 0, width: percent(edges.start) }} />
      <div className="shade" style={{ left: percent(edges.end), right: 0 }} />
      {zoomed && (
        <div
          className="window-bar"
          title="Drag to move the range"
          style={{ left: percent(edges.start), width: percent(edges.end - edges.start) }}
          onPointerDown={grab('both')}
        />
      )}
      {(['start', 'end'] as const).map((edge) => (
        <div
          key={edge}
          className="range-handle"
          role="slider"
          tabIndex={0}
          aria-label={`Range ${edge}`}
          aria-valuenow={Math.round(edges[edge] * 100)}
          aria-valuetext={formatExactDuration(range[edge])}
          style={{ left: percent(edges[edge]) }}
          onPointerDown={grab(edge)}
          onKeyDown={nudge(edge)}
        />
      ))}
      <RangeSelection {...selection} scale={whole} />
    </div>
  );
}
