import { ZoomOut } from 'lucide-react';
import type { ReactElement } from 'react';
import { useAppDispatch } from '../../store/hooks';
import { setPreferences } from '../../store/preferences';
import { useConfig } from '../../store/useConfig';
import { formatDuration, formatExactDuration } from '../../trace/time';
import { ColorLegend } from './ColorLegend';
import { useCommands } from './commands';
import { useScale, useTraceView } from './context';
import { useShowCriticalPath } from './settings';
import type { Coloring } from './useColoring';

function CriticalPathSwitch(): ReactElement {
  const dispatch = useAppDispatch();
  const shown = useShowCriticalPath();
  const toggle = (): void => void dispatch(setPreferences({ showCriticalPath: !shown }));
  useCommands([{ label: 'Show or hide the critical path', keys: ['c'], run: toggle }]);
  return (
    <>
      <label className="switch">
        <input type="checkbox" role="switch" checked={shown} onChange={toggle} />
        Critical path
      </label>
      {shown && (
        <span className="muted truncate">
          <i className="critical-key" /> what the request waited for, inferred from timing
        </span>
      )}
    </>
  );
}

export function StatusBar({ onTimeline, coloring }: { onTimeline: boolean; coloring: Coloring }): ReactElement {
  const { setRange } = useTraceView();
  const { range, zoomed } = useScale();
  const { criticalPathEnabled } = useConfig();
  return (
    <footer className="status-bar">
      {onTimeline && criticalPathEnabled && <CriticalPathSwitch />}
      <span className="spacer" />
      <ColorLegend coloring={coloring} />
      {zoomed && (
        <>
          <span className="muted numeric truncate">
            Showing {formatDuration(range.end - range.start)} from {formatExactDuration(range.start)}
          </span>
          <button className="button small" onClick={() => setRange(null)}>
            <ZoomOut /> Reset zoom
          </button>
        </>
      )}
    </footer>
  );
}
