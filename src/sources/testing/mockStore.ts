import { setupServer } from 'msw/node';
import { afterAll, beforeAll } from 'vitest';
import { openSource } from '../openSource';

/** For a whole test file. `play` puts msw handlers behind a new source of this kind, and empties `requests`. */
export function mockStore(kind) {
  const server = setupServer();
  const requests = [];
  server.events.on('request:start', ({ request }) => requests.push(new URL(request.url)));
  beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
  afterAll(() => server.close());
  return {
    requests,
    routes: () => requests.map(({ pathname }) => pathname.replace('/store/api/', '')),
    lastQuery: () => Object.fromEntries(requests.at(-1).searchParams),
    play(...handlers) {
      server.resetHandlers(...handlers.flat());
      requests.length = 0;
      return openSource({ kind, url: 'http://127.0.0.1/store/' });
    },
  };
}

export const rootsOf = ({ items }) => items.map(({ summary }) => summary.rootOperation).sort();
