import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';

/** A plain server on a free loopback port. */
export async function startServer(handler?) {
  const server = createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const close = async () => {
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  return { port, url: `http://127.0.0.1:${port}`, close };
}

/** Unlike `fetch`, this sends the path and every header as given, and leaves the reply's bytes as they came. */
export async function rawRequest(url, path, { body = undefined, ...options } = {}) {
  const [response] = await once(request(url, { path, agent: false, ...options }).end(body), 'response');
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
}

/** A temporary folder holding `files`, each given as text, as bytes, or as a value to write as JSON. */
export function makeFolder(files = {}) {
  const path = mkdtempSync(join(tmpdir(), 'spoor-'));
  const write = (name, content) => {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    const isRaw = typeof content === 'string' || ArrayBuffer.isView(content);
    writeFileSync(join(path, name), isRaw ? content : JSON.stringify(content));
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { path, write, remove: () => rmSync(path, { recursive: true }) };
}
