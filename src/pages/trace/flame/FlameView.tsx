import { PanelBottom } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { upTo } from '../../../analysis/common/order';
import { setParams, useParam } from '../../../store/urlParams';
import { spanOfParam, spanParam } from '../../../trace/spanParam';
import { NO_SPAN, type SpanIndex } from '../../../trace/table';
import { Choice } from '../../../ui/Choice';
import { useFoundSpans, useTraceView } from '../context';
import { useChoiceParam } from '../viewOptions';
import './flameView.css';
import { MergedFlame } from './MergedFlame';
import { OperationTable } from './OperationTable';
import { TimeOrderFlame } from './TimeOrderFlame';

const MODES = [
  { value: 'time', label: 'Time order', hint: 'Each span at its own time. Siblings that overlap are stacked.' },
  { value: 'merged', label: 'Merged', hint: "Like spans are one frame. Parallel children share their parent's width." },
  { value: 'critical', label: 'Critical time', hint: 'Merged, and as wide as the time that the request waited.' },
] as const;

/** The spans of the operation marked in the table, or else the find box's matches, or null. */
function useHighlighted(marked: SpanIndex): Int32Array | null {
  const { count, name, service } = useTraceView().trace.table;
  const found = useFoundSpans();
  return useMemo(() => {
    if (marked === NO_SPAN) return found.length > 0 ? found : null;
    return upTo(count).filter((span) => name[span] === name[marked] && service[span] === service[marked]);
  }, [marked, found, count, name, service]);
}

export default function FlameView(): ReactElement {
  const { table } = useTraceView().trace;
  const mode = useChoiceParam('flame', 'Flame graph', MODES);
  const withTable = useParam('flameTable') === '1';
  const markParam = useParam('flameMark');
  const marked = useMemo(() => spanOfParam(table, markParam), [table, markParam]);
  const highlighted = useHighlighted(marked);
  const mark = (span: SpanIndex): void => setParams({ flameMark: span === NO_SPAN ? '' : spanParam(table, span) });

  return (
    <>
      <div className="toolbar view-options">
        <Choice {...mode} />
        <span className="muted truncate view-note">
          {MODES.find(({ value }) => value === mode.value)!.hint} Double-click to zoom.
        </span>
        <button
          className="button"
          aria-pressed={withTable}
          onClick={() => setParams({ flameTable: withTable ? '' : '1', flameMark: '' })}
        >
          <PanelBottom /> Table
        </button>
      </div>
      <div className="flame-pane">
        {mode.value === 'time' ? (
          <TimeOrderFlame highlighted={highlighted} />
        ) : (
          <MergedFlame measure={mode.value === 'merged' ? 'elapsed' : 'critical'} highlighted={highlighted} />
        )}
      </div>
      {withTable && <OperationTable marked={marked} onMark={mark} />}
    </>
  );
}
