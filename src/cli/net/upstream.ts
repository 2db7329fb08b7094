import { randomUUID } from 'node:crypto';

/** Marks the requests of this process, to notice a URL that leads back to it. */
const OWN_MARK = `1.1 spoor-${randomUUID()}`;

/** The `Via` header for passing on a request that came with `via`. */
export const viaUs = (via: string | undefined): string => (via ? `${via},${OWN_MARK}` : OWN_MARK);

export const cameViaUs = (via: string | undefined): boolean => via?.includes(OWN_MARK) ?? false;

/** Without a password, and without a trailing slash. */
export const displayUrl = (url: URL): string => url.origin + url.pathname.replace(/\/+$/, '');
