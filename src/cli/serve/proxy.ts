import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import http, { type ClientRequest, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline } from 'node:stream';
import { ApiError } from '../api/replies';
import { reasonOf } from '../errors';
import type { NodeContext } from '../net/listen';
import { displayUrl, passedOn, viaUs } from '../net/upstream';
import type { Store } from '../stores';

const CONNECT_TIMEOUT_MS = 10_000;

/** Only connecting is limited: a search may rightly take minutes, and the user can cancel it. */
function limitConnecting(request: ClientRequest): void {
  request.once('socket', (socket) => {
    if (!socket.connecting) return;
    const timer = setTimeout(() => request.destroy(new Error('connection timed out')), CONNECT_TIMEOUT_MS);
    for (const event of ['connect', 'close']) socket.once(event, () => clearTimeout(timer));
  });
}

/** Resolves once the reply has begun. */
function ask({ url }: Store, context: NodeContext): Promise<IncomingMessage> {
  const { incoming, outgoing } = context.env;
  const { pathname, search } = new URL(context.req.url);
  const target = Object.assign(new URL(url), { pathname: url.pathname.replace(/\/+$/, '') + pathname, search });
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void =>
      reject(new ApiError(502, `Jaeger at ${displayUrl(url)} cannot be reached: ${reasonOf(error)}`));
    const headers = { ...passedOn(incoming.headers), via: viaUs(incoming.headers.via) };
    const client = target.protocol === 'https:' ? https : http;
    const request = client.request(target, { method: incoming.method, headers }, resolve).on('error', fail);
    limitConnecting(request);
    outgoing.once('close', () => outgoing.writableFinished || request.destroy());
    incoming.pipe(request);
  });
}

/** Streams a request to Jaeger and its reply back, byte for byte. If either side breaks off, so does the other. */
export async function proxy(store: Store, context: NodeContext): Promise<Response> {
  const reply = await ask(store, context);
  const { outgoing } = context.env;
  // Those that middleware has set, which is how an allowed origin is told so.
  const ownHeaders = Object.fromEntries(context.res.headers);
  outgoing.writeHead(reply.statusCode ?? 502, { ...ownHeaders, ...passedOn(reply.headers) });
  pipeline(reply, outgoing, () => undefined);
  return new Response(null, RESPONSE_ALREADY_SENT);
}
