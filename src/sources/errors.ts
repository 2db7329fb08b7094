export type SourceErrorReason =
  | 'not-found'
  | 'unreachable'
  | 'unauthorized'
  | 'html'
  | 'cut-short'
  | 'bad-request'
  /** The server has no such route. */
  | 'no-route'
  /** The source works, but has no such feature. That is to be explained, and is no fault. */
  | 'lacking'
  | 'server'
  | 'malformed';

/** A question to a source that failed. The message says what happened and what to do. */
export class SourceError extends Error {
  override readonly name = 'SourceError';

  /** `reply` is there if the server answered with a failing status. */
  constructor(
    readonly reason: SourceErrorReason,
    message: string,
    readonly reply?: { status: number; body: string },
  ) {
    super(message);
  }
}

export const hasReason = (error: unknown, ...reasons: SourceErrorReason[]): boolean =>
  error instanceof SourceError && reasons.includes(error.reason);

export const replyOf = (error: unknown): SourceError['reply'] =>
  error instanceof SourceError ? error.reply : undefined;

/** Some servers answer an unknown route with their own page. */
export const isRouteMissing = (error: unknown): boolean => hasReason(error, 'html', 'no-route');

/** Ends a server's words with one full stop, so that advice can follow them. */
export const sentence = (text: string): string => `${text.trim().replace(/\.$/, '')}.`;

export const lacking = (what: string): SourceError => new SourceError('lacking', `This store has no ${what}.`);

export function traceNotFound(traceId: string): SourceError {
  const advice = 'It may have expired, not have been sampled, or still be on its way. Check the ID, or search for it.';
  return new SourceError('not-found', `Trace ${traceId} was not found. ${advice}`);
}

/** The address without its query, and without any password in it. */
const addressOf = (url: URL): string => url.origin + url.pathname;

export function unreachable(store: string, url: URL, status?: number): SourceError {
  const what = status
    ? `The proxy could not reach ${store} (HTTP ${status})`
    : `Could not reach ${store} at ${url.origin}`;
  return new SourceError('unreachable', `${what}. Check that it is running and that you are signed in.`);
}

export function htmlInstead(store: string, url: URL): SourceError {
  const message =
    `${addressOf(url)} answered with an HTML page where JSON was expected. ` +
    `If that is a login page, reload and sign in. Otherwise, have the web server pass /api on to ${store}.`;
  return new SourceError('html', message);
}

export function noSuchRoute(store: string, url: URL): SourceError {
  const advice = `Have the web server pass /api on to ${store}.`;
  return new SourceError('no-route', `There is no ${store} API at ${addressOf(url)}. ${advice}`);
}

export function redirected(url: URL, status: number): SourceError {
  const advice = 'It is not followed, since the credentials would go along. Check them, or name the final address.';
  return new SourceError('server', `${addressOf(url)} answered with a redirect (HTTP ${status}). ${advice}`);
}

export function cutShort(): SourceError {
  const message = 'The reply was cut off before its end. Try again; if it recurs, check the limits of any proxy.';
  return new SourceError('cut-short', message);
}

export function malformed(store: string, url: URL, fault: string): SourceError {
  const message = `The reply from ${addressOf(url)} ${sentence(fault)} Check that this is ${store}'s query service.`;
  return new SourceError('malformed', message);
}

/** A failure that the server put in words. */
export function refusal(store: string, status: number, said: string): SourceError {
  const words = said ? `: ${sentence(said)}` : '.';
  const error = (reason: SourceErrorReason, what: string, advice: string): SourceError =>
    new SourceError(reason, `${what}${status === 200 ? '' : ` (HTTP ${status})`}${words} ${advice}`);
  if (status === 401 || status === 403) {
    return error('unauthorized', 'Access was denied', 'Reload to sign in again, or ask for access.');
  }
  if (status === 404) return error('not-found', `${store} found nothing`, 'Check what you asked for.');
  if (status === 405 || status === 501) {
    return error('no-route', 'This server does not offer that', `Check ${store}'s version and configuration.`);
  }
  if (status === 408 || status === 429) return error('server', 'The server is busy', 'Wait, then try again.');
  if (status >= 400 && status < 500)
    return error('bad-request', `${store} refused the request`, 'Correct it and retry.');
  return error('server', `${store} failed`, `Try again; if it recurs, see ${store}'s log.`);
}
