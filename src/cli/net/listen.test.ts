import { Hono } from 'hono';
import { expect, it, onTestFinished } from 'vitest';
import { rawRequest, startServer } from '../testing/servers';
import { listen } from './listen';

const app = new Hono().get('/', (context) => context.text('here'));

async function takenPort() {
  const server = await startServer();
  onTestFinished(server.close);
  return server.port;
}

it('moves on from a default port that is taken, and guards what it serves', async () => {
  const defaultPort = await takenPort();
  const { url, close } = await listen(app, { host: '127.0.0.1', defaultPort });
  onTestFinished(close);
  expect(Number(new URL(url).port)).toBeGreaterThan(defaultPort);
  expect((await rawRequest(url, '/')).text).toBe('here');
  expect((await rawRequest(url, '/', { headers: { host: 'other.example' } })).status).toBe(403);
});

it('refuses a chosen port that is taken', async () => {
  const port = await takenPort();
  await expect(listen(app, { host: '127.0.0.1', port, defaultPort: 0 })).rejects.toThrow(`port ${port} is in use`);
});
