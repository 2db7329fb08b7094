import { FoldVertical } from 'lucide-react';
import type { ReactElement } from 'react';
import { store } from '../../../store/store';
import { setRowState } from '../../../store/traceView';
import { setParams, useParam } from '../../../store/urlParams';
import { NO_SPAN, type SpanIndex } from '../../../trace/table';
import { switchLabel, useCommands } from '../commands';
import { useSelectedSpan, useTraceView } from '../context';

export const useIsOverview = (): boolean => useParam('overview') === '1';

/** The selected span stays on screen. */
export function setOverview(isOn: boolean, selected: SpanIndex = NO_SPAN): void {
  setParams({ overview: isOn ? '1' : '', fold: '' });
  store.dispatch(setRowState({ unfolded: [], reveal: selected === NO_SPAN ? null : { span: selected } }));
}

export function OverviewSwitch(): ReactElement {
  const isOn = useIsOverview();
  const isFiltered = useTraceView().scope.matches !== null;
  const selected = useSelectedSpan();
  const toggle = (): void => setOverview(!isOn, selected);
  useCommands(isFiltered ? [] : [{ label: switchLabel('Overview', isOn), keys: ['v'], run: toggle }]);
  const hint = isFiltered
    ? 'A filter shows all its matches. Clear it for the overview.'
    : 'Fold all but the failures and the spans that the critical path spends time in (v)';
  return (
    <button
      className="button quiet small"
      title={hint}
      aria-pressed={isOn && !isFiltered}
      disabled={isFiltered}
      onClick={toggle}
    >
      <FoldVertical /> Overview
    </button>
  );
}
