import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type { Context } from 'hono';
import http, { type ClientRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline } from 'node:stream';
import { ApiError, errorBody } from '../api/replies';
import { reasonOf } from '../errors';
import type { NodeContext } from '../net/listen';
import { cameViaUs, displayUrl, viaUs } from '../net/upstream';

const CONNECT_TIMEOUT_MS = 10_000;

const HOP_BY_HOP = /^(connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade)$/;

/** These are about this server and not Jaeger. Cookies on localhost belong to every local program. */
const LOCAL_ONLY = /^(host|origin|referer|cookie|set-cookie|access-control-.*|strict-transport-security)$/;

const passedOn = (headers: IncomingHttpHeaders): IncomingHttpHeaders =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_BY_HOP.test(name) && !LOCAL_ONLY.test(name)));

/** Only connecting is limited: a search may rightly take minutes, and the user can cancel it. */
function limitConnecting(request: ClientRequest): void {
  request.once('socket', (socket) => {
    if (!socket.connecting) return;
    const timer = setTimeout(() => request.destroy(new Error('connection timed out')), CONNECT_TIMEOUT_MS);
    for (const event of ['connect', 'close']) socket.once(event, () => clearTimeout(timer));
  });
}

/** Sends the request on to Jaeger, and resolves once the reply has begun. Fails with a 502 `ApiError`. */
export function askJaeger(
  jaeger: URL,
  context: NodeContext,
  extra: IncomingHttpHeaders = {},
): Promise<IncomingMessage> {
  const { incoming, outgoing } = context.env;
  const { pathname, search } = new URL(context.req.url);
  const target = Object.assign(new URL(jaeger), { pathname: jaeger.pathname.replace(/\/+$/, '') + pathname, search });
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void =>
      reject(new ApiError(502, `Jaeger at ${displayUrl(jaeger)} cannot be reached: ${reasonOf(error)}`));
    if (cameViaUs(incoming.headers.via)) return fail('that address is Spoor itself');

    const headers = { ...passedOn(incoming.headers), ...extra, via: viaUs(incoming.headers.via) };
    const client = target.protocol === 'https:' ? https : http;
    const request = client.request(target, { method: incoming.method, headers }, resolve).on('error', fail);
    limitConnecting(request);
    outgoing.once('close', () => outgoing.writableFinished || request.destroy());
    incoming.pipe(request);
  });
}

/** Streams Jaeger's reply to the client byte for byte. If either side breaks off, so does the other. */
export function relay(reply: IncomingMessage, context: NodeContext): Response {
  const { outgoing } = context.env;
  // Those that middleware has set, which is how an allowed origin is told so.
  const ownHeaders = Object.fromEntries(context.res.headers);
  outgoing.writeHead(reply.statusCode ?? 502, { ...ownHeaders, ...passedOn(reply.headers) });
  pipeline(reply, outgoing, () => undefined);
  return new Response(null, RESPONSE_ALREADY_SENT);
}

export function gatewayError(error: Error, context: Context): Response {
  const known =
    error instanceof ApiError ? error : new ApiError(502, `Jaeger's reply cannot be read: ${error.message}`);
  return Response.json(errorBody(context.req.path, known), { status: known.status });
}
