import type { MiddlewareHandler } from 'hono';
import { cors } from 'hono/cors';
import { isIP } from 'node:net';

export interface GuardOptions {
  /** The address being listened on. */
  host: string;
  /** Lower-case names, without a port. */
  allowHost?: string[];
  allowOrigin?: string[];
}

export const isLoopback = (host: string): boolean =>
  host === '::1' || /(^|\.)localhost$/.test(host) || (isIP(host) === 4 && host.startsWith('127.'));

/** Empty unless the header is a name or an address and at most a port. */
function nameInHostHeader(header: string): string {
  const [, address, name] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header) ?? [];
  return address ?? name ?? '';
}

function acceptsHost(name: string, { host, allowHost = [] }: GuardOptions): boolean {
  // Another site can point a name of its own at this machine, but it cannot serve its page from our address.
  const isSharedByAddress = !isLoopback(host) && isIP(name) !== 0;
  return isLoopback(name) || name === host || allowHost.includes(name) || isSharedByAddress;
}

/**
 * Keeps other sites' pages away from a local listener. They can reach it through the user's browser, either directly,
 * which shows in `Origin`, or by pointing their own name at it, which shows in `Host`.
 */
export function whyRefused(headers: { host?: string; origin?: string }, options: GuardOptions): string | undefined {
  const { origin } = headers;
  const host = (headers.host ?? '').toLowerCase();
  if (!acceptsHost(nameInHostHeader(host), options)) {
    return `The host ${host} is not allowed. To allow it, start spoor with --allow-host.`;
  }
  const origins = [`http://${host}`, `https://${host}`, ...(options.allowOrigin ?? [])];
  if (origin === undefined || origins.includes(origin)) return undefined;
  return `The origin ${origin} is not allowed. To allow it, start spoor with --allow-origin.`;
}

export function guard(options: GuardOptions): MiddlewareHandler {
  const { allowOrigin = [] } = options;
  // A page's exporter sends with `sendBeacon`, which counts as a request with credentials.
  const shareWithOrigin = cors({ origin: allowOrigin, credentials: true });
  return async (context, next) => {
    const origin = context.req.header('origin');
    const refusal = whyRefused({ host: context.req.header('host'), origin }, options);
    if (refusal) return context.text(`${refusal}\n`, 403);
    return origin !== undefined && allowOrigin.includes(origin) ? shareWithOrigin(context, next) : next();
  };
}
