// The entry is kept tiny, so that the worker is fetching the trace while React is still on its way.
import { loadConfig } from './config/loadConfig';
import { pageRoot, pagePath } from './store/environment';
import { prefetchTrace } from './store/opening';
import { traceIdInUrl } from './store/pageUrls';
import { applyStoreConfig } from './store/source';

async function start(): Promise<void> {
  const traceId = traceIdInUrl(pagePath());
  const prefetch = (): void => void (traceId !== null && prefetchTrace(traceId, new URLSearchParams(location.search)));
  prefetch();
  const sources = { url: `${pageRoot}jaeger-ui.json`, injected: () => window.getJaegerUiConfig?.() };
  const configured = loadConfig(sources).then((resolved) => {
    if (applyStoreConfig(resolved.config.store)) prefetch();
    return resolved;
  });
  const [config, { startApp }] = await Promise.all([configured, import('./pages/shell/startApp')]);
  await startApp(config);
}

start().catch((error: unknown) => {
  document.getElementById('unloadable')?.removeAttribute('hidden');
  console.error(error);
});
