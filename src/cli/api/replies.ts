import type { Context } from 'hono';
import { SourceError, type SourceErrorReason } from '../../sources/errors';

/** A request that cannot be answered. Each generation of the API has its own envelope for it. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const parametersOf = (context: Context): URLSearchParams => new URL(context.req.url).searchParams;

export const envelope = (data: unknown[], total = 0): object => ({ data, total, limit: 0, offset: 0, errors: null });

/** Our own addition to a reply. Jaeger's `errors` would have other clients drop the results. */
export const noticesKey = (notices: string[] = []): { notices?: string[] } => (notices.length > 0 ? { notices } : {});

/** Any other failure of a source is a bad gateway. */
const STATUSES: Partial<Record<SourceErrorReason, number>> = { 'bad-request': 400, unauthorized: 403, lacking: 501 };

/** In the envelope of the route's generation. Jaeger declares its errors as plain text, although they are JSON. */
export function errorReply(error: Error, context: Context): Response {
  const spoorReason = error instanceof SourceError ? error.reason : undefined;
  const status = spoorReason ? (STATUSES[spoorReason] ?? 502) : error instanceof ApiError ? error.status : 500;
  const body = context.req.path.startsWith('/api/v3/')
    ? { error: { httpCode: status, message: error.message } }
    : { data: null, total: 0, limit: 0, offset: 0, errors: [{ code: status, msg: error.message }] };
  return new Response(JSON.stringify({ ...body, spoorReason }), {
    status,
    headers: { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' },
  });
}

/** Makes each piece only when the reader is ready for it, so a slow client holds one piece and not the whole reply. */
export function streamJson(pieces: Generator<string>, headers: Record<string, string> = {}): Response {
  const encoder = new TextEncoder();
  const body = new ReadableStream<Uint8Array>({
    pull(controller) {
      const next = pieces.next();
      if (next.done) controller.close();
      else controller.enqueue(encoder.encode(next.value));
    },
    cancel: () => void pieces.return(undefined),
  });
  return new Response(body, { headers: { ...headers, 'content-type': 'application/json' } });
}
