import { createMcpHandler, type McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { Hono } from 'hono';
import { TraceStore } from '../api/traceStore';
import { CommandError, reasonOf } from '../errors';
import { serveUntilStopped, stopRequested, type ListenOptions, type NodeApp } from '../net/listen';
import { loadFiles, STANDARD_INPUT } from '../readFiles';
import { isStoreFile } from '../receiver/store/storeReader';
import { sampleStore } from '../samples/sampleStore';
import { warn } from '../terminal';
import { joinBackends, localBackend, type Backend } from './backend';
import { jaegerBackend } from './jaegerBackend';
import { serverFactory, type ServerOptions } from './server';
import { storeBackend } from './storeBackend';

export interface McpOptions extends ListenOptions, ServerOptions {
  jaeger?: URL;
  store?: string;
  /** In megabytes. */
  maxMemory: number;
  stdio?: boolean;
}

const MOST_REQUEST_BYTES = 1024 * 1024;

const logError = (error: Error): void => warn(reasonOf(error).slice(0, 300));

async function openBackends(paths: string[], { jaeger, store, maxMemory }: McpOptions): Promise<Backend[]> {
  if (paths.length === 0 && !jaeger && store === undefined) {
    const samples = await sampleStore();
    return [localBackend('made-up sample traces, since it was given no files, --store or --jaeger', () => samples)];
  }
  // A store may still be growing, also where it is named like any other file.
  const stores = new Set(store === undefined ? [] : [store]);
  for (const path of paths) if (await isStoreFile(path)) stores.add(path);
  const files = new TraceStore();
  const ofFiles = await loadFiles(
    paths.filter((path) => !stores.has(path)),
    files,
  );
  return [
    ...(ofFiles ? [localBackend(ofFiles, () => files)] : []),
    ...(await Promise.all([...stores].map((path) => storeBackend(path, maxMemory)))),
    ...(jaeger ? [jaegerBackend(jaeger)] : []),
  ];
}

async function overStdio(createServer: () => McpServer): Promise<void> {
  const connection = serveStdio(createServer, { onerror: logError });
  await Promise.race([stopRequested(), new Promise((resolve) => process.stdin.once('end', resolve))]);
  await connection.close();
}

async function overHttp(createServer: () => McpServer, description: string, options: ListenOptions): Promise<void> {
  const handler = createMcpHandler(createServer, { onerror: logError, maxRequestBodySize: MOST_REQUEST_BYTES });
  const app: NodeApp = new Hono();
  app.all('/mcp', (context) => handler.fetch(context.req.raw));
  app.all('*', (context) => context.text('The MCP endpoint is /mcp.\n', 404));
  await serveUntilStopped(app, options, (url) => [`Spoor's MCP server is at ${url}/mcp`, `Reading ${description}.`]);
  await handler.close();
}

export async function serveMcp(paths: string[], options: McpOptions): Promise<void> {
  if (options.stdio && paths.includes(STANDARD_INPUT)) {
    throw new CommandError('with --stdio, standard input carries the protocol and cannot be a trace file');
  }
  if (options.jaeger?.username || options.jaeger?.password) {
    throw new CommandError(
      '--jaeger takes no password here; give that URL to spoor serve, and name its address instead',
    );
  }
  const backend = joinBackends(await openBackends(paths, options));
  const createServer = serverFactory(backend, options, warn);
  if (!options.stdio) return overHttp(createServer, backend.description, options);
  warn(`serving MCP on standard input and output, reading ${backend.description}`);
  return overStdio(createServer);
}
