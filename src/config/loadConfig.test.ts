import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { DEFAULT_CONFIG } from './config';
import { loadConfig } from './loadConfig';

const url = 'http://127.0.0.1/prefix/jaeger-ui.json';
const server = setupServer();

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());

function load(reply, injected = () => null) {
  server.resetHandlers(http.get(url, reply));
  return loadConfig({ url, injected });
}

describe('loadConfig', () => {
  it('fetches the file, byte order mark and all', async () => {
    expect(await load(() => HttpResponse.text('\uFEFF{"archiveEnabled": false, "menu": 1}'))).toMatchObject({
      config: { archiveEnabled: false },
      problems: [{ key: 'menu' }],
    });
  });

  it('prefers an injected config, without a request', async () => {
    const reply = vi.fn(() => HttpResponse.json({}));
    const { config } = await load(reply, () => ({ traceIdDisplayLength: 12 }));
    expect(config.traceIdDisplayLength).toBe(12);
    expect(reply).not.toHaveBeenCalled();
  });

  it('reports an injected config that throws', async () => {
    const broken = () => {
      throw new Error('no luck');
    };
    expect(await load(() => HttpResponse.json({}), broken)).toEqual({
      config: DEFAULT_CONFIG,
      problems: [{ key: 'UIConfig()', message: 'failed: no luck' }],
    });
  });

  it.each([
    ['404', () => HttpResponse.text('gone', { status: 404 })],
    ['an index page', () => HttpResponse.html('\n<!doctype html><title>Spoor</title>')],
  ])('takes %s for no config', async (_, reply) => {
    expect(await load(reply)).toEqual({ config: DEFAULT_CONFIG, problems: [] });
  });

  it.each([
    ['bad JSON', () => HttpResponse.text('{"menu": ['), 'is not valid JSON'],
    ['500', () => HttpResponse.html('<h1>Oops</h1>', { status: 500 }), 'the server answered 500'],
    ['a network failure', () => HttpResponse.error(), 'could not be loaded'],
  ])('reports %s and uses defaults', async (_, reply, message) => {
    expect(await load(reply)).toEqual({
      config: DEFAULT_CONFIG,
      problems: [{ key: 'jaeger-ui.json', message: expect.stringContaining(message) }],
    });
  });
});
