import { useEffect, useState, type ReactElement, type ReactNode } from 'react';
import type { TimeScale } from '../../analysis/layout/timeScale';
import { useAppSelector } from '../../store/hooks';
import { NO_SPAN, type SpanIndex } from '../../trace/table';
import { CommandsContext, useShortcuts, type CommandSources } from './commands';
import { FoundContext, ScaleContext, SelectionContext, TraceViewContext, type TraceView } from './context';

interface ViewContextsProps {
  view: TraceView;
  scale: TimeScale;
  selected: SpanIndex;
  found: Int32Array;
  children: ReactNode;
}

/** Gives the parts of a trace's or a comparison's screen what they share, and runs their keys. */
export function ViewContexts({ view, scale, selected, found, children }: ViewContextsProps): ReactElement {
  const [commands] = useState<CommandSources>(() => new Set());
  useShortcuts(commands);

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
            <FoundContext value={found}>{children}</FoundContext>
          </SelectionContext>
        </ScaleContext>
      </TraceViewContext>
    </CommandsContext>
  );
}
