import { useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import type { DraggableBounds } from './draggable/DraggableManager';
import { useDraggable } from './draggable/useDraggable';

type Box = Pick<DraggableBounds, 'clientXLeft' | 'width'>;

interface SplitterProps {
  label: string;
  /** Where the boundary is, as a fraction of the width. */
  value: number;
  min: number;
  max: number;
  /** The box that `value` is a fraction of, where that is not the parent element. */
  getBox?: () => Box;
  /** `value` in CSS, where that is not a share of the positioned ancestor. */
  left?: string;
  /** Called all through a drag, and with `done` at its end. */
  onChange: (value: number, done: boolean) => void;
}

const KEY_STEPS: Record<string, number> = { ArrowLeft: -0.02, ArrowRight: 0.02 };

export function Splitter({ label, value, min, max, getBox, left, onChange }: SplitterProps): ReactElement {
  const [before, setBefore] = useState<number | null>(null);
  const handle = useRef<HTMLDivElement>(null);
  function parentBox(): Box {
    const parent = handle.current!.parentElement!.getBoundingClientRect();
    return { clientXLeft: parent.left, width: parent.width };
  }
  const manager = useDraggable({
    getBounds: () => ({ ...(getBox ?? parentBox)(), minValue: min, maxValue: max }),
    onDragStart: () => setBefore(value),
    onDragMove: (update) => onChange(update.value, false),
    onDragEnd(update) {
      onChange(update.cancelled ? (before ?? value) : update.value, true);
      setBefore(null);
    },
  });
  const handleKey = (event: KeyboardEvent): void => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    onChange(Math.max(min, Math.min(max, value + KEY_STEPS[event.key])), true);
  };
  return (
    <div
      ref={handle}
      className="splitter"
      role="separator"
      aria-label={label}
      aria-orientation="vertical"
      aria-valuenow={Math.round(value * 100)}
      aria-valuemin={Math.round(min * 100)}
      aria-valuemax={Math.round(max * 100)}
      tabIndex={0}
      data-dragging={before === null ? undefined : ''}
      style={{ left: left ?? `${value * 100}%` }}
      onPointerDown={manager.handleMouseDown}
      onKeyDown={handleKey}
    />
  );
}
