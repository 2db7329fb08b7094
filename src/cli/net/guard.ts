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
export function guard(options: GuardOptions): MiddlewareHandler {
  const { allowOrigin = [] } = options;
  const shareWithOrigin = cors({ origin: allowOrigin });
  return async (context, next) => {
    const host = (context.req.header('host') ?? '').toLowerCase();
    if (!acceptsHost(nameInHostHeader(host), options)) {
      return context.text(`The host ${host} is not allowed. To allow it, start spoor with --allow-host.\n`, 403);
    }
    const origin = context.req.header('origin');
    if (origin === undefined || origin === `http://${host}` || origin === `https://${host}`) return next();
    if (allowOrigin.includes(origin)) return shareWithOrigin(context, next);
    return context.text(`The origin ${origin} is not allowed. To allow it, start spoor with --allow-origin.\n`, 403);
  };
}
