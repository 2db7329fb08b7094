// The entry is kept tiny, so that the worker is fetching the trace while React is still on its way.
import { baseUrl, pagePath } from './store/environment';
import { prefetchTrace } from './store/opening';
import { traceIdOfPath } from './store/paths';

async function start(): Promise<void> {
  const traceId = traceIdOfPath(pagePath());
  if (traceId !== null) prefetchTrace(traceId, new URLSearchParams(location.search));
  const sources = { url: `${baseUrl}jaeger-ui.json`, injected: () => window.getJaegerUiConfig?.() };
  const [config, { startApp }] = await Promise.all([
    import('./config/loadConfig').then(({ loadConfig }) => loadConfig(sources)),
    import('./pages/shell/startApp'),
    // Named here as well, so that its files load beside the shell's instead of after them.
    traceId !== null && import('./pages/trace/TracePage'),
  ]);
  await startApp(config);
}

start().catch((error: unknown) => {
  document.getElementById('unloadable')?.removeAttribute('hidden');
  console.error(error);
});
