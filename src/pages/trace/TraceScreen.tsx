import { useEffect, useMemo, useState, type ReactElement } from 'react';
import { useAppSelector } from '../../store/hooks';
import { useParam } from '../../store/urlParams';
import type { TraceState } from '../../store/useTrace';
import { spanOfParam } from '../../trace/spanParam';
import { NO_SPAN } from '../../trace/table';
import { useTitle } from '../../ui/useTitle';
import type { OpenedTrace } from '../../worker/traceJobs';
import { useShortId } from '../parts/useShortId';
import { CommandsContext, useShortcuts, type CommandSources } from './commands';
import { FoundContext, ScaleContext, SelectionContext, TraceViewContext, type TraceView } from './context';
import { Header } from './header/Header';
import './trace.css';
import { useColoring } from './useColoring';
import { useFind } from './useFind';
import { useScope } from './useScope';
import { useTimeScale } from './useTimeScale';
import { viewActions } from './viewActions';
import { ViewArea } from './ViewArea';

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
  const [commands] = useState<CommandSources>(() => new Set());
  useShortcuts(commands);
  const shortId = useShortId();
  useTitle(`${overview.rootOperation} (${overview.rootService}) ${shortId(table.traceId)}`);

  // A selection that came with the URL has no cursor on it yet.
  const needsShowing = useAppSelector(({ traceView }) => selected !== NO_SPAN && traceView.cursor === null);
  useEffect(() => {
    if (needsShowing) view.showSpan(selected);
  }, [needsShowing, selected, view]);

  return (
    <CommandsContext value={commands}>
      <TraceViewContext value={view}>
        <ScaleContext value={scale}>
          <SelectionContext value={selected}>
            <FoundContext value={find.found}>
              <div className="trace-page">
                <Header find={find} source={source} />
                <ViewArea coloring={coloring} />
              </div>
            </FoundContext>
          </SelectionContext>
        </ScaleContext>
      </TraceViewContext>
    </CommandsContext>
  );
}
