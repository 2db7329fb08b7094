import { useEffect, useRef, type RefObject } from 'react';
import { NO_SPAN } from '../../../trace/table';
import type { TimeRange } from '../../../trace/time';
import { useCommands, type Command } from '../commands';
import { useScale, useSelectedSpan, useTraceView } from '../context';
import { useZoomToSpan } from '../useZoomToSpan';

const LINE_PX = 16;

/** Ctrl+wheel, which is also a trackpad's pinch, and two fingers zoom around the pointer; a sideways wheel pans. */
export function useZoomGestures(surface: RefObject<HTMLElement | null>, axis: RefObject<HTMLElement | null>): void {
  const { setRange } = useTraceView();
  const scale = useScale();
  // Several events can come between two renders, and each must start from the last one's range.
  const latest = useRef(scale);
  useEffect(() => {
    latest.current = scale;
  }, [scale]);

  useEffect(() => {
    const element = surface.current!;
    const apply = (range: TimeRange): void => {
      latest.current = latest.current.withRange(range);
      setRange(latest.current.zoomed ? range : null);
    };
    const fractionAt = (clientX: number): number => {
      const { left, width } = axis.current!.getBoundingClientRect();
      return (clientX - left) / width;
    };

    const handleWheel = (event: WheelEvent): void => {
      const unit = event.deltaMode === 0 ? 1 : LINE_PX;
      const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
      if (event.ctrlKey || event.metaKey) {
        // A pinch sends many small steps and a wheel a few large ones.
        const factor = Math.exp(Math.max(-30, Math.min(30, event.deltaY * unit)) / 100);
        apply(latest.current.zoomedBy(factor, Math.max(0, Math.min(1, fractionAt(event.clientX)))));
      } else if (latest.current.zoomed && (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY))) {
        const by = (sideways * unit) / axis.current!.clientWidth;
        apply(latest.current.rangeBetween(by, 1 + by));
      } else return;
      event.preventDefault();
    };

    let pinch: { middle: number; distance: number } | null = null;
    const handleTouch = (event: TouchEvent): void => {
      const before = pinch;
      pinch = null;
      if (event.touches.length !== 2) return;
      const [a, b] = event.touches;
      const distance = Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY));
      pinch = { middle: fractionAt((a.clientX + b.clientX) / 2), distance };
      if (event.cancelable) event.preventDefault();
      if (!before) return;
      const factor = before.distance / distance;
      const left = before.middle - pinch.middle * factor;
      apply(latest.current.rangeBetween(left, left + factor));
    };

    const listening = new AbortController();
    const options = { passive: false, capture: true, signal: listening.signal };
    element.addEventListener('wheel', handleWheel, options);
    for (const type of ['touchstart', 'touchmove', 'touchend'] as const) {
      element.addEventListener(type, handleTouch, options);
    }
    return () => listening.abort();
  }, [surface, axis, setRange]);
}

/** Steps are a share of the range on show, so that they stay useful at any zoom. */
const KEY_STEP = 0.02;

export function useZoomCommands(): void {
  const { setRange } = useTraceView();
  const scale = useScale();
  const selected = useSelectedSpan();
  const moveEdges =
    (start: number, end: number): Command['run'] =>
    (event) => {
      const step = event && !event.shiftKey ? KEY_STEP : KEY_STEP * 10;
      const range = scale.rangeBetween(start * step, 1 + end * step);
      setRange(scale.withRange(range).zoomed ? range : null);
    };
  const zoomTo = useZoomToSpan();
  const zoomToSelected = (): void => {
    if (selected !== NO_SPAN) zoomTo(selected);
  };
  useCommands([
    { label: 'Pan left', keys: ['a', 'ArrowLeft'], run: moveEdges(-1, -1) },
    { label: 'Pan right', keys: ['d', 'ArrowRight'], run: moveEdges(1, 1) },
    { label: 'Zoom in', keys: ['ArrowUp', '+', '='], run: moveEdges(1, -1) },
    { label: 'Zoom out', keys: ['ArrowDown', '-'], run: moveEdges(-1, 1) },
    { label: 'Zoom to the selected span', keys: ['z'], run: zoomToSelected },
    { label: 'Reset the zoom', keys: ['0'], run: () => setRange(null) },
  ]);
}
