import type { Plugin } from 'vite';

/** Gives `npm run dev` a backend: the Jaeger at `JAEGER_URL`, or else the samples through the mocks. */
export function devApi(jaegerUrl = process.env.JAEGER_URL): Plugin {
  const plugin: Plugin = { name: 'dev-api', apply: 'serve' };
  if (jaegerUrl) {
    return { ...plugin, config: () => ({ server: { proxy: { '/api': { target: jaegerUrl, changeOrigin: true } } } }) };
  }
  return {
    ...plugin,
    transformIndexHtml: (html) => ({
      html: html.replace('= DEFAULT_BACKEND_CAPABILITIES;', '= { metricsStorage: true };'),
      tags: [{ tag: 'meta', attrs: { name: 'spoor-source', content: 'samples' }, injectTo: 'head' }],
    }),
    configureServer(server) {
      // Loaded on first use, so that a build does not wait for msw.
      const load = <Module>(name: string): Promise<Module> =>
        server.ssrLoadModule(`/e2e/mocks/${name}.ts`) as Promise<Module>;
      server.middlewares.use((request, response, next) => {
        if (!request.url?.startsWith('/api/')) return next();
        Promise.all([load<typeof import('./handlers')>('handlers'), load<typeof import('./nodeBridge')>('nodeBridge')])
          .then(async ([{ jaegerHandlers }, { answerFrom }]) =>
            answerFrom(await jaegerHandlers({ generation: 'newest', hasMetrics: true }), request, response),
          )
          .catch(next);
      });
    },
  };
}
