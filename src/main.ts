// The entry is kept tiny, so that the worker is fetching the trace while React is still on its way.
import { loadConfig } from './config/loadConfig';
import { pageRoot, pagePath } from './store/environment';
import { prefetchTrace } from './store/opening';
import { traceIdOfPath } from './store/paths';
import './store/source';

async function start(): Promise<void> {
  const traceId = traceIdOfPath(pagePath());
  if (traceId !== null) prefetchTrace(traceId, new URLSearchParams(location.search));
  const sources = { url: `${pageRoot}jaeger-ui.json`, injected: () => window.getJaegerUiConfig?.() };
  const [config, { startApp }] = await Promise.all([loadConfig(sources), import('./pages/shell/startApp')]);
  await startApp(config);
}

start().catch((error: unknown) => {
  document.getElementById('unloadable')?.removeAttribute('hidden');
  console.error(error);
});
