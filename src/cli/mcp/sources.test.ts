import { describe, expect, onTestFinished, test } from 'vitest';
import { GENERATIONS, generationHandlers } from '../../../e2e/mocks/generations';
import { answerFrom } from '../../../e2e/mocks/nodeBridge';
import { drawJaegerTrace } from '../../trace/testing/drawTrace';
import { createApi } from '../api/createApi';
import { startServer } from '../testing/servers';
import { storeOf } from '../testing/storeOf';
import { remoteSource } from './sources';
import { connect, filesSource } from './testing/connect';

const minutesAgo = (minutes, traceId) => ({
  traceId: traceId.padStart(32, 'a'),
  startUs: (Date.now() - minutes * 60_000) * 1000,
});

const traces = [
  drawJaegerTrace('web: GET /cart 0-900 span.kind=server user=ann\n db: SELECT 100-800 error=true', minutesAgo(5, '1')),
  drawJaegerTrace('web: GET /cart 0-50 span.kind=server user=bob', minutesAgo(4, '2')),
  drawJaegerTrace('web: GET /old 0-50', minutesAgo(120, '3')),
];

async function sourceOf(handler) {
  const server = await startServer(handler);
  onTestFinished(server.close);
  return remoteSource({ type: 'jaeger', url: new URL(`${server.url}/jaeger/`) });
}

async function mockJaeger(generation, rewrite = (url) => url) {
  const api = createApi(await storeOf(traces, { isFixedSet: false }));
  const handlers = generationHandlers(generation, (request) => api.request(rewrite(request.url)));
  return sourceOf((incoming, outgoing) => answerFrom(handlers, incoming, outgoing));
}

const lastDigits = ({ traces }) => traces.map(({ trace_id }) => trace_id.at(-1)).join('');

test.each(GENERATIONS)('works on %s', async (generation) => {
  const { call, refusal } = await connect([await mockJaeger(generation)]);
  const search = async (input) => lastDigits(await call('search_traces', { service_name: 'web', ...input }));
  expect((await call('get_services')).services).toEqual(['db', 'web']);
  expect((await call('get_span_names', { service_name: 'web', span_kind: 'SERVER' })).span_names).toEqual([
    { name: 'GET /cart', span_kind: 'SERVER' },
  ]);
  expect(await search({})).toBe('21');
  expect(await search({ service_name: undefined, search_depth: 5 })).toBe('21');
  expect(await search({ service_name: undefined, span_name: 'SELECT' })).toBe('1');
  expect(await search({ start_time_min: '-1d' })).toBe('213');
  expect(await search({ start_time_max: '-90m' })).toBe('3');
  expect(await search({ attributes: { user: 'bob' } })).toBe('2');
  expect(await search({ duration_min: '0.5ms' })).toBe('1');
  expect(await search({ with_errors: true })).toBe('1');
  expect(await search({ span_name: 'nothing' })).toBe('');
  expect((await call('get_trace_errors', { trace_id: traces[0].traceID })).spans).toMatchObject([{ service: 'db' }]);
  expect((await call('get_service_dependencies')).dependencies).toEqual([
    { caller: 'web', callee: 'db', call_count: 1 },
  ]);
  expect(await refusal('get_critical_path', { trace_id: 'feed' })).toMatch(/not found in the Jaeger at.*search_traces/);
  expect(await refusal('get_critical_path', { trace_id: 'no/such' })).toContain('hex digits');
});

test('finds failures in a store that reads error=true backwards', async () => {
  const { call } = await connect([await mockJaeger('v1.75', (url) => url.replace('%22true%22', '%22false%22'))]);
  expect(lastDigits(await call('search_traces', { service_name: 'db', attributes: { error: true } }))).toBe('1');
  expect(lastDigits(await call('search_traces', { service_name: 'web', with_errors: true }))).toBe('1');
});

describe('a Jaeger that does not answer', () => {
  const hangsUp = (incoming) => incoming.socket.destroy();

  test.each([
    ['hangs up', hangsUp, /cannot be reached\. Ask the user.*--jaeger/],
    ['is a web page', (_, outgoing) => outgoing.end('<html>'), /no Jaeger API at http.*\/jaeger\./],
    ['wants a sign-in', (_, outgoing) => outgoing.writeHead(401).end(), /denied access \(HTTP 401\)/],
    ['fails', (_, outgoing) => outgoing.writeHead(500).end('disk on fire'), /disk on fire/],
    ['stays silent', () => undefined, /no answer within 0\.2s.*--timeout/],
  ])('%s', async (what, handler, advice) => {
    const { refusal } = await connect([await sourceOf(handler)], what === 'stays silent' ? { timeout: 0.2 } : {});
    expect(await refusal('get_services')).toMatch(advice);
    expect(await refusal('get_span_names', { service_name: 'web' })).toMatch(advice);
    expect(await refusal('get_trace_topology', { trace_id: 'abc' })).toMatch(advice);
  });

  test('leaves the files readable, with a note', async () => {
    const { call } = await connect([await filesSource([traces[1]]), await sourceOf(hangsUp)]);
    expect(await call('get_services')).toMatchObject({
      services: ['web'],
      notes: [expect.stringContaining('reached')],
    });
    expect((await call('get_trace_topology', { trace_id: traces[1].traceID })).span_count).toBe(1);
  });
});

test('a trace that is in a file and in Jaeger is listed once', async () => {
  const { call } = await connect([await filesSource([traces[1]]), await mockJaeger('newest')]);
  expect(lastDigits(await call('search_traces', { service_name: 'web' }))).toBe('21');
});
