import { Hono } from 'hono';
import { describe, expect, it } from 'vitest';
import { guard } from './guard';

function ask(headers, options = {}, method = 'GET') {
  const app = new Hono().use(guard({ host: '127.0.0.1', ...options })).all('*', (context) => context.text('traces'));
  return app.request('/', { method, headers });
}

describe('Host', () => {
  it.each(['localhost', 'LOCALHOST:16690', 'spoor.localhost:1', '127.0.0.1:16690', '[::1]:16690'])(
    'accepts %s',
    async (host) => expect(await (await ask({ host })).text()).toBe('traces'),
  );

  it.each(['other.example', 'localhost.other.example', '127.0.0.1.other.example', 'notlocalhost', 'a@localhost', ''])(
    'refuses "%s", and names the option',
    async (host) => {
      const response = await ask({ host });
      expect([response.status, await response.text()]).toEqual([403, expect.stringContaining('--allow-host')]);
    },
  );

  it('accepts a name that is allowed or listened on', async () => {
    expect((await ask({ host: 'dev.example:80' }, { allowHost: ['dev.example'] })).status).toBe(200);
    expect((await ask({ host: 'dev.example:80' }, { host: 'dev.example' })).status).toBe(200);
  });

  it('accepts other addresses, but no other names, when listening beyond loopback', async () => {
    expect((await ask({ host: '192.0.2.7:16690' })).status).toBe(403);
    expect((await ask({ host: '192.0.2.7:16690' }, { host: '0.0.0.0' })).status).toBe(200);
    expect((await ask({ host: 'other.example' }, { host: '0.0.0.0' })).status).toBe(403);
  });
});

describe('Origin', () => {
  const host = 'localhost:16690';

  it('accepts its own', async () => {
    expect((await ask({ host, origin: `http://${host}` }, {}, 'POST')).status).toBe(200);
  });

  it.each(['https://other.example', 'http://localhost:3000', 'null'])('refuses %s', async (origin) => {
    const response = await ask({ host, origin }, { allowOrigin: ['https://app.example'] });
    expect([response.status, await response.text()]).toEqual([403, expect.stringContaining('--allow-origin')]);
  });

  it.each([
    ['GET', 200],
    ['OPTIONS', 204],
  ])('shares %s replies with one that is allowed', async (method, status) => {
    const origin = 'https://app.example';
    const response = await ask({ host, origin }, { allowOrigin: [origin] }, method);
    expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([status, origin]);
  });
});
