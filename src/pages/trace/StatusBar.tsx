import { ZoomOut } from 'lucide-react';
import type { ReactElement } from 'react';
import { useAppDispatch } from '../../store/hooks';
import { setPreferences } from '../../store/preferences';
import { useUrlParams } from '../../store/urlParams';
import { useConfig } from '../../store/useConfig';
import { formatDuration, formatExactDuration } from '../../trace/time';
import { ColorLegend } from './ColorLegend';
import { useCommands } from './commands';
import { useScale, useTraceView } from './context';
import { useShowCriticalPath } from './settings';
import type { Coloring } from './useColoring';
import { TIMELINE, type View } from './views';

function CriticalPathSwitch(): ReactElement {
  const dispatch = useAppDispatch();
  const shown = useShowCriticalPath();
  const { criticalPath, completionPath } = useTraceView().trace;
  const toggle = (): void => void dispatch(setPreferences({ showCriticalPath: !shown }));
  useCommands([{ label: 'Show or hide the critical path', keys: ['c'], run: toggle }]);
  return (
    <>
      <label className="switch">
        <input type="checkbox" role="switch" checked={shown} onChange={toggle} />
        Draw critical path
      </label>
      {shown && (
        <span className="muted truncate">
          <i className="critical-key" /> what the request waited for, inferred from timing
          {criticalPath.guesses.size + (completionPath?.guesses.size ?? 0) > 0 && (
            <>
              <i className="critical-key dashed" /> a guess, outside the recorded nesting
            </>
          )}
          {completionPath && (
            <>
              <i className="critical-key completion" /> what led to the trace's last end
            </>
          )}
        </span>
      )}
    </>
  );
}

export function StatusBar({ view, coloring }: { view: View; coloring: Coloring }): ReactElement {
  const { setRange } = useTraceView();
  const { range, zoomed } = useScale();
  const { criticalPathEnabled } = useConfig();
  const params = useUrlParams();
  return (
    <footer className="status-bar">
      {view === TIMELINE && criticalPathEnabled && <CriticalPathSwitch />}
      <span className="spacer" />
      <ColorLegend coloring={coloring} namesServices={view !== TIMELINE} />
      {zoomed && (
        <>
          <span className="muted numeric">
            {view.followsZoom?.(params)
              ? `Showing ${formatDuration(range.end - range.start)} from ${formatExactDuration(range.start)}`
              : 'This view ignores the zoom'}
          </span>
          <button className="button small" onClick={() => setRange(null)}>
            <ZoomOut /> Reset zoom
          </button>
        </>
      )}
    </footer>
  );
}
