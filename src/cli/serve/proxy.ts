import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import http, { type ClientRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createUnzip } from 'node:zlib';
import { ApiError } from '../api/replies';
import { reasonOf } from '../errors';
import { withoutSecrets } from '../headers';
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
function ask({ url, headers: own }: Store, context: NodeContext): Promise<IncomingMessage> {
  const { incoming, outgoing } = context.env;
  const { pathname, search } = new URL(context.req.url);
  const target = Object.assign(new URL(url), { pathname: url.pathname.replace(/\/+$/, '') + pathname, search });
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void =>
      reject(new ApiError(502, `Jaeger at ${displayUrl(url)} cannot be reached: ${reasonOf(error)}`));
    const headers: IncomingHttpHeaders = { ...passedOn(incoming.headers), ...own, via: viaUs(incoming.headers.via) };
    // Asks only for encodings that `cleanedRefusal` can unpack.
    if (Object.keys(own ?? {}).length > 0)
      headers['accept-encoding'] = /gzip/.test(context.req.header('accept-encoding') ?? '') ? 'gzip' : 'identity';
    const client = target.protocol === 'https:' ? https : http;
    const request = client.request(target, { method: incoming.method, headers }, resolve).on('error', fail);
    limitConnecting(request);
    outgoing.once('close', () => outgoing.writableFinished || request.destroy());
    incoming.pipe(request);
  });
}

/** A refusal may quote the headers that were sent, so it is read whole and cleaned. */
async function cleanedRefusal(reply: IncomingMessage, secrets: Record<string, string>): Promise<Response> {
  const isCompressed = /gzip|deflate/.test(reply.headers['content-encoding'] ?? '');
  const body = await text(isCompressed ? pipeline(reply, createUnzip(), () => undefined) : reply).catch(() => '');
  const headers = new Headers({ 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' });
  // Our headers may be only a tenant, and then the browser still has to sign in.
  const challenge = reply.headers['www-authenticate'];
  if (challenge) headers.set('www-authenticate', withoutSecrets(challenge, secrets));
  return new Response(withoutSecrets(body, secrets), { status: reply.statusCode, headers });
}

/** Streams a request to Jaeger and its reply back, byte for byte. If either side breaks off, so does the other. */
export async function proxy(store: Store, context: NodeContext): Promise<Response> {
  const secrets = store.headers ?? {};
  const hasSecrets = Object.keys(secrets).length > 0;
  // TRACE would echo them, and reading and archiving need no other method.
  if (hasSecrets && !['GET', 'HEAD', 'POST'].includes(context.req.method))
    throw new ApiError(405, 'method not allowed');
  const reply = await ask(store, context);
  if (hasSecrets && (reply.statusCode ?? 502) >= 400) return cleanedRefusal(reply, secrets);
  for (const name of Object.keys(secrets)) delete reply.headers[name];
  const { outgoing } = context.env;
  // Those that middleware has set, which is how an allowed origin is told so.
  const ownHeaders = Object.fromEntries(context.res.headers);
  outgoing.writeHead(reply.statusCode ?? 502, { ...ownHeaders, ...passedOn(reply.headers) });
  pipeline(reply, outgoing, () => undefined);
  return new Response(null, RESPONSE_ALREADY_SENT);
}
