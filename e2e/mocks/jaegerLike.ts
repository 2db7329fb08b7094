import { http, HttpResponse, type RequestHandler } from 'msw';
import type { Api } from './generations';

const CLASSIC = /^(services|services\/[^/]+\/operations|traces|traces\/[^/]+)$/;

/** Other stores with a Jaeger API: the routes that each has, and its answer for any other. */
const STORES = {
  victoria: {
    has: (route: string) => CLASSIC.test(route) || route === 'dependencies',
    missing: (path: string) => HttpResponse.text(`unsupported path requested: "${path}"`, { status: 400 }),
  },
  quickwit: {
    has: (route: string) => CLASSIC.test(route),
    missing: () => HttpResponse.json({ message: 'Route not found' }, { status: 404 }),
  },
};

export type JaegerLike = keyof typeof STORES;

/** Plays one of them, under any prefix. */
export function jaegerLikeHandlers(store: JaegerLike, api: Api): RequestHandler[] {
  return [
    http.all(/\/api\//, ({ request }) => {
      const url = new URL(request.url);
      const route = url.pathname.slice(url.pathname.lastIndexOf('/api/') + '/api/'.length);
      if (!STORES[store].has(route)) return STORES[store].missing(url.pathname);
      if (store === 'victoria' && route === 'traces' && !url.searchParams.get('service')) {
        return HttpResponse.text('service name is required', { status: 400 });
      }
      url.pathname = `/api/${route}`;
      return api(new Request(url, request));
    }),
  ];
}
