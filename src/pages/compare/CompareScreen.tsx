import { useMemo, type ReactElement } from 'react';
import { useParam } from '../../store/urlParams';
import { useJob } from '../../store/useJob';
import { spanOfParam } from '../../trace/spanParam';
import { NO_SPAN } from '../../trace/table';
import { lazyComponent } from '../../ui/lazyComponent';
import type { ShownComparison } from '../../worker/compareJobs';
import type { OpenedTrace } from '../../worker/traceJobs';
import { Breadcrumb } from '../trace/Breadcrumb';
import { useMatches } from '../trace/useFind';
import { ViewContexts } from '../trace/ViewContexts';
import type { Side } from './address';
import { CompareStatusBar, CompareToolbar } from './bars';
import { ComparisonContext, type ComparisonView } from './context';
import { Overview } from './Overview';
import { Timelines } from './Timelines';
import { useMergedView } from './useMergedView';

const CallPathGraph = lazyComponent(() => import('./CallPathGraph'));
const PairDetails = lazyComponent(() => import('./PairDetails'));

type CompareScreenProps = Record<Side, OpenedTrace> & { comparison: ShownComparison };

/** Works out from the URL's parameters what the overview and the views share. */
export function CompareScreen({ comparison: shown, a, b }: CompareScreenProps): ReactElement {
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

  return (
    <ComparisonContext value={comparison}>
      <ViewContexts view={view} scale={scales.b} selected={selected} found={find.found}>
        <Overview />
        <CompareToolbar find={find} onGraph={onGraph} />
        {view.scope.root !== NO_SPAN && !onGraph && <Breadcrumb />}
        <div className="view">{onGraph ? <CallPathGraph /> : <Timelines scales={scales} />}</div>
        {selected !== NO_SPAN && (
          <aside className="pair-panel" aria-label="Pair details" data-own-arrows>
            <PairDetails row={selected} />
          </aside>
        )}
        <CompareStatusBar onGraph={onGraph} />
      </ViewContexts>
    </ComparisonContext>
  );
}
