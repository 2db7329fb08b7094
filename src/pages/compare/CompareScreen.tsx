import { useEffect, useMemo, useState, type ReactElement } from 'react';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import { setRowState } from '../../store/traceView';
import { useParam } from '../../store/urlParams';
import { useJob } from '../../store/useJob';
import { spanOfParam } from '../../trace/spanParam';
import { NO_SPAN } from '../../trace/table';
import { lazyComponent } from '../../ui/lazyComponent';
import type { ShownComparison } from '../../worker/compareJobs';
import type { OpenedTrace } from '../../worker/traceJobs';
import { Breadcrumb } from '../trace/Breadcrumb';
import { CommandsContext, useShortcuts, type CommandSources } from '../trace/commands';
import { FoundContext, ScaleContext, SelectionContext, TraceViewContext } from '../trace/context';
import { useMatches } from '../trace/useFind';
import type { Side } from './address';
import { CompareStatusBar, CompareToolbar } from './bars';
import { ComparisonContext, type ComparisonView } from './context';
import { Overview } from './Overview';
import { Timelines } from './Timelines';
import { useMergedView } from './useMergedView';

const PathGraph = lazyComponent(() => import('./PathGraph'));
const PairDetails = lazyComponent(() => import('./PairDetails'));

type CompareScreenProps = Record<Side, OpenedTrace> & { comparison: ShownComparison };

/** Works out from the URL's parameters what the overview and the views share. */
export function CompareScreen({ comparison: shown, a, b }: CompareScreenProps): ReactElement {
  const dispatch = useAppDispatch();
  const comparison = useMemo(
    (): ComparisonView => ({ ...shown, traces: { a, b }, handles: { a: a.handle, b: b.handle } }),
    [shown, a, b],
  );
  const { view, scales } = useMergedView(comparison);
  const selectedParam = useParam('span');
  const selected = useMemo(() => spanOfParam(shown.merged, selectedParam), [shown, selectedParam]);
  const findText = useParam('uiFind');
  const findJob = useJob('findInComparison', findText.trim() ? { ...comparison.handles, text: findText } : null);
  const find = useMatches(view, selected, findText, findJob);
  const onGraph = useParam('view') === 'graph';
  const [commands] = useState<CommandSources>(() => new Set());
  useShortcuts(commands);

  const isUnvisited = useAppSelector(({ traceView }) => traceView.cursor === null);
  useEffect(() => {
    if (isUnvisited && selected !== NO_SPAN) view.showSpan(selected);
  }, [isUnvisited, selected, view]);
  // One pair is open at a time here, also for those who have the timeline open several inline.
  useEffect(() => {
    dispatch(setRowState({ inlineDetails: selected === NO_SPAN ? [] : [selected] }));
  }, [dispatch, selected]);

  return (
    <CommandsContext value={commands}>
      <ComparisonContext value={comparison}>
        <TraceViewContext value={view}>
          <ScaleContext value={scales.b}>
            <SelectionContext value={selected}>
              <FoundContext value={find.found}>
                <Overview />
                <CompareToolbar find={find} onGraph={onGraph} />
                {view.scope.root !== NO_SPAN && !onGraph && <Breadcrumb />}
                <div className="view">{onGraph ? <PathGraph /> : <Timelines scales={scales} />}</div>
                {selected !== NO_SPAN && (
                  <aside className="pair-panel" aria-label="Pair details" data-own-arrows>
                    <PairDetails row={selected} />
                  </aside>
                )}
                <CompareStatusBar onGraph={onGraph} />
              </FoundContext>
            </SelectionContext>
          </ScaleContext>
        </TraceViewContext>
      </ComparisonContext>
    </CommandsContext>
  );
}
