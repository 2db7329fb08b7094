import { Hono } from 'hono';
import type { TraceSource } from '../../sources/source';
import { classicRoutes } from './classicRoutes';
import { errorReply } from './replies';
import { v3Routes } from './v3Routes';

/** Jaeger's query API under `/api`, classic and v3. Its `fetch` needs no socket. */
export function createApi(source: TraceSource): Hono {
  return new Hono()
    .onError(errorReply)
    .route('/api/v3', v3Routes(source))
    .route('/api', classicRoutes(source))
    .all('/api/*', (context) => context.text('404 page not found\n', 404));
}
