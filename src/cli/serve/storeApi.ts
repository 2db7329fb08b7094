import { Hono, type MiddlewareHandler } from 'hono';
import { joinSources, withLogs } from '../../sources/join';
import { STORES } from '../../sources/kinds';
import type { MemorySource } from '../../sources/memory';
import { LogSet } from '../../trace/logs/logSet';
import { createApi } from '../api/createApi';
import { ApiError, errorReply } from '../api/replies';
import type { NodeApp } from '../net/listen';
import { cameViaUs, displayUrl } from '../net/upstream';
import { openStore, type Store } from '../stores';
import { proxy } from './proxy';

/** The routes of a Jaeger to which files add entries. */
const LISTS = [
  ...['/api/services', '/api/services/:service/operations', '/api/operations', '/api/traces'],
  ...['/api/v3/services', '/api/v3/operations', '/api/v3/trace-summaries'],
];

/** Jaeger's query API over a store. Where `files` has a trace too, it is the one that is shown. */
export async function storeApi(store: Store, files: MemorySource, logs = new LogSet()): Promise<NodeApp> {
  const app: NodeApp = new Hono();
  app.onError(errorReply).use((context, next) => {
    if (!cameViaUs(context.req.header('via'))) return next();
    const where = `${STORES[store.type].name} at ${displayUrl(store.url)}`;
    throw new ApiError(502, `${where} cannot be reached: that address is Spoor itself`);
  });
  const sources = [...(files.size > 0 ? [files] : []), withLogs(await openStore(store), logs)];
  if (store.type !== 'jaeger') return app.route('/', createApi(joinSources(sources)));

  // A Jaeger speaks the API itself, so all that the files have no part in is streamed.
  if (files.size > 0 || logs.size > 0) {
    const joined = createApi(joinSources(sources, { needsAll: true }));
    const joinedIfOk: MiddlewareHandler = async (context, next) => {
      const reply = await joined.fetch(context.req.raw);
      // A client needs Jaeger's own refusal, to sign in or to learn which routes there are.
      return reply.ok ? reply : next();
    };
    app.on('GET', ['/api/traces/:id', '/api/v3/traces/:id'], async (context, next) => {
      const traceId = context.req.param('id');
      if (await files.trace(traceId)) return joined.fetch(context.req.raw);
      return logs.has(traceId) ? joinedIfOk(context, next) : next();
    });
    app.on('GET', files.size > 0 ? LISTS : ['/api/traces'], joinedIfOk);
  }
  return app.all('/api/*', (context) => proxy(store, context));
}
