import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openSource } from '../openSource';

const server = setupServer();
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());

const QUERY = {
  service: 'a&b',
  spanKind: 'server',
  endTs: 9,
  lookback: 8,
  step: 7,
  ratePer: 6,
  groupByOperation: true,
};

let asked;

async function read(reply, query = {}) {
  server.resetHandlers(
    http.get(/\/api\/metrics\/latencies/, ({ request }) => {
      asked = new URL(request.url).search;
      return HttpResponse.json(reply);
    }),
  );
  return (await openSource({ kind: 'jaeger', url: 'http://127.0.0.1/' })).metric('latencies', { ...QUERY, ...query });
}

const at = (second, gaugeValue) => ({ timestamp: `1970-01-01T00:00:0${second}Z`, gaugeValue });

test('reads points in time order, with null for all that is no number', async () => {
  const metricPoints = [
    at(2, { doubleValue: 'NaN' }),
    at(1, { doubleValue: 2.5 }),
    at(3, { doubleValue: 'Infinity' }),
    at(4, {}),
    at(5, { intValue: '7' }),
    at(6, undefined),
    at(7, { doubleValue: null }),
    { timestamp: 'never', gaugeValue: { doubleValue: 1 } },
  ];
  const labels = [
    { name: 'service_name', value: 'a&b' },
    { name: 'operation', value: 'GET /' },
  ];
  const metric = await read({ metrics: [{ labels, metricPoints }] }, { quantile: 0.95 });
  expect(metric.get('GET /')).toEqual(
    [2.5, null, null, 0, 7, null, null].map((value, n) => ({ time: (n + 1) * 1000, value })),
  );
  expect(asked).toBe(
    '?service=a%26b&spanKind=server&endTs=9&lookback=8&step=7&ratePer=6&groupByOperation=true&quantile=0.95',
  );
});

test.each([{}, { metrics: null }, { metrics: [] }])('%j has no series', async (reply) => {
  expect((await read(reply)).size).toBe(0);
});

test('an error under status 200 does not pass for no data', async () => {
  await expect(read({ data: null, errors: [{ msg: 'store is down' }] })).rejects.toThrow('store is down');
  await expect(read([])).rejects.toMatchObject({ reason: 'malformed' });
});
