import { Hono } from 'hono';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { jaegerHandlers } from '../../../e2e/mocks/handlers';
import { answerFrom } from '../../../e2e/mocks/nodeBridge';
import { openSource } from '../../sources/openSource';
import { drawJaegerTrace } from '../../trace/testing/drawTrace';
import { createApi } from '../api/createApi';
import { listen } from '../net/listen';
import { rawRequest, startServer } from '../testing/servers';
import { storeOf } from '../testing/storeOf';
import { storeApi } from './storeApi';

const jaegerApi = (url, files) => storeApi({ type: 'jaeger', url }, files);

async function start(app, options = {}) {
  const { url, close } = await listen(await app, { host: '127.0.0.1', defaultPort: 0, ...options });
  onTestFinished(close);
  return url;
}

async function proxyTo(handler, { files = [], basePath = '', ...options } = {}) {
  const jaeger = await startServer(handler);
  onTestFinished(jaeger.close);
  return start(jaegerApi(new URL(jaeger.url + basePath), await storeOf(files)), options);
}

describe('the proxy', () => {
  it('keeps the base path, the query, the method, the body and the credentials, but not the cookies', async () => {
    const echo = async (request, response) => {
      const { method, url, headers } = request;
      response.writeHead(418).end(JSON.stringify({ method, url, headers, body: await text(request) }));
    };
    const url = await proxyTo(echo, { basePath: '/jaeger/' });
    const path = '/api/services/a%2Fb/operations?tags=%7B%22a%22%3A%22b%20%2B%22%7D';
    const passed = { authorization: 'Bearer made-up', 'x-tenant': 'shop' };
    const reply = await rawRequest(url, path, { method: 'POST', body: 'sent', headers: { ...passed, cookie: 'a=b' } });
    expect(reply.status).toBe(418);
    expect(JSON.parse(reply.text)).toMatchObject({
      method: 'POST',
      url: `/jaeger${path}`,
      body: 'sent',
      headers: passed,
    });
    expect(JSON.parse(reply.text).headers).not.toHaveProperty('cookie');
  });

  it('passes a compressed reply on as it is, and shares it with an allowed origin', async () => {
    const [bytes, origin] = [gzipSync('{"data":[]}'), 'https://app.example'];
    const headers = { 'content-encoding': 'gzip', 'content-length': String(bytes.length) };
    const url = await proxyTo((_, response) => response.writeHead(200, headers).end(bytes), { allowOrigin: [origin] });
    const reply = await rawRequest(url, '/api/services', { headers: { origin } });
    expect(reply).toMatchObject({ bytes, headers: { ...headers, 'access-control-allow-origin': origin } });
  });

  /** A reply of which the client has read the start, while Jaeger holds back the rest. */
  async function halfway() {
    let fromJaeger;
    const url = await proxyTo((_, response) => (fromJaeger = response).write('{"data":['));
    const reader = (await fetch(`${url}/api/traces/a1`)).body.getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toBe('{"data":[');
    return { fromJaeger, reader };
  }

  it('streams, and breaks off when Jaeger does', async () => {
    const { fromJaeger, reader } = await halfway();
    fromJaeger.destroy();
    await expect(reader.read()).rejects.toThrow();
  });

  it('lets go of Jaeger when the client leaves', async () => {
    const { fromJaeger, reader } = await halfway();
    await Promise.all([once(fromJaeger, 'close'), reader.cancel()]);
    expect(fromJaeger.writableFinished).toBe(false);
  });

  it('answers 502 in the envelope of each generation, without the password', async () => {
    const jaeger = await startServer();
    const url = await start(jaegerApi(new URL(jaeger.url.replace('//', '//user:made-up@')), await storeOf([])));
    await jaeger.close();
    const message = `Jaeger at ${jaeger.url} cannot be reached: connection refused`;
    const reply = await fetch(`${url}/api/services`);
    expect([reply.status, (await reply.json()).errors]).toEqual([502, [{ code: 502, msg: message }]]);
    expect(await (await fetch(`${url}/api/v3/services`)).json()).toEqual({ error: { httpCode: 502, message } });
  });

  it('notices when it is its own Jaeger', async () => {
    const jaeger = new URL('http://127.0.0.1');
    const url = await start(jaegerApi(jaeger, await storeOf([])));
    jaeger.href = url;
    expect((await rawRequest(url, '/api/services')).text).toContain('that address is Spoor itself');
  });
});

describe('files beside a Jaeger', () => {
  const files = [
    drawJaegerTrace('web: in the file 0-10', { traceId: 'a1' }),
    drawJaegerTrace('laptop: try 0-10', { traceId: 'b2' }),
  ];

  async function startBoth() {
    const served = await storeOf([
      drawJaegerTrace('web: on the server 0-10', { traceId: '00000000000000a1' }),
      drawJaegerTrace('web: GET 0-10\n  cart: load 1-2', { traceId: 'c3' }),
    ]);
    const url = await start(jaegerApi(new URL(await start(createApi(served))), await storeOf(files)));
    return async (path) => (await fetch(url + path)).json();
  }

  const names = ({ data }) => data.map((trace) => trace.spans[0].operationName);

  it('are answered first by ID', async () => {
    const get = await startBoth();
    expect(names(await get('/api/traces/A1'))).toEqual(['in the file']);
    expect(names(await get('/api/traces/c3'))).toEqual(['GET']);
    const several = await get('/api/traces?traceID=b2&traceID=c3&traceID=d4');
    expect([names(several), several.errors.map(({ traceID }) => traceID)]).toEqual([['try', 'GET'], ['d4']]);
  });

  it('join the lists and the search, each entry once', async () => {
    const get = await startBoth();
    expect((await get('/api/services')).data).toEqual(['laptop', 'web', 'cart']);
    expect((await get('/api/v3/services')).services).toEqual(['laptop', 'web', 'cart']);
    expect((await get('/api/operations?service=web')).data).toHaveLength(3);
    expect(names(await get('/api/traces?service=web'))).toEqual(['in the file', 'GET']);
    expect(names(await get('/api/traces?service=cart'))).toEqual(['GET']);
    const period = 'query.startTimeMin=2020-01-01T00:00:00Z&query.startTimeMax=2030-01-01T00:00:00Z';
    const { summaries } = await get(`/api/v3/trace-summaries?query.serviceName=web&${period}`);
    expect(summaries.map((summary) => summary.rootOperationName)).toEqual(['in the file', 'GET']);
  });

  it.each([
    [404, 'text/plain', '404 page not found'],
    [200, 'text/html', '<!doctype html>'],
  ])('do not hide that Jaeger lacks a route, which it says with %i %s', async (status, type, body) => {
    const url = await proxyTo((_, response) => response.writeHead(status, { 'content-type': type }).end(body), {
      files,
    });
    expect(await rawRequest(url, '/api/services')).toMatchObject({ status, text: body });
  });
});

async function serveStore(type, handler, { files = [], headers } = {}) {
  const store = await startServer(handler);
  onTestFinished(store.close);
  return start(storeApi({ type, url: new URL(store.url), headers }, await storeOf(files)));
}

describe('another store', () => {
  const traces = [drawJaegerTrace('web: GET 0-5000\n  cart: load 1000-2000', { traceId: 'c3' })];
  const files = [drawJaegerTrace('laptop: try 0-10\n  db: get 1-2', { traceId: 'b2' })];

  async function overTempo(options) {
    const handlers = await jaegerHandlers({ traces, store: 'tempo' });
    const url = await serveStore('tempo', (incoming, outgoing) => answerFrom(handlers, incoming, outgoing), options);
    return { url, page: await openSource({ kind: 'tempo', url: `${url}/`, isServed: true }) };
  }

  const roots = ({ items }) => items.map(({ summary }) => summary.rootOperation);

  it("is served through Jaeger's API, with whole traces where that has them", async () => {
    const { url, page } = await overTempo();
    const { data } = await (await fetch(`${url}/api/traces?service=cart`)).json();
    expect(data.map(({ spans }) => spans.length)).toEqual([2]);
    await expect(page.dependencies({})).rejects.toMatchObject({ reason: 'lacking' });
    expect((await fetch(`${url}/api/search`)).status).toBe(404);
  });

  it('is joined with files, and says which side could not answer', async () => {
    const { page } = await overTempo({ files });
    expect(roots(await page.search({ limit: 9 }))).toEqual(['try', 'GET']);
    const typed = await page.search({ traceQl: '{ name = "load" }', limit: 9 });
    expect([roots(typed), typed.notices]).toEqual([['GET'], [expect.stringContaining('The files take no TraceQL')]]);
    expect(await page.dependencies({})).toEqual({
      items: [{ parent: 'laptop', child: 'db', callCount: 1 }],
      notices: [expect.stringContaining('no counts')],
    });
  });

  it('has its failure shown in the words of the command', async () => {
    const url = await serveStore('zipkin', (incoming) => incoming.socket.destroy());
    const page = await openSource({ kind: 'zipkin', url: `${url}/`, isServed: true });
    await expect(page.services()).rejects.toThrow(/^Zipkin at \S+ cannot be reached\. Check .* --zipkin .*9411\)\.$/);
  });
});

describe.each(['jaeger', 'zipkin', 'tempo'])('the headers for %s', (type) => {
  const headers = { authorization: 'Bearer made-up', 'x-scope-orgid': 'blue' };

  it("win over the client's, and do not come back in a refusal", async () => {
    let seen;
    const refuse = (incoming, outgoing) => {
      seen = incoming.headers;
      const body = gzipSync(`bad token ${seen.authorization}`);
      outgoing.writeHead(400, { 'content-encoding': 'gzip', authorization: seen.authorization }).end(body);
    };
    const url = await serveStore(type, refuse, { headers });
    const reply = await rawRequest(url, '/api/services', { headers: { 'x-scope-orgid': 'red' } });
    expect(seen).toMatchObject(headers);
    expect(reply.text).toContain('bad token [hidden]');
    expect(JSON.stringify([reply.headers, reply.text])).not.toContain('made-up');
  });

  it('do not go round in a loop when the address is Spoor itself', async () => {
    const store = { type, url: new URL('http://127.0.0.1'), headers };
    const app = new Hono().all('*', async ({ req, env }) =>
      (await storeApi(store, await storeOf([]))).fetch(req.raw, env),
    );
    store.url = new URL(await start(app));
    expect((await rawRequest(store.url, '/api/traces/a1')).text).toContain('that address is Spoor itself');
  });

  it('do not follow a redirect', async () => {
    const paths = [];
    const redirect = ({ url }, outgoing) =>
      void (paths.push(url), outgoing.writeHead(302, { location: '/away' }).end());
    await rawRequest(await serveStore(type, redirect, { headers }), '/api/services');
    expect(paths).toEqual([expect.stringContaining('/api/')]);
  });
});
