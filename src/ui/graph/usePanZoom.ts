import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent } from 'd3-zoom';
import { useLayoutEffect, useMemo, type RefObject } from 'react';
import { CONTROLS_PX, MARGIN_PX, scaleWithin } from './fill';
import type { Box, Point } from './geometry';

/** Below this scale, a node's text cannot be read. */
export const LEGIBLE_SCALE = 0.6;

export const READING_SCALE = 0.85;

interface PanZoom {
  /** The scale at which all of `box` is in view. */
  scaleToFit: (box: Box) => number;
  fit: (box: Box) => void;
  /** Shows `box` at a size that can be read, as near the middle as leaves no needless blank beyond `bounds`. */
  startAt: (box: Box, bounds: Box) => void;
  /** Moves as little as it takes to show `box`, after zooming in if it could not be read. */
  reveal: (box: Box) => void;
  zoomBy: (factor: number) => void;
  panBy: (pixels: Point) => void;
}

/** Lets the pointer drag and zoom `sheet` inside `frame`. Neither renders again for it. */
export function usePanZoom(
  frame: RefObject<HTMLElement | null>,
  sheet: RefObject<HTMLElement | null>,
  maxScale = 1,
): PanZoom {
  const behavior = useMemo(() => zoom<HTMLElement, unknown>().scaleExtent([0.002, 3]).clickDistance(4), []);

  useLayoutEffect(() => {
    behavior.on('zoom', ({ transform: { x, y, k } }: D3ZoomEvent<HTMLElement, unknown>) => {
      sheet.current!.style.transform = `translate(${x}px, ${y}px) scale(${k})`;
      sheet.current!.querySelector('svg')!.style.strokeWidth = `${Math.max(1.2, 0.6 / k)}`;
    });
    const selection = select(frame.current!).call(behavior).on('dblclick.zoom', null);
    return () => {
      selection.on('.zoom', null);
      behavior.on('zoom', null);
    };
  }, [behavior, frame, sheet]);

  return useMemo((): PanZoom => {
    const room = (): Point => ({ x: frame.current!.clientWidth, y: frame.current!.clientHeight });
    const center = ({ x, y }: Point, k: number): void => {
      const moved = zoomIdentity.translate(room().x / 2 - x * k, room().y / 2 - y * k).scale(k);
      behavior.transform(select(frame.current!), moved);
    };
    const scaleToFit = (box: Box): number =>
      Math.max(0.002, Math.min(maxScale, scaleWithin(box, { width: room().x, height: room().y })));
    const panBy = ({ x, y }: Point): void => {
      const { k } = zoomTransform(frame.current!);
      behavior.translateBy(select(frame.current!), x / k, y / k);
    };
    return {
      scaleToFit,
      panBy,
      fit: (box) => center({ x: box.x, y: box.y + CONTROLS_PX / 2 / scaleToFit(box) }, scaleToFit(box)),
      startAt(box, bounds) {
        const middle = (axis: 'x' | 'y', size: number): number => {
          const play = Math.max(0, size / 2 - (room()[axis] / 2 - MARGIN_PX) / READING_SCALE);
          return Math.max(bounds[axis] - play, Math.min(bounds[axis] + play, box[axis]));
        };
        center({ x: middle('x', bounds.width), y: middle('y', bounds.height) }, READING_SCALE);
      },
      zoomBy: (factor) => behavior.scaleBy(select(frame.current!), factor),
      reveal(box) {
        const transform = zoomTransform(frame.current!);
        if (transform.k < LEGIBLE_SCALE) return center(box, READING_SCALE);
        const shift = (middle: number, size: number, length: number): number => {
          const reach = (size * transform.k) / 2 + MARGIN_PX / 2;
          return Math.max(reach, Math.min(length - reach, middle)) - middle;
        };
        panBy({
          x: shift(transform.applyX(box.x), box.width, room().x),
          y: shift(transform.applyY(box.y), box.height, room().y),
        });
      },
    };
  }, [behavior, frame, maxScale]);
}
