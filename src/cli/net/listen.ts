import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo, Server } from 'node:net';
import { CommandError, isSystemError, reasonOf } from '../errors';
import { print, warn } from '../terminal';
import { guard, isLoopback, type GuardOptions } from './guard';

/** An app that can reach Node's own request and response. */
export type NodeApp = Hono<{ Bindings: HttpBindings }>;
export type NodeContext = Context<{ Bindings: HttpBindings }>;

export interface ListenOptions extends GuardOptions {
  /** The user's choice, which is an error if taken. */
  port?: number;
  /** Without `port`, the first free port from this one up is used. */
  defaultPort?: number;
  /** The option that sets the port, for a command that has several. */
  portOption?: string;
}

export interface Listener {
  /** With no trailing slash. */
  url: string;
  close(): Promise<void>;
}

const PORTS_TO_TRY = 100;

/** Node's 5 s is just how often SDKs export, so it would close their connection as they use it. */
const KEEP_ALIVE_MS = 120_000;

/** Gives the URL that the server is at. */
export async function bind(server: Server, options: ListenOptions): Promise<string> {
  const { host, port, defaultPort = 0, portOption = '--port' } = options;
  const last = port ?? Math.min(defaultPort + PORTS_TO_TRY - 1, 65535);
  for (let candidate = port ?? defaultPort; ; candidate++) {
    try {
      await once(server.listen(candidate, host), 'listening');
      return urlOf(server.address() as AddressInfo);
    } catch (error) {
      const isTaken = isSystemError(error) && error.code === 'EADDRINUSE';
      if (!isTaken) throw new CommandError(`cannot listen on ${host}, port ${candidate}: ${reasonOf(error)}`);
      if (candidate === last)
        throw new CommandError(`port ${candidate} is in use; choose another with ${portOption}, or 0 for any`);
    }
  }
}

function urlOf({ address, port }: AddressInfo): string {
  const host = address === '0.0.0.0' || address === '::' ? 'localhost' : address;
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** Serves `app` behind the guard, which no listener should be without. */
export async function listen(app: NodeApp, options: ListenOptions): Promise<Listener> {
  const guarded = new Hono<{ Bindings: HttpBindings }>().use(guard(options)).route('/', app);
  const server = createServer(getRequestListener(guarded.fetch, { overrideGlobalObjects: false }));
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  return {
    url: await bind(server, options),
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** Resolves when the user or a supervisor asks the command to stop. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => resolve());
  });
}

/** Prints the lines that `announce` makes of the URL, once a signal to stop would be heard. */
export async function serveUntilStopped(
  app: NodeApp,
  options: ListenOptions,
  announce: (url: string) => string[],
): Promise<void> {
  const listener = await listen(app, options);
  const stopped = stopRequested();
  await print(announce(listener.url));
  if (!isLoopback(options.host)) warn('there is no sign-in, so anyone who can reach this address can read the traces');
  await stopped;
  await listener.close();
}
