import { http, HttpResponse, type RequestHandler } from 'msw';

/** `v2.16` stands for v2.16 to v2.18, and `newest` for what follows v2.20. */
export const GENERATIONS = ['v1.57', 'v1.75', 'v2.16', 'v2.20', 'newest'] as const;

export type MockGeneration = (typeof GENERATIONS)[number];

/** Answers every route of every generation, below `/api`. */
export type Api = (request: Request) => Response | Promise<Response>;

const CLASSIC_SEARCH_ROUTES = /^(services(\/.+\/operations)?|operations|traces)$/;

const isAtLeast = (generation: MockGeneration, oldest: MockGeneration): boolean =>
  GENERATIONS.indexOf(generation) >= GENERATIONS.indexOf(oldest);

function hasRoute(generation: MockGeneration, route: string): boolean {
  if (route === 'v3/trace-summaries') return isAtLeast(generation, 'v2.20');
  if (CLASSIC_SEARCH_ROUTES.test(route)) return generation !== 'newest';
  return /^(v3\/(services|operations|traces)|traces\/|archive\/|dependencies|metrics\/|transform)/.test(route);
}

function missingRoute(generation: MockGeneration): Response {
  return isAtLeast(generation, 'v2.16')
    ? HttpResponse.text('404 page not found\n', { status: 404 })
    : HttpResponse.html('<!doctype html><html><head><title>Jaeger UI</title></head><body></body></html>');
}

/** Jaeger labels its JSON errors as plain text. */
export function classicError(status: number, msg: string): Response {
  const body = { data: null, total: 0, limit: 0, offset: 0, errors: [{ code: status, msg }] };
  return HttpResponse.text(JSON.stringify(body), { status });
}

export function v3Error(status: number, message: string): Response {
  return HttpResponse.text(JSON.stringify({ error: { httpCode: status, message } }), { status });
}

/** What this generation refuses although the newest allows it. */
function refusalOf(generation: MockGeneration, route: string, query: URLSearchParams): Response | undefined {
  if (route === 'traces' && !query.get('service') && !query.has('traceID')) {
    return classicError(400, "parameter 'service' is required");
  }
  if (route !== 'v3/traces' && route !== 'v3/trace-summaries') return undefined;
  const has = (...names: string[]): boolean => names.some((name) => query.get(`query.${name}`));
  if (!has('startTimeMin', 'start_time_min') || !has('startTimeMax', 'start_time_max')) {
    const names = isAtLeast(generation, 'v2.20')
      ? ['startTimeMin', 'startTimeMax']
      : ['start_time_min', 'start_time_max'];
    return v3Error(400, `query.${names[0]} and query.${names[1]} are required`);
  }
  if (generation !== 'newest' && !has('serviceName', 'service_name')) return v3Error(400, 'service name is required');
  return undefined;
}

/** Plays one generation of Jaeger, under any prefix, by taking from `api` what that generation lacks. */
export function generationHandlers(generation: MockGeneration, api: Api): RequestHandler[] {
  return [
    http.all(/\/api\//, ({ request }) => {
      const url = new URL(request.url);
      const route = url.pathname.slice(url.pathname.indexOf('/api/') + '/api/'.length);
      if (!hasRoute(generation, route)) return missingRoute(generation);
      if (route.startsWith('v3/') && !isAtLeast(generation, 'v2.20')) {
        // The trap that makes a tag filter vanish without a word.
        const ignored = [...url.searchParams.keys()].filter((name) => /[A-Z]|^query\.attributes$/.test(name));
        for (const name of ignored) url.searchParams.delete(name);
      }
      url.pathname = `/api/${route}`;
      return refusalOf(generation, route, url.searchParams) ?? api(new Request(url, request));
    }),
  ];
}
