// The entry of the viewer in a shared HTML file.
import { DEFAULT_CONFIG } from '../../config/config';
import type { About, SharedView } from '../../sharing/share';
import { appHistory, currentEntry } from '../../store/history';
import { traceIdInUrl, traceUrl } from '../../store/pageUrls';
import { partText } from '../../store/sharedFile';
import { store } from '../../store/store';
import { setRowState } from '../../store/traceView';
import { Failed } from '../../ui/Status';
import { runJob } from '../../worker/client';
import { toFailure } from '../../worker/protocol';
import { renderApp } from '../shell/renderApp';
import { SharedFileApp } from './SharedFileApp';

function openAt(traceId: string, { params, rows }: SharedView): void {
  appHistory.replace(traceUrl(traceId, params));
  if (!rows) return;
  // The page starts a trace with fresh rows.
  const stop = store.subscribe(() => {
    if (store.getState().traceView.traceKey === null) return;
    stop();
    store.dispatch(setRowState(rows));
  });
}

async function start(): Promise<void> {
  const about = JSON.parse(partText('about')) as About;
  document.getElementById('root')!.replaceChildren('Opening the trace…');
  const traces = await runJob('openSharedTraces', partText('traces'));
  if (traceIdInUrl(currentEntry().location.pathname) === null) openAt(traces[0].traceId, about.view);
  renderApp(DEFAULT_CONFIG, <SharedFileApp about={about} traces={traces} />);
}

start().catch((error: unknown) =>
  renderApp(
    DEFAULT_CONFIG,
    <Failed heading="h1" title="This file could not be opened">
      It may be damaged, or shown in a preview that limits scripts. Save the original and open it in a browser. (
      {toFailure(error).message})
    </Failed>,
  ),
);
