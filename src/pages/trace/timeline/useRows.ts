import { useMemo } from 'react';
import {
  collapsedOneLevel,
  EXPANDED,
  expandedOneLevel,
  layOutRows,
  toggled,
  type Collapse,
  type Rows,
} from '../../../analysis/layout/rows';
import { useAppSelector } from '../../../store/hooks';
import { store } from '../../../store/store';
import { setRowState } from '../../../store/traceView';
import { useJob } from '../../../store/useJob';
import { NO_SPAN, type SpanIndex } from '../../../trace/table';
import { useTraceView } from '../context';

export interface RowActions {
  /** Collapses, expands or unfolds a row. */
  toggle: (span: SpanIndex) => void;
  expandAll: () => void;
  collapseAll: () => void;
  expandLevel: () => void;
  collapseLevel: () => void;
}

export function useRows(folding: boolean): Rows & RowActions {
  const { trace, scope } = useTraceView();
  const { table } = trace;
  const collapse = useAppSelector((state) => state.traceView.collapse);
  const unfolded = useAppSelector((state) => (folding ? state.traceView.unfolded : null));
  const { result: calls } = useJob('siblingCalls', folding ? { handle: trace.handle } : null);

  return useMemo(() => {
    const rows = layOutRows(table, scope, collapse, calls && unfolded ? { calls, unfolded } : null);
    const setCollapse = (next: Collapse): void => void store.dispatch(setRowState({ collapse: next }));
    const topDepth = scope.root === NO_SPAN ? 0 : table.depth[scope.root];
    return {
      ...rows,
      toggle(span) {
        if (unfolded && rows.folds.has(span)) store.dispatch(setRowState({ unfolded: [...unfolded, span] }));
        else setCollapse({ depth: collapse.depth, flipped: toggled(collapse.flipped, span) });
      },
      expandAll: () => setCollapse(EXPANDED),
      collapseAll: () => setCollapse({ depth: topDepth, flipped: [] }),
      expandLevel: () => setCollapse(expandedOneLevel(table, rows)),
      collapseLevel: () => setCollapse(collapsedOneLevel(table, rows)),
    };
  }, [table, scope, collapse, calls, unfolded]);
}
