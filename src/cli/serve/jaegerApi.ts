import { Hono } from 'hono';
import { text } from 'node:stream/consumers';
import { asList, asObject, asText, isObject, parseExact, stringifyExact, type Json } from '../../formats/json/values';
import { traceKey } from '../../trace/ids';
import { createApi } from '../api/createApi';
import type { TraceStore } from '../api/traceStore';
import type { NodeApp, NodeContext } from '../net/listen';
import { askJaeger, gatewayError, relay } from './proxy';

/** The routes to which files add entries, and the key of the list in each reply. */
const LISTS = {
  '/api/services': 'data',
  '/api/services/:service/operations': 'data',
  '/api/operations': 'data',
  '/api/traces': 'data',
  '/api/v3/services': 'services',
  '/api/v3/operations': 'operations',
  '/api/v3/trace-summaries': 'summaries',
};

function identityOf(entry: Json): string {
  if (!isObject(entry)) return asText(entry);
  const traceId = asText(entry.traceID ?? entry.traceId);
  return traceId ? traceKey(traceId) : `${asText(entry.spanKind)} ${asText(entry.name)}`;
}

/** Jaeger's reply with `ours` at the head of its list. Anything but a JSON reply passes, since it tells the version. */
async function prependTo(jaeger: URL, context: NodeContext, key: string, ours: Json[]): Promise<Response> {
  const reply = await askJaeger(jaeger, context, { 'accept-encoding': 'identity' });
  if (reply.statusCode !== 200 || reply.headers['content-type']?.includes('html')) return relay(reply, context);
  const body = asObject(parseExact(await text(reply)));
  const known = new Set(ours.map(identityOf));
  const isNew = (entry: Json): boolean => !known.has(identityOf(entry));
  body[key] = [...ours, ...asList(body[key]).filter(isNew)];
  // Jaeger reports the IDs that were asked for and that only the files have.
  if (Array.isArray(body.errors)) body.errors = body.errors.filter(isNew);
  return context.body(stringifyExact(body), 200, { 'content-type': 'application/json' });
}

function addFiles(app: NodeApp, jaeger: URL, files: TraceStore): void {
  const filesApi = createApi(files);
  app.on('GET', ['/api/traces/:id', '/api/v3/traces/:id'], async (context, next) =>
    files.get(context.req.param('id')) ? filesApi.request(context.req.url) : next(),
  );
  for (const [path, key] of Object.entries(LISTS)) {
    app.get(path, async (context, next) => {
      const reply = await filesApi.request(context.req.url);
      const ours = asList(asObject(parseExact(await reply.text()))[key]);
      return ours.length > 0 && context.req.method === 'GET' ? prependTo(jaeger, context, key, ours) : next();
    });
  }
}

/** The query API of a real Jaeger. Where `files` has a trace too, it is the one that is shown. */
export function jaegerApi(jaeger: URL, files: TraceStore): NodeApp {
  const app: NodeApp = new Hono();
  if (files.size > 0) addFiles(app, jaeger, files);
  return app.onError(gatewayError).all('/api/*', async (context) => relay(await askJaeger(jaeger, context), context));
}
