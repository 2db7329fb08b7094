import { Hono } from 'hono';
import { STORES, type SourceKind } from '../../sources/kinds';
import { MemorySource } from '../../sources/memory';
import { plural } from '../../trace/wording';
import { createApi } from '../api/createApi';
import { findSite } from '../builtSite';
import { LogFiles } from '../logFiles';
import { serveUntilStopped, type ListenOptions, type NodeApp } from '../net/listen';
import { displayUrl } from '../net/upstream';
import { loadFiles } from '../readFiles';
import type { ReceiverOptions } from '../receiver/receiver';
import { sampleStore } from '../samples/sampleStore';
import { STORE_FLAGS, storeOf, type StoreOptions } from '../stores';
import { createSite } from './site';
import { storeApi } from './storeApi';
import { checkConfig, configPathOf } from './uiConfig';

export interface ServeOptions extends ListenOptions, ReceiverOptions, StoreOptions {
  receive?: boolean;
  config?: string;
}

export interface Served {
  source: SourceKind;
  api: Pick<NodeApp, 'fetch'>;
  /** Completes "Showing …". */
  description: string;
  /** More lines for the user. */
  details?: string[];
  close?: () => Promise<void>;
}

async function openServed(paths: string[], options: ServeOptions): Promise<Served> {
  const store = storeOf(options);
  if (options.receive) return (await import('../receiver/receiver')).startReceiver(paths, options);
  if (paths.length === 0 && !store) {
    const samples = await sampleStore();
    const description = `${plural(samples.size, 'sample trace')}. For your own, name trace files or add one of ${STORE_FLAGS} with a URL`;
    return { source: 'samples', api: createApi(samples), description };
  }

  const logs = new LogFiles(store !== undefined);
  const files = new MemorySource({ isFixedSet: true, logs: logs.set });
  const ofFiles = await loadFiles(paths, files, logs);
  if (!store) return { source: 'files', api: createApi(files), description: ofFiles };
  const description = `${ofFiles && `${ofFiles}, and `}the traces of the ${STORES[store.type].name} at ${displayUrl(store.url)}`;
  return { source: store.type, api: await storeApi(store, files, logs.set), description };
}

export async function serve(paths: string[], options: ServeOptions): Promise<void> {
  const root = findSite();
  const findConfig = (): string | undefined => configPathOf(options.config);
  const configPath = findConfig();
  await checkConfig(configPath);
  const { source, api, description, details = [], close } = await openServed(paths, options);
  try {
    const app: NodeApp = new Hono();
    app.all('/api/*', (context) => api.fetch(context.req.raw, context.env));
    app.route('/', createSite({ root, source, findConfig }));
    await serveUntilStopped(app, options, (url) => [
      `Spoor is at ${url}`,
      `Showing ${description}.`,
      ...details,
      ...(configPath ? [`Configured by ${configPath}.`] : []),
    ]);
  } finally {
    await close?.();
  }
}
