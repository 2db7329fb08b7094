import { http, HttpResponse, type HttpResponseResolver, type RequestHandler } from 'msw';
import { classicError, v3Error } from './generations';

/** Where a fault strikes, in every generation and under any prefix. */
export const ROUTES = {
  all: /\/api\//,
  services: /\/api\/(v3\/)?services$/,
  operations: /\/api\/(v3\/)?operations$/,
  search: /\/api\/(traces|v3\/traces|v3\/trace-summaries)$/,
  trace: /\/api\/(v3\/)?traces\/[^/]+$/,
  classicTrace: /\/api\/traces\/[^/]+$/,
  dependencies: /\/api\/dependencies$/,
  metrics: /\/api\/metrics\//,
  errorMetric: /\/api\/metrics\/errors$/,
  archive: /\/api\/archive\/[^/]+$/,
};

export type Route = keyof typeof ROUTES;

/** A fault in the search leaves the probe for the generation alone, which has no parameters. */
function on(route: Route, resolver: HttpResponseResolver): RequestHandler {
  return http.all(ROUTES[route], (info) =>
    route === 'search' && new URL(info.request.url).search === '' ? undefined : resolver(info),
  );
}

const isV3 = (request: Request): boolean => request.url.includes('/api/v3/');
const envelope = (data: object[] | null, errors: object[] | null): Response =>
  HttpResponse.json({ data, total: 0, limit: 0, offset: 0, errors });

export const nullLists = (route: Route): RequestHandler =>
  on(route, ({ request }) => (isV3(request) ? HttpResponse.json({}) : envelope(null, null)));

/** Status 200, with traces and an error side by side. Only the classic routes do this. */
export const partialErrors = (route: Route, traces: object[], msg = 'shard 3 timed out'): RequestHandler =>
  on(route, () => envelope(traces, [{ code: 500, msg }]));

export const unauthorized = (route: Route = 'all'): RequestHandler =>
  on(route, () => HttpResponse.text('missing tenant header', { status: 401 }));

export const serverError = (route: Route = 'all', message = 'storage is unavailable'): RequestHandler =>
  on(route, ({ request }) => (isV3(request) ? v3Error : classicError)(500, message));

export const badGateway = (route: Route = 'all'): RequestHandler =>
  on(route, () => HttpResponse.html('<html><body><h1>502 Bad Gateway</h1></body></html>', { status: 502 }));

export const loginPage = (route: Route = 'all'): RequestHandler =>
  on(route, () => HttpResponse.html('<!doctype html><html><body><form>Sign in</form></body></html>'));

export const noSuchRoute = (route: Route = 'all'): RequestHandler =>
  on(route, () => HttpResponse.text('404 page not found\n', { status: 404 }));

export const connectionDropped = (route: Route = 'all'): RequestHandler => on(route, () => HttpResponse.error());

/** The reply stops midway: the connection breaks, or, behind a proxy, ends as if all were well. */
export function cutOff(route: Route, ending: 'broken' | 'clean' = 'broken'): RequestHandler {
  return on(route, ({ request }) => {
    const start = isV3(request) ? '{"summaries":[{"traceId":"a1' : '{"data":[{"traceID":"a1","spans":[{"spanID":"b';
    const body = new ReadableStream<Uint8Array>({
      start: (controller) => controller.enqueue(new TextEncoder().encode(start)),
      pull: (controller) => (ending === 'clean' ? controller.close() : controller.error(new Error('cut off'))),
    });
    return new HttpResponse(body, { headers: { 'content-type': 'application/json' } });
  });
}

interface HeldReply {
  handler: RequestHandler;
  /** Settles once the request is being held. */
  arrived: Promise<void>;
  release: () => void;
}

/** Holds the first request until `release`, and then lets it be answered as usual. Later ones overtake it. */
export function slowReply(route: Route): HeldReply {
  let [arrive, release] = [(): void => undefined, (): void => undefined];
  const arrived = new Promise<void>((resolve) => (arrive = resolve));
  const released = new Promise<void>((resolve) => (release = resolve));
  let isFirst = true;
  const handler = on(route, async () => {
    if (!isFirst) return;
    isFirst = false;
    arrive();
    await released;
  });
  return { handler, arrived, release };
}
