import { chromium, type Browser, type Page } from '@playwright/test';
import { once } from 'node:events';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, normalize } from 'node:path';
import { pipeline } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { findChromium } from '../../scripts/chromium.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** A new browser, with nothing cached, on a viewer and a trace. */
export interface Stage {
  url: string;
  traceFile: string;
  browser: Browser;
  page: Page;
  /** The gzipped size of the scripts fetched so far, the worker's included. */
  scriptKb: () => number;
}

/** Serves `traceFile` for every trace ID beside a built viewer, or beside a blank page if there is no `bundle`. */
export async function onStage(
  bundle: string | null,
  traceFile: string,
  act: (stage: Stage) => Promise<void>,
  workerPolicy?: string,
): Promise<void> {
  const scripts = new Set<string>();
  const server = createServer((request, response) => {
    const path = normalize(decodeURIComponent(new URL(request.url!, 'http://localhost').pathname));
    // A worker has the policy of its own script. On the page it would also forbid the probes.
    if (workerPolicy && path.endsWith('.js')) response.setHeader('content-security-policy', workerPolicy);
    const send = (file: string): void => {
      if (file.endsWith('.js')) scripts.add(file);
      response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' });
      pipeline(createReadStream(file, { highWaterMark: 1 << 20 }), response, () => undefined);
    };
    if (path.startsWith('/api/traces/')) send(traceFile);
    else if (path.startsWith('/api/'))
      response.writeHead(404, { 'content-type': 'text/plain' }).end('404 page not found\n');
    else if (bundle) send(join(bundle, isFile(join(bundle, path)) ? path : 'index.html'));
    else response.writeHead(200, { 'content-type': 'text/html' }).end('<title>blank</title>');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await chromium.launch({
    executablePath: findChromium({ wholeBrowser: true }),
    args: ['--disable-gpu', '--disable-quic'],
  });
  try {
    await act({
      url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
      traceFile,
      browser,
      page: await browser.newPage({ viewport: { width: 1440, height: 900 } }),
      scriptKb: () => [...scripts].reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0) / 1000,
    });
  } finally {
    await browser.close();
    server.close().closeAllConnections();
  }
}

/** Resident memory of the page's process, its workers included: `VmHWM` at its peak, `VmRSS` now. Linux only. */
export async function memoryMb({ browser }: Stage, field: 'VmHWM' | 'VmRSS'): Promise<number> {
  if (process.platform !== 'linux') return NaN;
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const kilobytes = ({ id }: { id: number }): number =>
    Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1]);
  return Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(kilobytes)) / 1024;
}
