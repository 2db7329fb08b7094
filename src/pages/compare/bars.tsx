import { Keyboard, ZoomOut } from 'lucide-react';
import { use, useState, type ReactElement } from 'react';
import { pushParams, useParam } from '../../store/urlParams';
import { formatDuration } from '../../trace/time';
import { IconButton } from '../../ui/IconButton';
import { lazyComponent } from '../../ui/lazyComponent';
import type { PaletteProps } from '../trace/CommandPalette';
import { allCommands, CommandsContext, useCommands } from '../trace/commands';
import { useScale, useTraceView } from '../trace/context';
import { FindBox } from '../trace/header/FindBox';
import '../trace/header/header.css';
import { useShowCriticalPath } from '../trace/settings';
import type { Find } from '../trace/useFind';

const CommandPalette = lazyComponent(() => import('../trace/CommandPalette'));

const VIEWS = [
  { id: '', label: 'Timelines' },
  { id: 'graph', label: 'Graph' },
];

export function CompareToolbar({ find, onGraph }: { find: Find; onGraph: boolean }): ReactElement {
  const sources = use(CommandsContext);
  const [dialog, setDialog] = useState<PaletteProps['mode']>();
  const onlyChanged = useParam('changed') === '1';
  const toggleChanged = (): void => pushParams({ changed: onlyChanged ? '' : '1' });
  // The graph is always of the whole traces.
  const show = (view: string): void => pushParams(view ? { view, focus: '' } : { view });
  useCommands([
    ...VIEWS.map(({ id, label }, at) => ({ label: `View: ${label}`, keys: [`${at + 1}`], run: () => show(id) })),
    { label: 'Show only what changed, or everything', keys: ['c'], run: toggleChanged },
    { label: 'Keyboard shortcuts', keys: ['?'], run: () => setDialog('help') },
    { label: 'Command palette', keys: ['Ctrl+k'], run: () => setDialog('palette') },
  ]);
  return (
    <div className="toolbar view-toolbar">
      <nav aria-label="Views">
        {VIEWS.map(({ id, label }) => (
          <button key={id} className="tab" aria-current={!!id === onGraph || undefined} onClick={() => show(id)}>
            {label}
          </button>
        ))}
      </nav>
      <label className="switch" title="Hides the rows whose times moved only by noise (c)">
        <input type="checkbox" role="switch" checked={onlyChanged} onChange={toggleChanged} />
        Only changed
      </label>
      <span className="spacer" />
      <FindBox find={find} />
      <IconButton icon={Keyboard} label="Keyboard shortcuts" onClick={() => setDialog('help')} />
      {dialog && <CommandPalette mode={dialog} commands={allCommands(sources)} onClose={() => setDialog(undefined)} />}
    </div>
  );
}

export function CompareStatusBar({ onGraph }: { onGraph: boolean }): ReactElement {
  const { setRange } = useTraceView();
  const { range, zoomed } = useScale();
  const showCriticalPath = useShowCriticalPath();
  return (
    <footer className="status-bar">
      <span className="muted truncate spacer compare-legend">
        <span>Changes are B minus A</span>
        <span>
          <b className="change-mark added">+</b> only in B
        </span>
        <span>
          <b className="change-mark removed">−</b> only in A
        </span>
        {!onGraph && showCriticalPath && (
          <span>
            <i className="critical-key" /> critical path, inferred from timing
          </span>
        )}
      </span>
      {zoomed && !onGraph && (
        <>
          <span className="muted numeric">Showing {formatDuration(range.end - range.start)}</span>
          <button className="button small" onClick={() => setRange(null)}>
            <ZoomOut /> Reset zoom
          </button>
        </>
      )}
    </footer>
  );
}
