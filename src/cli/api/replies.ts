import type { Context } from 'hono';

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

/** The body of an error reply to a request for `path`. */
export function errorBody(path: string, { status, message }: ApiError): object {
  if (path.startsWith('/api/v3/')) return { error: { httpCode: status, message } };
  return { data: null, total: 0, limit: 0, offset: 0, errors: [{ code: status, msg: message }] };
}

/** Jaeger declares its errors as plain text, although they are JSON. */
export function errorReply(error: Error, context: Context): Response {
  const known = error instanceof ApiError ? error : new ApiError(500, error.message);
  return new Response(JSON.stringify(errorBody(context.req.path, known)), {
    status: known.status,
    headers: { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' },
  });
}

/** Makes each piece only when the reader is ready for it, so a slow client holds one piece and not the whole reply. */
export function streamJson(pieces: Generator<string>): Response {
  const encoder = new TextEncoder();
  const body = new ReadableStream<Uint8Array>({
    pull(controller) {
      const next = pieces.next();
      if (next.done) controller.close();
      else controller.enqueue(encoder.encode(next.value));
    },
    cancel: () => void pieces.return(undefined),
  });
  return new Response(body, { headers: { 'content-type': 'application/json' } });
}
