import { useState, type DOMAttributes, type ReactElement, type RefObject } from 'react';
import type { TimeScale } from '../../../analysis/layout/timeScale';
import { formatDuration } from '../../../trace/time';
import type { DraggableBounds } from '../../../ui/draggable/DraggableManager';
import { useDraggable } from '../../../ui/draggable/useDraggable';
import { useTraceView } from '../context';
import './axis.css';

export const percent = (fraction: number): string => `${(fraction * 100).toFixed(3)}%`;

/** A stretch of the axis as CSS, cut to just beyond its ends so that deep zoom makes no huge elements. */
export function placeOnAxis(from: number, to: number): { left: string; width: string } {
  const cut = (fraction: number): number => Math.max(-0.02, Math.min(1.02, fraction));
  return { left: percent(cut(from)), width: percent(cut(to) - cut(from)) };
}

/** A shorter drag is a click. */
const MIN_DRAG_PX = 4;

interface Selection {
  /** Where the pointer is, on the axis from 0 to 1. */
  pointer: number | null;
  /** Where the drag began. */
  anchor: number | null;
}

const IDLE: Selection = { pointer: null, anchor: null };

interface RangeSelector extends Selection {
  getBounds: () => DraggableBounds;
  handlers: DOMAttributes<HTMLElement>;
}

/** Dragging across `box`, which shows `scale`, zooms to what was dragged over. A double click zooms out. */
export function useRangeSelection(box: RefObject<HTMLElement | null>, scale: TimeScale): RangeSelector {
  const { setRange } = useTraceView();
  const [selection, setSelection] = useState(IDLE);
  const getBounds = (): DraggableBounds => {
    const { left, width } = box.current!.getBoundingClientRect();
    return { clientXLeft: left, width, minValue: 0, maxValue: 1 };
  };
  const manager = useDraggable({
    getBounds,
    onMouseMove: ({ value }) => setSelection({ pointer: value, anchor: null }),
    onMouseLeave: () => setSelection(IDLE),
    onDragStart: ({ value }) => setSelection({ pointer: value, anchor: value }),
    onDragMove: ({ value }) => setSelection(({ anchor }) => ({ pointer: value, anchor })),
    onDragEnd({ value, cancelled }) {
      const anchor = selection.anchor ?? value;
      const draggedPx = Math.abs(value - anchor) * getBounds().width;
      if (!cancelled && draggedPx >= MIN_DRAG_PX) setRange(scale.rangeBetween(anchor, value));
      setSelection(IDLE);
    },
  });
  const handlers = {
    onPointerDown: manager.handleMouseDown,
    onPointerMove: manager.handleMouseMove,
    onPointerLeave: manager.handleMouseLeave,
    onDoubleClick: () => setRange(null),
  };
  return { ...selection, getBounds, handlers };
}

export function RangeSelection({ pointer, anchor, scale }: Selection & { scale: TimeScale }): ReactElement | null {
  if (pointer === null) return null;
  const [from, to] = [Math.min(pointer, anchor ?? pointer), Math.max(pointer, anchor ?? pointer)];
  return (
    <div className="range-selection" style={placeOnAxis(from, to)}>
      {to > from && <span>{formatDuration(scale.timeAt(to) - scale.timeAt(from))}</span>}
    </div>
  );
}

/** Hatches the idle gaps that the scale has shrunk. */
export function GapMarks({ scale, labeled }: { scale: TimeScale; labeled?: boolean }): ReactElement[] {
  return scale.gaps
    .filter(({ start, end }) => end > scale.range.start && start < scale.range.end)
    .map(({ start, end }) => (
      <div key={start} className="gap-mark" style={placeOnAxis(scale.fractionOf(start), scale.fractionOf(end))}>
        {labeled && <span>{formatDuration(end - start)} idle</span>}
      </div>
    ));
}
