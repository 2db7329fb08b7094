import { withAncestorsExpanded, type Scope } from '../../analysis/layout/rows';
import type { ParamChanges } from '../../store/paramValues';
import { store } from '../../store/store';
import { setRowState } from '../../store/traceView';
import { pushParams, setParams } from '../../store/urlParams';
import { spanParam } from '../../trace/spanParam';
import { NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { TraceView } from './context';
import { rangeParam } from './viewParams';

type ViewActions = Pick<TraceView, 'select' | 'showSpan' | 'focusOn' | 'setRange'>;

export function viewActions(table: SpanTable, { root, matches }: Scope): ViewActions {
  const { dispatch } = store;
  const paramOf = (span: SpanIndex): string => (span === NO_SPAN ? '' : spanParam(table, span));

  function select(span: SpanIndex): void {
    setParams({ span: paramOf(span) });
    if (span !== NO_SPAN) dispatch(setRowState({ cursor: span }));
  }

  function showSpan(span: SpanIndex): void {
    const lifted: ParamChanges = {};
    if (root !== NO_SPAN && (span < root || span >= table.subtreeEnd[root])) lifted.focus = lifted.range = '';
    if (matches && !matches[span]) lifted.q = lifted.svcFilter = '';
    if (Object.keys(lifted).length > 0) pushParams(lifted);
    select(span);
    const collapse = withAncestorsExpanded(table, store.getState().traceView.collapse, span);
    dispatch(setRowState({ collapse, reveal: { span } }));
  }

  return {
    select,
    showSpan,
    focusOn: (span) => pushParams({ focus: paramOf(span), range: '' }),
    setRange: (range) => setParams({ range: range ? rangeParam(range) : '' }),
  };
}
