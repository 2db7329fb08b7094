import { randomUUID } from 'node:crypto';

/** Marks the requests of this process, to notice a URL that leads back to it. */
const OWN_MARK = `1.1 spoor-${randomUUID()}`;

/** The `Via` header for passing on a request that came with `via`. */
export const viaUs = (via: string | undefined): string => (via ? `${via},${OWN_MARK}` : OWN_MARK);

export const cameViaUs = (via: string | undefined): boolean => via?.includes(OWN_MARK) ?? false;

/** Without a password, and without a trailing slash. */
export const displayUrl = (url: URL): string => url.origin + url.pathname.replace(/\/+$/, '');

const HOP_BY_HOP = /^(connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade)$/;

/** These are about this server and not the store. Cookies on localhost belong to every local program. */
const LOCAL_ONLY = /^(host|origin|referer|cookie|set-cookie|access-control-.*|strict-transport-security)$/;

/** The headers that may go on to a store, or back from it. */
export const passedOn = <Value>(headers: Record<string, Value>): Record<string, Value> =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_BY_HOP.test(name) && !LOCAL_ONLY.test(name)));
