import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** For servers that are built or fetched once. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'spoor');

const START_MS = 90_000;
const STOP_MS = 10_000;

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

interface Launch {
  program: string;
  args: string[];
  env?: Record<string, string>;
  /** Matches the server's output once it listens on all of its ports. */
  ready: RegExp;
}

export interface Server {
  ports: number[];
  stop: () => Promise<void>;
}

async function launch(name: string, { program, args, env, ready }: Launch): Promise<Server['stop']> {
  const child = spawn(program, args, { cwd: ROOT, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let ended = false;
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  child.on('error', (error) => (output += error.message));
  const closed = new Promise((resolve) => child.on('close', resolve)).then(() => (ended = true));
  const stopWithUs = (): boolean => child.kill();
  process.on('exit', stopWithUs);

  const stop = async (): Promise<void> => {
    child.kill();
    const timer = setTimeout(() => child.kill('SIGKILL'), STOP_MS);
    await closed;
    clearTimeout(timer);
    process.off('exit', stopWithUs);
  };
  for (const deadline = Date.now() + START_MS; !ready.test(output); await sleep(25)) {
    if (!ended && Date.now() < deadline) continue;
    await stop();
    throw new Error(`${name} did not start. ${program} said:\n${output}`);
  }
  return stop;
}

/** Runs a server on free loopback ports, with a scratch folder that goes when it is stopped. */
export async function startProgram(
  name: string,
  portCount: number,
  prepare: (ports: number[], folder: string) => Launch,
): Promise<Server> {
  for (let attempt = 1; ; attempt++) {
    const ports = await freePorts(portCount);
    const folder = mkdtempSync(join(tmpdir(), 'spoor-server-'));
    // The workers of an nginx that root started run as another user.
    chmodSync(folder, 0o755);
    const removeFolder = (): void => rmSync(folder, { recursive: true, force: true });
    try {
      const stop = await launch(name, prepare(ports, folder));
      return { ports, stop: () => stop().finally(removeFolder) };
    } catch (error) {
      removeFolder();
      // Another program may take a port between our look and the server's start.
      if (attempt === 3 || !/address already in use/i.test(String(error))) throw error;
    }
  }
}
