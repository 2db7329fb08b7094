import type { RequestHandler } from 'msw';
import { once } from 'node:events';
import { createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { jaegerHandlers, type MockJaeger } from '../mocks/handlers';
import { answerFrom } from '../mocks/nodeBridge';

const DIST = fileURLToPath(new URL('../../dist', import.meta.url));

const TYPES: Record<string, string> = {
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.html': 'text/html',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export interface AppOptions extends MockJaeger {
  /** Served as `jaeger-ui.json`. */
  config?: object;
  /** Such as `/jaeger`. */
  prefix?: string;
  /** They win over everything else. See `mocks/faults.ts`. */
  handlers?: RequestHandler[];
  /** Files to stream as they are, by URL path without the prefix, such as `/api/traces/abc`. */
  files?: Record<string, string>;
  /** What `spoor serve` would say that it serves, such as `samples`. */
  source?: string;
  /** What Jaeger would put into the page, such as `{archiveStorage: true}`. */
  capabilities?: object;
}

export interface AppServer {
  /** With the prefix, and a slash at its end. */
  url: string;
  /** Every request so far, in order. */
  requests: { method: string; url: URL }[];
  close: () => Promise<void>;
}

function indexPage({ source, capabilities }: AppOptions): string {
  if (!existsSync(join(DIST, 'index.html'))) throw new Error('There is no dist/index.html. Run `npm run build` first.');
  return readFileSync(join(DIST, 'index.html'), 'utf8')
    .replace('<title>', source ? `<meta name="spoor-source" content="${source}"><title>` : '<title>')
    .replace('= DEFAULT_BACKEND_CAPABILITIES;', `= ${JSON.stringify(capabilities ?? null)};`);
}

function sendFile(path: string, response: ServerResponse): void {
  const type = TYPES[extname(path)] ?? 'application/json';
  response.writeHead(200, { 'content-type': type, 'content-length': statSync(path).size });
  // The page may cancel the request, which is no fault.
  pipeline(createReadStream(path), response, () => undefined);
}

/** Serves the production build and a mock Jaeger on a free loopback port. */
export async function startAppServer(options: AppOptions = {}): Promise<AppServer> {
  const { config, handlers = [], files = {} } = options;
  const root = `/${options.prefix ?? ''}/`.replace(/\/+/g, '/');
  const page = indexPage(options);
  const jaeger = await jaegerHandlers(options);
  const requests: AppServer['requests'] = [];

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const url = new URL(`http://${request.headers.host}${request.url}`);
    requests.push({ method: request.method ?? 'GET', url });
    const send = (status: number, type: string, body: string): unknown =>
      response.writeHead(status, { 'content-type': type }).end(body);
    if (!url.pathname.startsWith(root)) return send(404, 'text/plain', 'Outside the prefix');

    const path = url.pathname.slice(root.length - 1);
    const isApi = path.startsWith('/api/') && !files[path];
    if (await answerFrom(isApi ? [...handlers, ...jaeger] : handlers, request, response)) return;
    if (files[path]) return sendFile(files[path], response);
    if (path === '/jaeger-ui.json' && config) return send(200, 'application/json', JSON.stringify(config));
    if (path.startsWith('/static/') && existsSync(join(DIST, path))) return sendFile(join(DIST, path), response);
    if (path.includes('/static/') || path === '/jaeger-ui.json') return send(404, 'text/plain', 'Not found');
    return send(200, 'text/html; charset=utf-8', page);
  }

  const server = createServer((request, response) => void answer(request, response)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${root}`,
    requests,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
