import { describe, expect, it, vi } from 'vitest';
import { readTraces } from '../../formats/readTraces';
import { withExactTimes } from '../../sources/jaeger/search';
import { MemorySource } from '../../sources/memory';
import { drawJaegerTrace, EPOCH_US, openTraces } from '../../trace/testing/drawTrace';
import { partsOf, storeOf } from '../testing/storeOf';
import { createApi } from './createApi';
import { streamJson } from './replies';

const OLD = '00000000000000a1';
const MIDDLE = 'b2'.repeat(16);
const NEW = 'order-7';

const old = drawJaegerTrace(
  `
  web: GET /cart 0-9000 span.kind=server status=200
    cart/v2: load 1000-3000 span.kind=server url=a:b=c
    cart/v2: load 4000-5000`,
  { traceId: OLD },
);
old.processes['p-web'].tags.push({ key: 'zone', type: 'string', value: 'zürich 1' });
old.spans[1].logs.push({ timestamp: EPOCH_US + 1500, fields: [{ key: 'event', type: 'string', value: 'retry' }] });

const middle = drawJaegerTrace(
  `
  web: POST /pay 0-2000000 span.kind=server status=502
    pay: charge 100-1500000 otel.status_code=ERROR`,
  { traceId: MIDDLE, startUs: EPOCH_US + 10e6 },
);
const newest = drawJaegerTrace('web: GET /cart 0-500 span.kind=client', { traceId: NEW, startUs: EPOCH_US + 20e6 });

const all = [middle, old, newest];
const files = createApi(await storeOf(all));
const timed = createApi(await storeOf(all, { isFixedSet: false }));

const url = (path, parameters = {}) => `${path}?${new URLSearchParams(parameters)}`;
const get = async (path, parameters, api = files) => (await api.request(url(path, parameters))).json();
const search = async (parameters, api) => (await get('/api/traces', parameters, api)).data.map((one) => one.traceID);

describe('classic lists', () => {
  it('gives services and operations in the envelope', async () => {
    const data = ['cart/v2', 'pay', 'web'];
    expect(await get('/api/services')).toEqual({ data, total: 3, limit: 0, offset: 0, errors: null });
    expect((await get('/api/services/cart%2Fv2/operations')).data).toEqual(['load']);
    expect((await get('/api/services/nobody/operations')).data).toEqual([]);
  });

  it('repeats an operation for each kind, and filters by kind', async () => {
    const server = { name: 'load', spanKind: 'server' };
    expect((await get('/api/operations', { service: 'cart/v2' })).data).toEqual([{ ...server, spanKind: '' }, server]);
    expect((await get('/api/operations', { service: 'cart/v2', spanKind: 'server' })).data).toEqual([server]);
  });

  it('counts calls between services', async () => {
    const [toCart, toPay] = [
      { parent: 'web', child: 'cart/v2', callCount: 2 },
      { parent: 'web', child: 'pay', callCount: 1 },
    ];
    expect((await get('/api/dependencies')).data).toEqual([toCart, toPay]);
    expect((await get('/api/dependencies', { service: 'pay' })).data).toEqual([toPay]);
    const period = { endTs: EPOCH_US / 1000 + 15_000, lookback: 10_000 };
    expect((await get('/api/dependencies', period, timed)).data).toEqual([toPay]);
  });

  it('sees parts that are added later', async () => {
    const store = await storeOf(all);
    const api = createApi(store);
    store.add(await partsOf({ ...old, spans: [{ ...old.spans[1], spanID: 'ff', operationName: 'late' }] }));
    expect((await get('/api/services/cart%2Fv2/operations', {}, api)).data).toEqual(['late', 'load']);
    expect((await get(`/api/traces/${OLD}`, {}, api)).data[0].spans).toHaveLength(4);
  });
});

describe('classic search', () => {
  it.each([
    [{ service: 'web' }, [NEW, MIDDLE, OLD]],
    [{ service: 'web', operation: '', tags: '', minDuration: '', limit: '' }, [NEW, MIDDLE, OLD]],
    [{ service: 'web', limit: '2' }, [NEW, MIDDLE]],
    [{ service: 'nobody' }, []],
    [{ service: 'web', operation: 'GET /cart' }, [NEW, OLD]],
    [{ service: 'web', operation: 'load' }, []],
    [{ service: 'web', minDuration: '9ms' }, [MIDDLE, OLD]],
    [{ service: 'web', minDuration: '501us', maxDuration: '1s999.5ms' }, [OLD]],
    [{ service: 'web', tags: '{"status":"502"}' }, [MIDDLE]],
    [{ service: 'web', tags: '{"status":"50"}' }, []],
    [{ service: 'web', tags: '{"zone":"zürich 1","status":"200"}' }, [OLD]],
    [{ service: 'cart/v2', tags: '{"event":"retry"}' }, [OLD]],
    [{ service: 'cart/v2', tags: '{"event":"retry"}', maxDuration: '1ms' }, []],
    [{ service: 'cart/v2', tag: 'url:a:b=c' }, [OLD]],
    [{ service: 'web', tag: 'status:200', tags: '{"status":"502"}' }, [MIDDLE]],
    [{ service: 'pay', tags: '{"error":"true"}' }, [MIDDLE]],
    [{ service: 'web', tags: '{"error":"true"}' }, []],
  ])('%j finds %j', async (parameters, ids) => {
    expect(await search(parameters)).toEqual(ids);
  });

  it('keeps to the time range, unless the store ignores it', async () => {
    const parameters = { service: 'web', start: EPOCH_US + 10e6, end: EPOCH_US + 20e6 - 1 };
    expect(await search(parameters, timed)).toEqual([MIDDLE]);
    expect(await search(parameters, files)).toEqual([NEW, MIDDLE, OLD]);
  });

  it('looks back two days by default', async () => {
    const now = vi.spyOn(Date, 'now').mockReturnValue(EPOCH_US / 1000 + 48 * 3_600_000 + 15_000);
    expect(await search({ service: 'web' }, timed)).toEqual([NEW]);
    now.mockRestore();
  });

  it.each(['', 'true'])('fetches by traceID and lists the missing, with prettyPrint=%s', async (prettyPrint) => {
    const reply = await get('/api/traces', `traceID=a1&traceID=dead&traceID=${NEW}&prettyPrint=${prettyPrint}`);
    expect(reply.data.map((trace) => trace.traceID)).toEqual([OLD, NEW]);
    expect(reply.errors).toEqual([{ msg: 'trace not found', traceID: 'dead' }]);
  });

  it.each([
    [{}, "'service' is required"],
    [{ service: 'web', start: 'noon' }, "'start'"],
    [{ service: 'web', limit: '-1' }, "'limit'"],
    [{ service: 'web', minDuration: '5' }, "'minDuration'"],
    [{ service: 'web', maxDuration: '1d' }, "'maxDuration'"],
    [{ service: 'web', minDuration: '2s', maxDuration: '1s' }, 'below the minimum'],
    [{ service: 'web', tags: '{"error":true}' }, "'tags'"],
    [{ service: 'web', tags: '["a"]' }, "'tags'"],
    [{ service: 'web', tag: 'error' }, "'tag'"],
  ])('refuses %j', async (parameters, cause) => {
    const response = await files.request(url('/api/traces', parameters));
    expect(response.status).toBe(400);
    expect((await response.json()).errors).toEqual([{ code: 400, msg: expect.stringContaining(cause) }]);
  });
});

describe('one trace', () => {
  it.each([OLD, 'A1', OLD.padStart(32, '0'), 'AAAAAAAAAKE='])('is found as %s', async (id) => {
    expect((await get(`/api/traces/${encodeURIComponent(id)}`)).data[0].traceID).toBe(OLD);
  });

  it('comes back as it went in, indented on request', async () => {
    const text = await (await files.request(`/api/traces/${OLD}?prettyPrint=1`)).text();
    expect(text).toContain('\n  "data": [');
    expect(await (await files.request(`/api/traces/${OLD}?prettyPrint=false`)).text()).not.toContain('\n');
    const kept = old.spans.map((span) => ({ ...span, processID: expect.any(String) }));
    expect(JSON.parse(text).data[0].spans).toMatchObject(kept);
  });

  it('may have an ID that Jaeger would refuse', async () => {
    expect((await get(`/api/traces/${NEW}`)).data[0].traceID).toBe(NEW);
    expect((await files.request('/api/traces/order-8')).status).toBe(400);
  });

  it('is a JSON 404 when unknown', async () => {
    const response = await files.request('/api/traces/dead');
    expect(response.status).toBe(404);
    expect(await response.json()).toMatchObject({ data: null, errors: [{ code: 404, msg: 'trace not found' }] });
  });

  it('is written only as fast as it is read', async () => {
    let [made, closed] = [0, false];
    function* endless() {
      try {
        for (;;) yield String(made++);
      } finally {
        closed = true;
      }
    }
    const reader = streamJson(endless()).body.getReader();
    await reader.read();
    await new Promise((resolve) => setImmediate(resolve));
    expect(made).toBeLessThanOrEqual(2);
    await reader.cancel();
    expect(closed).toBe(true);
  });
});

describe('times finer than a microsecond', () => {
  const text = JSON.stringify({ data: [drawJaegerTrace('web: GET 0-1', { traceId: 'a7' })] })
    .replace(/"startTime":\d+/, '"startTime":1797846343139000.623')
    .replace(/"duration":\d+/, '"duration":12345.555')
    .replace('"logs":[]', '"logs":[{"timestamp":1797846343139001.5,"fields":[]}]');

  async function timesIn(path, headers) {
    const source = new MemorySource({ isFixedSet: true });
    source.add((await readTraces([Buffer.from(text)])).parts);
    const reply = await (await createApi(source).request(path, { headers })).text();
    return Array.from(reply.matchAll(/"(?:startTime|duration|timestamp)": ?([^,}\s]+)/g), ([, time]) => time);
  }

  it.each(['/api/traces/a7', '/api/traces/a7?prettyPrint=1', '/api/traces?service=web', '/api/traces?traceID=a7'])(
    'are whole at %s, unless the client asks for every digit',
    async (path) => {
      expect(await timesIn(path)).toEqual(['1797846343139000', '12346', '1797846343139001']);
      expect(await timesIn(path, withExactTimes().headers)).toEqual([
        '1797846343139000.623',
        '12345.555',
        '1797846343139001.5',
      ]);
    },
  );
});

describe('v3', () => {
  const iso = (seconds) => new Date(EPOCH_US / 1000 + seconds * 1000).toISOString();
  const always = { 'query.startTimeMin': iso(0), 'query.startTimeMax': iso(60) };
  const summaries = async (parameters) => (await get('/api/v3/trace-summaries', parameters, timed)).summaries;
  const opened = async (path) => openTraces(await (await files.request(path)).text());

  it('lists services, and operations with no kind as internal', async () => {
    expect(await get('/api/v3/services')).toEqual({ services: ['cart/v2', 'pay', 'web'] });
    expect(await get('/api/v3/operations', { service: 'cart/v2', span_kind: 'internal' })).toEqual({
      operations: [{ name: 'load', spanKind: 'internal' }],
    });
  });

  it('gives traces as OTLP', async () => {
    expect((await get(`/api/v3/traces/${MIDDLE}`)).result.resourceSpans).toHaveLength(2);
    const found = await opened(url('/api/v3/traces', { ...always, 'query.durationMin': '1ms' }));
    expect(found.map(({ table }) => table.count)).toEqual([2, 3]);
  });

  it('summarizes', async () => {
    expect(await summaries({ ...always, 'query.attributes': '{"status":"502"}' })).toEqual([
      {
        traceId: MIDDLE,
        rootServiceName: 'web',
        rootOperationName: 'POST /pay',
        minStartTimeUnixNano: `${EPOCH_US + 10e6}000`,
        maxEndTimeUnixNano: `${EPOCH_US + 12e6}000`,
        spanCount: 2,
        errorSpanCount: 1,
        services: [
          { name: 'pay', spanCount: 1, errorSpanCount: 1 },
          { name: 'web', spanCount: 1 },
        ],
      },
    ]);
  });

  it('takes the older parameter names, and times to the nanosecond', async () => {
    const found = await summaries({
      'query.service_name': 'web',
      'query.operation_name': 'GET /cart',
      'query.start_time_min': iso(0),
      'query.start_time_max': iso(19).replace('.000', '.999999999'),
      'query.num_traces': '1',
    });
    expect(found.map(({ traceId }) => traceId)).toEqual([OLD.padStart(32, '0')]);
  });

  it('answers an empty search with 404 for traces, and with an empty list for summaries', async () => {
    const parameters = { ...always, 'query.serviceName': 'nobody' };
    expect(await get('/api/v3/traces', parameters)).toEqual({ error: { httpCode: 404, message: 'No traces found' } });
    expect(await summaries(parameters)).toEqual([]);
  });

  it.each([{}, { ...always, 'query.startTimeMin': 'yesterday' }, { ...always, 'query.startTimeMin': iso(61) }])(
    'refuses the time range of %j',
    async (parameters) => {
      const { error } = await get('/api/v3/trace-summaries', parameters);
      expect(error).toEqual({ httpCode: 400, message: expect.stringContaining('query.startTimeMin') });
    },
  );
});

it('has no metrics', async () => {
  const response = await files.request('/api/metrics/calls?service=web');
  expect([response.status, (await response.json()).errors[0].code]).toEqual([501, 501]);
});

it.each(['/api', '/api/nothing', '/api/v3/nothing'])('answers %s with a plain 404', async (path) => {
  const response = await files.request(path);
  expect([response.status, await response.text()]).toEqual([404, '404 page not found\n']);
});
