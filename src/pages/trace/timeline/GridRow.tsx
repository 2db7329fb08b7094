import type { ReactElement, ReactNode } from 'react';
import type { Fold } from '../../../analysis/layout/rows';
import { hasChildren, spanIdOf, type SpanIndex, type SpanTable } from '../../../trace/table';
import './row.css';

/** What the grid knows of a row. It is flat, so that a row that takes it as props renders only when it has changed. */
export interface GridRowState {
  table: SpanTable;
  span: SpanIndex;
  row: number;
  /** Counted from the span in focus, from 0. */
  depth: number;
  indentPx: number;
  /** The span's service, as it fits its column. */
  shortService: string;
  fold: Fold | undefined;
  collapsed: boolean;
  selected: boolean;
  isCursor: boolean;
  /** It is shown only as the ancestor of a match. */
  isContext: boolean;
  found: boolean;
  /** It keeps to the grid's lower edge until a scroll reaches its place. */
  isPinned: boolean;
}

interface GridRowProps {
  state: GridRowState;
  failed?: boolean;
  critical?: boolean;
  /** How the row differs between two traces. */
  change?: string;
  children: ReactNode;
}

export const rowElementId = (span: SpanIndex): string => `span-row-${span}`;

/** It has no handlers of its own: the grid listens for all rows. */
export function GridRow({ state, failed, critical, change, children }: GridRowProps): ReactElement {
  const { table, span } = state;
  const classes = [
    'row',
    state.isCursor && 'cursor',
    state.found && 'found',
    failed && 'failed',
    state.isContext && 'context',
    state.isPinned && 'pinned',
    state.fold?.kind === 'minor' && 'minor',
  ];
  return (
    <div
      id={rowElementId(span)}
      role="row"
      className={classes.filter(Boolean).join(' ')}
      aria-rowindex={state.row + 1}
      aria-level={state.depth + 1}
      aria-expanded={state.fold ? false : hasChildren(table, span) ? !state.collapsed : undefined}
      aria-selected={state.selected}
      data-span={span}
      data-span-id={spanIdOf(table, span)}
      data-critical={critical || undefined}
      data-change={change}
    >
      {children}
    </div>
  );
}
