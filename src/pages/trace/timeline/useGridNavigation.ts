import { useEffect, useRef, type KeyboardEvent, type MouseEvent } from 'react';
import { lastAtMost } from '../../../analysis/common/lists';
import { toggled, type Rows } from '../../../analysis/layout/rows';
import { useAppDispatch, useAppSelector } from '../../../store/hooks';
import { setRowState } from '../../../store/traceView';
import { hasChildren, NO_SPAN, type SpanIndex } from '../../../trace/table';
import type { VirtualRows } from '../../../ui/useVirtualRows';
import { useCommands } from '../commands';
import type { TraceView } from '../context';
import type { RowActions } from './useRows';

/** What a grid shows. The cursor and the other state of rows are in the store, since other parts move them too. */
export interface GridModel {
  view: Pick<TraceView, 'trace' | 'scope' | 'select' | 'focusOn' | 'showSpan'>;
  rows: Rows & RowActions;
  selected: SpanIndex;
  /** Ascending. */
  found: Int32Array;
  /** Details open under their rows, any number at once. */
  inline?: boolean;
  /** A span whose row shows at the lower edge while its place is further down. */
  pinned?: SpanIndex;
}

interface GridNavigation {
  /** The row that the keyboard is on, or -1. */
  cursorRow: number;
  onKeyDown: (event: KeyboardEvent) => void;
  onClick: (event: MouseEvent) => void;
  onDoubleClick: (event: MouseEvent) => void;
}

/** The span of the row that was clicked, unless the click was in inline details. */
function spanAt({ target }: MouseEvent): SpanIndex | null {
  const row = (target as Element).closest<HTMLElement>('.row');
  return row && Number(row.dataset.span);
}

/** Scrolls to what `showSpan` asks for, after unfolding the run that holds it. */
function useReveal({ rows: { spans, folds, toggle }, inline }: GridModel, { height, scrollToRow }: VirtualRows): void {
  const dispatch = useAppDispatch();
  const { reveal, inlineDetails } = useAppSelector((state) => state.traceView);
  const done = useRef<typeof reveal>(null);
  useEffect(() => {
    if (!reveal || reveal === done.current || height === 0) return;
    const row = lastAtMost(spans, reveal.span);
    if (reveal.span < (folds.get(spans[row])?.end ?? 0)) return toggle(spans[row]);
    if (spans[row] !== reveal.span) return;
    // Details that only the previous jump opened close again, so that stepping through matches leaves no trail.
    const others = inlineDetails.filter((span) => span !== reveal.span && span !== done.current?.span);
    const wanted = [...others, reveal.span];
    if (inline && wanted.join() !== inlineDetails.join()) return void dispatch(setRowState({ inlineDetails: wanted }));
    done.current = reveal;
    scrollToRow(row, 'center');
  }, [dispatch, reveal, spans, folds, toggle, height, scrollToRow, inline, inlineDetails]);
}

/** The mouse and keyboard behavior of the tree grid. */
export function useGridNavigation(model: GridModel, virtual: VirtualRows): GridNavigation {
  const dispatch = useAppDispatch();
  const { view, rows, selected, found, inline } = model;
  const { trace, select, focusOn } = view;
  const { table } = trace;
  const { spans } = rows;
  const cursor = useAppSelector((state) => state.traceView.cursor);
  const inlineDetails = useAppSelector((state) => state.traceView.inlineDetails);
  const cursorRow = cursor === null ? -1 : lastAtMost(spans, cursor);
  useReveal(model, virtual);

  function moveTo(wanted: number): void {
    const row = Math.max(0, Math.min(spans.length - 1, wanted));
    if (spans.length === 0) return;
    if (selected !== NO_SPAN && !inline) select(spans[row]);
    else dispatch(setRowState({ cursor: spans[row] }));
    virtual.scrollToRow(row);
  }

  function toggleDetails(span: SpanIndex): void {
    const wasOpen = inline ? inlineDetails.includes(span) : span === selected;
    dispatch(setRowState({ cursor: span, inlineDetails: inline ? toggled(inlineDetails, span) : [] }));
    select(wasOpen ? NO_SPAN : span);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || event.altKey || event.shiftKey || spans.length === 0) return;
    const span = spans[Math.max(0, cursorRow)];
    const closed = rows.isCollapsed(span) || rows.folds.has(span);
    const open = !closed && hasChildren(table, span);
    const page = Math.max(1, virtual.lastInView - virtual.firstInView - 2);
    const toParent = (): void =>
      moveTo(table.parent[span] < spans[0] ? cursorRow : lastAtMost(spans, table.parent[span]));
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => moveTo(cursorRow + 1),
      ArrowUp: () => moveTo(cursorRow - 1),
      PageDown: () => moveTo(cursorRow + page),
      PageUp: () => moveTo(cursorRow - page),
      Home: () => moveTo(0),
      End: () => moveTo(spans.length - 1),
      ArrowLeft: () => (open ? rows.toggle(span) : toParent()),
      ArrowRight: () => (closed ? rows.toggle(span) : moveTo(cursorRow + (open ? 1 : 0))),
      Enter: () => toggleDetails(span),
      ' ': () => toggleDetails(span),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  }

  const stepSpan = (by: number) => () => moveTo(cursorRow < 0 ? virtual.firstInView : cursorRow + by);
  useCommands([
    { label: 'Scroll down', keys: ['s'], run: () => virtual.scrollBy(virtual.height * 0.95) },
    { label: 'Scroll up', keys: ['w'], run: () => virtual.scrollBy(-virtual.height * 0.95) },
    // While there are matches, the find box has these keys.
    ...(found.length > 0
      ? []
      : [
          { label: 'Next span', keys: ['f'], run: stepSpan(1) },
          { label: 'Previous span', keys: ['b'], run: stepSpan(-1) },
        ]),
  ]);

  const onTwisty = ({ target }: MouseEvent): boolean => (target as Element).matches('.twisty:is(.open, .closed)');
  return {
    cursorRow,
    onKeyDown,
    onClick(event) {
      const span = spanAt(event);
      if (span === null) return;
      if (onTwisty(event) || rows.folds.has(span)) rows.toggle(span);
      else if (span === model.pinned) view.showSpan(span);
      else if (inline) toggleDetails(span);
      else select(span);
    },
    onDoubleClick(event) {
      const span = spanAt(event);
      if (span !== null && !onTwisty(event) && hasChildren(table, span)) focusOn(span);
    },
  };
}
