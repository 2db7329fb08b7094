import { createMcpHandler, type McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { Hono } from 'hono';
import { joinSources, withLogs } from '../../sources/join';
import { MemorySource } from '../../sources/memory';
import type { TraceSource } from '../../sources/source';
import { CommandError, reasonOf } from '../errors';
import { HEADERS_VARIABLE } from '../headers';
import { LogFiles } from '../logFiles';
import { serveUntilStopped, stopRequested, type ListenOptions, type NodeApp } from '../net/listen';
import { loadFiles, STANDARD_INPUT } from '../readFiles';
import { isStoreFile } from '../receiver/store/storeReader';
import { sampleStore } from '../samples/sampleStore';
import { storeOf, type Store, type StoreOptions } from '../stores';
import { warn } from '../terminal';
import { serverFactory, type ServerOptions } from './server';
import { localSource, remoteSource, storeFileSource } from './sources';

export interface McpOptions extends ListenOptions, ServerOptions, StoreOptions {
  store?: string;
  /** In megabytes. */
  maxMemory: number;
  stdio?: boolean;
}

const MAX_REQUEST_BYTES = 1024 * 1024;

const logError = (error: Error): void => warn(reasonOf(error).slice(0, 300));

async function openSources(
  paths: string[],
  remote: Store | undefined,
  { store, maxMemory }: McpOptions,
): Promise<TraceSource[]> {
  if (paths.length === 0 && !remote && store === undefined) {
    const samples = await sampleStore();
    return [localSource('made-up sample traces, since it was given no files and no store', () => samples)];
  }
  // A store may still be growing, also where it is named like any other file.
  const stores = new Set(store === undefined ? [] : [store]);
  for (const path of paths) if (await isStoreFile(path)) stores.add(path);
  const logs = new LogFiles(remote !== undefined || stores.size > 0);
  const files = new MemorySource({ logs: logs.set });
  const ofFiles = await loadFiles(
    paths.filter((path) => !stores.has(path)),
    files,
    logs,
  );
  const others = [
    ...(await Promise.all([...stores].map((path) => storeFileSource(path, maxMemory)))),
    ...(remote ? [await remoteSource(remote)] : []),
  ];
  return [...(ofFiles ? [localSource(ofFiles, () => files)] : []), ...others.map((one) => withLogs(one, logs.set))];
}

async function overStdio(createServer: () => McpServer): Promise<void> {
  const connection = serveStdio(createServer, { onerror: logError });
  await Promise.race([stopRequested(), new Promise((resolve) => process.stdin.once('end', resolve))]);
  await connection.close();
}

async function overHttp(createServer: () => McpServer, description: string, options: ListenOptions): Promise<void> {
  const handler = createMcpHandler(createServer, { onerror: logError, maxRequestBodySize: MAX_REQUEST_BYTES });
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
  const remote = storeOf(options);
  if (remote?.url.username || remote?.url.password) {
    throw new CommandError(
      `--${remote.type} takes no password here; put an Authorization header in ${HEADERS_VARIABLE}`,
    );
  }
  const source = joinSources(await openSources(paths, remote, options));
  const createServer = serverFactory(source, options, warn);
  if (!options.stdio) return overHttp(createServer, source.description, options);
  warn(`serving MCP on standard input and output, reading ${source.description}`);
  return overStdio(createServer);
}
