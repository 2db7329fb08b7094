import { Hono } from 'hono';
import { classicRoutes } from './classicRoutes';
import { errorReply } from './replies';
import type { TraceReader } from './traceReader';
import { v3Routes } from './v3Routes';

/** Jaeger's query API under `/api`, classic and v3. Its `fetch` needs neither a socket nor Node. */
export function createApi(store: TraceReader): Hono {
  return new Hono()
    .onError(errorReply)
    .route('/api/v3', v3Routes(store))
    .route('/api', classicRoutes(store))
    .all('/api/*', (context) => context.text('404 page not found\n', 404));
}
