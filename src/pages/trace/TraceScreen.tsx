import { useMemo, type ReactElement } from 'react';
import { useParam } from '../../store/urlParams';
import type { TraceState } from '../../store/useTrace';
import { spanOfParam } from '../../trace/spanParam';
import { useTitle } from '../../ui/useTitle';
import type { OpenedTrace } from '../../worker/traceJobs';
import { useShortId } from '../../store/useShortId';
import type { TraceView } from './context';
import { Header } from './header/Header';
import './trace.css';
import { useColoring } from './useColoring';
import { useFind } from './useFind';
import { useScope } from './useScope';
import { useTimeScale } from './useTimeScale';
import { viewActions } from './viewActions';
import { ViewArea } from './ViewArea';
import { ViewContexts } from './ViewContexts';

export interface TraceScreenProps {
  trace: OpenedTrace;
  source: Pick<TraceState, 'loading' | 'reload' | 'cancel'>;
}

/** Works out from the URL's parameters what the header and the views share. */
export function TraceScreen({ trace, source }: TraceScreenProps): ReactElement {
  const { table, overview } = trace;
  const scope = useScope(trace);
  const scale = useTimeScale(table, scope.root);
  const coloring = useColoring(trace);
  const view = useMemo(
    (): TraceView => ({ trace, scope, colorOf: coloring.colorOf, ...viewActions(table, scope) }),
    [trace, table, scope, coloring.colorOf],
  );
  const selectedParam = useParam('span');
  const selected = useMemo(() => spanOfParam(table, selectedParam), [table, selectedParam]);
  const find = useFind(view, selected);
  const shortId = useShortId();
  useTitle(`${overview.rootOperation} (${overview.rootService}) ${shortId(table.traceId)}`);

  return (
    <ViewContexts view={view} scale={scale} selected={selected} found={find.found}>
      <div className="trace-page">
        <Header find={find} source={source} />
        <ViewArea coloring={coloring} />
      </div>
    </ViewContexts>
  );
}
