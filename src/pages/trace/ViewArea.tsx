import type { ReactElement } from 'react';
import { embed } from '../../store/environment';
import { pushParams, useParam } from '../../store/urlParams';
import { NO_SPAN } from '../../trace/table';
import { afterPaint } from '../../ui/afterPaint';
import { lazyComponent } from '../../ui/lazyComponent';
import { CrashGuard } from '../status/CrashGuard';
import { Breadcrumb } from './Breadcrumb';
import { useCommands } from './commands';
import { useSelectedSpan, useTraceView } from './context';
import { SidePanel } from './details/SidePanel';
import { useDetailMode } from './settings';
import { StatusBar } from './StatusBar';
import type { Coloring } from './useColoring';
import { TIMELINE, VIEWS } from './views';

/** Loaded after the first paint, so that the first rows do not wait for it. */
const QueryBar = lazyComponent(afterPaint(() => import('./query/QueryBar')));

/** All that is below the header: the toolbar, the chosen view with the side panel, and the status bar. */
export function ViewArea({ coloring }: { coloring: Coloring }): ReactElement {
  const { trace, scope } = useTraceView();
  const viewId = useParam('view');
  const views = VIEWS.filter(({ offered }) => offered?.(trace) ?? true);
  const view = views.find(({ id }) => id === viewId) ?? TIMELINE;
  const detailsInline = useDetailMode() === 'inline' && view === TIMELINE;
  const selected = useSelectedSpan();
  const show = (id: string): void => pushParams({ view: id });
  useCommands(
    views.map(({ id, label }, at) => ({ label: `View: ${label}`, keys: [`${at + 1}`], run: () => show(id) })),
  );

  return (
    <>
      <div className="toolbar view-toolbar">
        {!embed.active && (
          <nav aria-label="Views">
            {views.map(({ id, label }) => (
              <button key={id} className="tab" aria-current={id === view.id || undefined} onClick={() => show(id)}>
                {label}
              </button>
            ))}
          </nav>
        )}
        <div className="query-slot">
          <QueryBar />
        </div>
      </div>
      {scope.root !== NO_SPAN && <Breadcrumb />}
      <div className="view-area">
        <div className="view">
          <CrashGuard resetKey={view.id}>
            <view.component />
          </CrashGuard>
        </div>
        {selected !== NO_SPAN && !detailsInline && !view.showsDetails && <SidePanel span={selected} />}
      </div>
      <StatusBar view={view} coloring={coloring} />
    </>
  );
}
