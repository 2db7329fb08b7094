import { useMemo } from 'react';
import { spansThatMatter } from '../../../analysis/layout/overview';
import {
  collapsedOneLevel,
  EXPANDED,
  expandedOneLevel,
  layOutRows,
  toggled,
  type Collapse,
  type Fold,
  type Rows,
} from '../../../analysis/layout/rows';
import { useAppSelector } from '../../../store/hooks';
import { store } from '../../../store/store';
import { setRowState } from '../../../store/traceView';
import { setParams } from '../../../store/urlParams';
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

/** `folding` is the kind of run that shares a row. A filter's matches all get rows, so it sets the overview aside. */
export function useRows(folding?: Fold['kind']): Rows & RowActions {
  const { trace, scope } = useTraceView();
  const { table } = trace;
  const collapse = useAppSelector((state) => state.traceView.collapse);
  const unfolded = useAppSelector((state) => (folding ? state.traceView.unfolded : null));
  const { result: calls } = useJob('siblingCalls', folding === 'like' ? { handle: trace.handle } : null);
  const isOverview = folding === 'minor' && !scope.matches;
  const headline = useAppSelector((state) => (isOverview ? state.traceView.headline : null)) ?? NO_SPAN;
  const matters = useMemo(
    () => isOverview && spansThatMatter(trace, scope.root, headline),
    [isOverview, trace, scope.root, headline],
  );

  return useMemo(() => {
    const runs = matters ? { matters } : calls && { calls };
    const rows = layOutRows(table, scope, collapse, runs && unfolded ? { ...runs, unfolded } : null);
    const setCollapse = (next: Collapse): void => void store.dispatch(setRowState({ collapse: next }));
    const topDepth = scope.root === NO_SPAN ? 0 : table.depth[scope.root];
    return {
      ...rows,
      toggle(span) {
        if (unfolded && rows.folds.has(span)) store.dispatch(setRowState({ unfolded: [...unfolded, span] }));
        else setCollapse({ depth: collapse.depth, flipped: toggled(collapse.flipped, span) });
      },
      expandAll() {
        setCollapse(EXPANDED);
        if (matters) setParams({ overview: '' });
      },
      collapseAll: () => setCollapse({ depth: topDepth, flipped: [] }),
      expandLevel: () => setCollapse(expandedOneLevel(table, rows)),
      collapseLevel: () => setCollapse(collapsedOneLevel(table, rows)),
    };
  }, [table, scope, collapse, calls, matters, unfolded]);
}
