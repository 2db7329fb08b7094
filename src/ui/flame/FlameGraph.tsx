import {
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  type RefObject,
} from 'react';
import { useTheme } from '../theme';
import { Tooltip } from '../Tooltip';
import { useVirtualRows } from '../useVirtualRows';
import { drawFlame, ROW_PX, type FrameLook } from './drawFlame';
import './flame.css';
import { FrameRows, linearAxis, NO_FRAME, type FlameAxis, type Frames } from './frames';

/** How far from a thin frame the pointer may be. */
const REACH_PX = 3;
const DOUBLE_CLICK_MS = 250;

export interface FlameGraphProps {
  label: string;
  /** Keep this, `look`, `axis` and the lists the same objects between renders, or the graph is drawn again. */
  frames: Frames;
  look: FrameLook;
  /** The tooltip's content, which a screen reader also gets. */
  describe: (frame: number) => ReactNode;
  /** What is on show: this axis, or else the frame `zoomed`, or else everything. */
  axis?: FlameAxis;
  zoomed?: number;
  /** A double click or Z asks for a frame to fill the width; `NO_FRAME` asks for everything. */
  onZoom: (frame: number) => void;
  selected?: number;
  /** A click or Enter. */
  onSelect?: (frame: number) => void;
  /** With these, all other frames are dimmed. */
  highlighted?: ArrayLike<number> | null;
  /** These are underlined in red. */
  failed?: ArrayLike<number> | null;
  /** For a caller that lines a ruler up with the graph. */
  scroller?: RefObject<HTMLDivElement | null>;
}

/** Where an arrow key leads from a frame, among those on the axis. */
function frameToward(key: string, frame: number, rows: FrameRows, axis: FlameAxis): number {
  const { start, width, depth, parent } = rows.frames;
  const [least, most] = [axis.valueAt(0), axis.valueAt(1)];
  if (frame === NO_FRAME) return rows.nearest(0, least);
  if (key === 'ArrowLeft' || key === 'ArrowRight') {
    const next = rows.beside(frame, key === 'ArrowLeft' ? -1 : 1);
    return start[next] + width[next] >= least && start[next] <= most ? next : NO_FRAME;
  }
  if (key === 'ArrowUp' && parent && depth[parent[frame]] >= 0) return parent[frame];
  const from = Math.max(least, Math.min(most, start[frame]));
  const by = key === 'ArrowUp' ? -1 : 1;
  for (let row = depth[frame] + by; row >= 0 && row < rows.rowCount; row += by) {
    const below = rows.nearest(row, from, from, Math.min(most, start[frame] + width[frame]));
    const next = below === NO_FRAME ? rows.nearest(row, from, least, most) : below;
    if (next !== NO_FRAME) return next;
  }
  return NO_FRAME;
}

/** Frames on a canvas, the first depth at the top. It fills a flex column. */
export function FlameGraph(props: FlameGraphProps): ReactElement {
  const { frames, look, describe, zoomed = NO_FRAME, selected = NO_FRAME, onSelect, onZoom } = props;
  const ownScroller = useRef<HTMLDivElement>(null);
  const scroller = props.scroller ?? ownScroller;
  const canvas = useRef<HTMLCanvasElement>(null);
  const rows = useMemo(() => new FrameRows(frames), [frames]);
  const highlighted = useSubset(frames, props.highlighted);
  const failed = useSubset(frames, props.failed);
  const axis = useMemo(() => {
    if (props.axis) return props.axis;
    const fills = frames.depth[zoomed] >= 0 && frames.width[zoomed] > 0;
    return fills
      ? linearAxis(frames.start[zoomed], frames.width[zoomed])
      : linearAxis(rows.start, rows.end - rows.start);
  }, [props.axis, frames, zoomed, rows]);
  const virtual = useVirtualRows(scroller, rows.rowCount, ROW_PX);
  const { first, last, width: widthPx } = virtual;

  // Without a point, it is the keyboard that is on the frame.
  const [pointing, setPointing] = useState<{ frames: Frames; frame: number; point?: { x: number; y: number } }>();
  const pointed = pointing?.frames === frames ? pointing.frame : NO_FRAME;
  const [cursorPoint, setCursorPoint] = useState<{ x: number; y: number }>();
  const point = pointing?.point ?? cursorPoint;
  const byKeyboard = pointed !== NO_FRAME && !pointing?.point;

  const theme = useTheme();
  useLayoutEffect(() => {
    if (widthPx === 0) return;
    const picture = { ...look, rows, highlighted, failed, axis, widthPx, selected, pointed };
    drawFlame(canvas.current!, { ...picture, firstRow: first, lastRow: last });
  }, [look, rows, highlighted, failed, axis, widthPx, first, last, selected, pointed, theme]);

  useLayoutEffect(() => {
    if (!byKeyboard) return;
    const { left, top } = canvas.current!.getBoundingClientRect();
    const fraction = Math.max(0, Math.min(1, axis.fractionOf(frames.start[pointed])));
    setCursorPoint({ x: left + fraction * widthPx, y: top + (frames.depth[pointed] - first + 0.5) * ROW_PX });
  }, [byKeyboard, pointed, frames, axis, widthPx, first, virtual.offset]);

  const reveal = useEffectEvent((row: number) => virtual.scrollToRow(row, 'center'));
  const selectedRow = widthPx > 0 ? (frames.depth[selected] ?? -1) : -1;
  useEffect(() => {
    if (selectedRow >= 0) reveal(selectedRow);
  }, [selected, selectedRow]);

  function frameAt({ clientX, clientY }: MouseEvent): number {
    const { left, top } = canvas.current!.getBoundingClientRect();
    const row = first + Math.floor((clientY - top) / ROW_PX);
    const [value, least, most] = [0, -REACH_PX, REACH_PX].map((px) => axis.valueAt((clientX - left + px) / widthPx));
    const inView: [number, number] = [Math.max(least, axis.valueAt(0)), Math.min(most, axis.valueAt(1))];
    const marked = highlighted?.nearest(row, value, ...inView) ?? NO_FRAME;
    return marked === NO_FRAME ? rows.nearest(row, value, ...inView) : marked;
  }

  // A first selection may open a panel under the pointer, so it waits to see whether the click is a double one.
  const click = useRef<{ frame: number; timer?: ReturnType<typeof setTimeout> }>({ frame: NO_FRAME });
  useEffect(() => () => clearTimeout(click.current.timer), [frames]);
  function handleClick(event: MouseEvent): void {
    clearTimeout(click.current.timer);
    if (event.detail > 1) return;
    const frame = frameAt(event);
    const waitMs = selected === NO_FRAME ? DOUBLE_CLICK_MS : 0;
    click.current = { frame, timer: frame === NO_FRAME ? undefined : setTimeout(() => onSelect?.(frame), waitMs) };
  }

  function handleKey(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const current = pointed === NO_FRAME && frames.depth[selected] >= 0 ? selected : pointed;
    if (event.key.startsWith('Arrow') || event.key === 'Home') {
      const next = frameToward(event.key, event.key === 'Home' ? NO_FRAME : current, rows, axis);
      const frame = next === NO_FRAME ? current : next;
      setPointing({ frames, frame });
      if (frame !== NO_FRAME) virtual.scrollToRow(frames.depth[frame]);
    } else if (event.key === '0') onZoom(NO_FRAME);
    else if (event.key === 'Escape' && byKeyboard) setPointing(undefined);
    else if (current === NO_FRAME) return;
    else if (event.key === 'z') onZoom(current);
    else if (event.key === 'Enter' || event.key === ' ') onSelect?.(current);
    else return;
    event.preventDefault();
  }

  return (
    <>
      <div
        ref={scroller}
        className="flame-graph"
        role="application"
        aria-roledescription="flame graph"
        aria-label={props.label}
        aria-description="Arrow keys move between frames, Enter selects, Z zooms in and 0 zooms out."
        tabIndex={0}
        data-on-frame={pointed !== NO_FRAME && !byKeyboard ? '' : undefined}
        onKeyDown={handleKey}
        onBlur={() => setPointing(undefined)}
        onPointerMove={(event) =>
          setPointing({ frames, frame: frameAt(event), point: { x: event.clientX, y: event.clientY } })
        }
        onPointerLeave={() => byKeyboard || setPointing(undefined)}
        onWheel={() => setPointing(undefined)}
        onClick={handleClick}
        onDoubleClick={() => onZoom(click.current.frame)}
      >
        <div style={{ height: virtual.scrollHeight }}>
          <canvas
            ref={canvas}
            aria-hidden
            style={{ top: virtual.offset, width: widthPx, height: (last - first) * ROW_PX }}
          />
        </div>
      </div>
      {pointed !== NO_FRAME && point && <Tooltip {...point}>{describe(pointed)}</Tooltip>}
      <div className="visually-hidden" aria-live="polite" aria-atomic>
        {byKeyboard && describe(pointed)}
      </div>
    </>
  );
}

function useSubset(frames: Frames, subset: ArrayLike<number> | null | undefined): FrameRows | null {
  return useMemo(() => (subset ? new FrameRows(frames, subset) : null), [frames, subset]);
}
