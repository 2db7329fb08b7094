export type JaegerErrorReason =
  | 'not-found'
  | 'unreachable'
  | 'unauthorized'
  | 'html'
  | 'cut-short'
  | 'bad-request'
  | 'unsupported'
  | 'server'
  | 'malformed';

/** A request to Jaeger that failed. The message says what happened and what to do. */
export class JaegerError extends Error {
  override readonly name = 'JaegerError';

  constructor(
    readonly reason: JaegerErrorReason,
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

export const hasReason = (error: unknown, ...reasons: JaegerErrorReason[]): error is JaegerError =>
  error instanceof JaegerError && reasons.includes(error.reason);

/** Jaeger answers an unknown route with its own page up to v2.15, and with a plain 404 since. */
export const isRouteMissing = (error: unknown): error is JaegerError => hasReason(error, 'html', 'unsupported');

/** Ends a server's words with one full stop, so that advice can follow them. */
export const sentence = (text: string): string => `${text.trim().replace(/\.$/, '')}.`;

/** The address without its query, and without any password in it. */
function addressOf(url: URL): string {
  return url.origin + url.pathname;
}

export function unreachable(url: URL, status?: number): JaegerError {
  const what = status ? `The proxy could not reach Jaeger (HTTP ${status})` : `Could not reach Jaeger at ${url.origin}`;
  return new JaegerError('unreachable', `${what}. Check that it is running and that you are signed in.`, status);
}

export function htmlInstead(url: URL, status?: number): JaegerError {
  const message =
    `${addressOf(url)} answered with an HTML page where JSON was expected. ` +
    'If that is a login page, reload and sign in. Otherwise, have the web server pass /api on to Jaeger.';
  return new JaegerError('html', message, status);
}

export function cutShort(): JaegerError {
  const message = 'The reply was cut off before its end. Try again; if it recurs, check the limits of any proxy.';
  return new JaegerError('cut-short', message);
}

export function malformed(url: URL, fault: string): JaegerError {
  const message = `The reply from ${addressOf(url)} ${sentence(fault)} Check that this is Jaeger's query service.`;
  return new JaegerError('malformed', message);
}

/** A failure that the server put in words. */
export function refusal(status: number, said: string): JaegerError {
  const words = said ? `: ${sentence(said)}` : '.';
  const error = (reason: JaegerErrorReason, what: string, advice: string): JaegerError =>
    new JaegerError(reason, `${what}${status === 200 ? '' : ` (HTTP ${status})`}${words} ${advice}`, status);
  if (status === 401 || status === 403) {
    return error('unauthorized', 'Access was denied', 'Reload to sign in again, or ask for access.');
  }
  if (status === 404) return error('not-found', 'Jaeger found nothing', 'Check what you asked for.');
  if (status === 405 || status === 501) {
    return error('unsupported', 'This server does not offer that', "Check Jaeger's version and configuration.");
  }
  if (status === 408 || status === 429) return error('server', 'The server is busy', 'Wait, then try again.');
  if (status >= 400 && status < 500) return error('bad-request', 'Jaeger refused the request', 'Correct it and retry.');
  return error('server', 'Jaeger failed', "Try again; if it recurs, see Jaeger's log.");
}

export function noSuchRoute(url: URL): JaegerError {
  const message = `There is no Jaeger API at ${addressOf(url)} (HTTP 404). Have the web server pass /api on to Jaeger.`;
  return new JaegerError('unsupported', message, 404);
}
