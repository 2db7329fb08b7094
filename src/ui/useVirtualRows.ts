import { useCallback, useLayoutEffect, useMemo, useRef, useState, type RefObject } from 'react';
import { flushSync } from 'react-dom';
import { useSize } from './useSize';

/** Below the tallest element that any browser allows, which is about 17 million pixels in Firefox. */
const MAX_SCROLL_HEIGHT = 8_000_000;
const OVERSCAN_ROWS = 6;

/** Extra height under a row, such as inline details. A list of them is in row order. */
export interface TallRow {
  row: number;
  extra: number;
}

const NO_TALL_ROWS: TallRow[] = [];

export interface VirtualRows {
  /** Render the rows from `first` up to `last`, in a box `offset` pixels down a spacer of `scrollHeight`. */
  first: number;
  last: number;
  offset: number;
  scrollHeight: number;
  /** The rows that are really in view, up to but not including `lastInView`. */
  firstInView: number;
  lastInView: number;
  width: number;
  height: number;
  /** `nearest` scrolls as little as it can; `center` centers a row that is out of view. */
  scrollToRow: (row: number, align?: 'nearest' | 'center') => void;
  scrollBy: (pixels: number) => void;
}

function rowGeometry(count: number, rowHeight: number, tall: TallRow[]) {
  const topOf = (row: number): number =>
    tall.reduce((top, other) => (other.row < row ? top + other.extra : top), row * rowHeight);
  const rowAt = (y: number): number => {
    let extras = 0;
    for (const { row, extra } of tall) {
      const bottom = (row + 1) * rowHeight + extras;
      if (y < bottom) break;
      if (y < bottom + extra) return row;
      extras += extra;
    }
    return Math.max(0, Math.min(count, Math.floor((y - extras) / rowHeight)));
  };
  return { topOf, rowAt, totalHeight: topOf(count) };
}

/**
 * Works out which rows of a list to render. Where the list is taller than an element may be, the scrollbar is scaled
 * and the wheel still moves by pixels.
 */
export function useVirtualRows(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  rowHeight: number,
  tall: TallRow[] = NO_TALL_ROWS,
): VirtualRows {
  const { width, height } = useSize(scroller);
  const { topOf, rowAt, totalHeight } = useMemo(() => rowGeometry(count, rowHeight, tall), [count, rowHeight, tall]);
  const scrollHeight = Math.min(totalHeight, MAX_SCROLL_HEIGHT);
  const maxTop = Math.max(0, totalHeight - height);
  const scale = totalHeight > scrollHeight ? maxTop / (scrollHeight - height) : 1;

  // `top` is in the list's own pixels and `scrollTop` in the scrollbar's.
  const [position, setPosition] = useState({ top: 0, scrollTop: 0 });
  const latest = useRef(position);

  const moveTo = useCallback(
    (wanted: number): void => {
      const element = scroller.current!;
      const top = Math.max(0, Math.min(maxTop, wanted));
      element.scrollTop = top / scale;
      const { scrollTop } = element;
      if (top === latest.current.top && scrollTop === latest.current.scrollTop) return;
      setPosition((latest.current = { top: scale === 1 ? scrollTop : top, scrollTop }));
    },
    [scroller, maxTop, scale],
  );

  // When rows come or go, the same rows stay in view.
  useLayoutEffect(() => {
    if (scale !== 1 || latest.current.top !== latest.current.scrollTop || latest.current.top > maxTop) {
      moveTo(latest.current.top);
    }
  }, [moveTo, maxTop, scale]);

  useLayoutEffect(() => {
    const element = scroller.current!;
    const followScrollbar = (): void => {
      const { scrollTop } = element;
      if (scrollTop === latest.current.scrollTop) return;
      const atEnd = scale !== 1 && scrollTop >= scrollHeight - height - 1;
      latest.current = { top: atEnd ? maxTop : scrollTop * scale, scrollTop };
      // In this frame, so that fast scrolling shows no blank rows.
      flushSync(() => setPosition(latest.current));
    };
    const followWheel = (event: WheelEvent): void => {
      if (event.ctrlKey || event.metaKey || event.defaultPrevented) return;
      event.preventDefault();
      flushSync(() => moveTo(latest.current.top + event.deltaY * [1, rowHeight, height][event.deltaMode]));
    };
    element.addEventListener('scroll', followScrollbar, { passive: true });
    if (scale !== 1) element.addEventListener('wheel', followWheel, { passive: false });
    return () => {
      element.removeEventListener('scroll', followScrollbar);
      element.removeEventListener('wheel', followWheel);
    };
  }, [scroller, moveTo, scale, maxTop, scrollHeight, height, rowHeight]);

  const scrollToRow = useCallback(
    (row: number, align: 'nearest' | 'center' = 'nearest'): void => {
      const rowTop = topOf(row);
      const { top } = latest.current;
      if (rowTop >= top && rowTop + rowHeight <= top + height) return;
      if (align === 'center') moveTo(rowTop - height / 3);
      else moveTo(rowTop < top ? rowTop : rowTop + rowHeight - height);
    },
    [topOf, moveTo, rowHeight, height],
  );
  const scrollBy = useCallback((pixels: number): void => moveTo(latest.current.top + pixels), [moveTo]);

  const top = Math.min(position.top, maxTop);
  const firstInView = rowAt(top);
  const lastInView = Math.min(count, rowAt(top + height) + 1);
  const first = Math.max(0, firstInView - OVERSCAN_ROWS);
  const last = Math.min(count, lastInView + OVERSCAN_ROWS);
  const offset = scale === 1 ? topOf(first) : topOf(first) - top + position.scrollTop;
  return { first, last, offset, scrollHeight, firstInView, lastInView, width, height, scrollToRow, scrollBy };
}
