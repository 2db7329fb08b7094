import { beforeAll, describe, expect, test } from 'vitest';
import { drawInMillis } from '../../analysis/findings/testing/findIn';
import { drawJaegerTrace, EPOCH_US, spanIdOfLine, TRACE_ID } from '../../trace/testing/drawTrace';
import { connectTo } from './testing/connect';

const checkout = drawJaegerTrace(`
  frontend: /api/checkout 0-2450000 span.kind=server user.id=12345
    cart-service: getCart 50000-170000 span.kind=client
    payment-service: processPayment 200000-2400000 error=true otel.status_description=timeout http.status_code=504
      payment-gateway: chargeCard 250000-2350000 error=true
        payment-gateway: connect 250000-260000`);
checkout.spans[2].logs = [
  {
    timestamp: EPOCH_US + 700_000,
    fields: [
      { key: 'event', type: 'string', value: 'retry_attempt' },
      { key: 'attempt', type: 'int64', value: 1 },
    ],
  },
];
checkout.spans[2].tags.push({ key: 'order', type: 'int64', value: '9007199254740993' });
checkout.spans[2].references.push({ refType: 'FOLLOWS_FROM', traceID: 'abc', spanID: 'def' });
checkout.processes['p-payment-service'].tags = [{ key: 'host', type: 'string', value: 'pay-1' }];

const browse = drawJaegerTrace('frontend: /api/browse 0-30000 span.kind=server', {
  traceId: 'b0',
  startUs: EPOCH_US + 60e6,
});

const trace_id = TRACE_ID;
const [A, B, C, D, E] = [1, 2, 3, 4, 5].map(spanIdOfLine);

let server;
beforeAll(async () => {
  server = await connectTo([checkout, browse]);
});

test('publishes read-only tools with schemas, and teaches the four steps', () => {
  const inputs = Object.fromEntries(server.tools.map(({ name, inputSchema }) => [name, inputSchema]));
  expect(Object.fromEntries(Object.entries(inputs).map(([name, { required }]) => [name, required]))).toMatchObject({
    get_services: undefined,
    get_span_names: ['service_name'],
    search_traces: undefined,
    get_trace_topology: ['trace_id'],
    get_critical_path: ['trace_id'],
    get_span_details: ['trace_id', 'span_ids'],
    get_trace_errors: ['trace_id'],
  });
  expect(inputs.get_services.properties.limit.default).toBe(100);
  expect(inputs.get_span_names.properties.limit.default).toBe(100);
  expect(inputs.search_traces.properties.limit).toMatchObject({ default: 10, maximum: 100 });
  expect(inputs.get_trace_topology.properties.depth.default).toBe(3);
  expect(inputs.get_span_details.properties.span_ids.maxItems).toBe(20);
  for (const tool of server.tools) {
    expect(tool).toMatchObject({ outputSchema: { type: 'object' }, annotations: { readOnlyHint: true } });
  }
  expect(server.client.getInstructions()).toMatch(/the test files[^]*Search[^]*Map[^]*Diagnose[^]*Inspect/);
});

describe('names', () => {
  test('get_services filters by substring, and pages', async () => {
    expect(await server.call('get_services', { pattern: 'PAYMENT' })).toEqual({
      services: ['payment-gateway', 'payment-service'],
      total_count: 2,
    });
    expect((await server.call('get_services', { pattern: 'c.rt' })).services).toEqual([]);
    const first = await server.call('get_services', { limit: 3 });
    expect(first).toMatchObject({ total_count: 4, next_offset: 3, notes: [expect.stringContaining('offset=3')] });
    expect((await server.call('get_services', { offset: 3 })).services).toEqual(['payment-service']);
  });

  test('get_span_names filters by regular expression and kind', async () => {
    const names = async (input) => (await server.call('get_span_names', input)).span_names;
    expect(await names({ service_name: 'frontend', pattern: 'out$|^x' })).toEqual([
      { name: '/api/checkout', span_kind: 'SERVER' },
    ]);
    expect(await names({ service_name: 'frontend', span_kind: 'server' })).toHaveLength(2);
    expect(await names({ service_name: 'frontend', span_kind: 'CLIENT' })).toEqual([]);
    expect(await names({ service_name: 'payment-gateway', span_kind: 'INTERNAL' })).toHaveLength(2);
    expect((await server.call('get_span_names', { service_name: 'nobody' })).notes[0]).toContain('get_services');
  });

  test('a pattern that makes a backtracking engine run for ever is answered', async () => {
    const { call } = await connectTo([drawJaegerTrace(`web: ${'a'.repeat(500)}! 0-1`)]);
    expect((await call('get_span_names', { service_name: 'web', pattern: '^(a+)+$' })).span_names).toEqual([]);
  });

  test('get_service_dependencies counts calls', async () => {
    expect((await server.call('get_service_dependencies', { service_name: 'payment-service' })).dependencies).toEqual([
      { caller: 'frontend', callee: 'payment-service', call_count: 1 },
      { caller: 'payment-service', callee: 'payment-gateway', call_count: 1 },
    ]);
    expect((await server.call('get_service_dependencies', { end_time: '2001-01-01T00:00:00Z' })).total_count).toBe(0);
  });
});

describe('search_traces', () => {
  const search = (input) => server.call('search_traces', { service_name: 'frontend', ...input });

  test('gives summaries', async () => {
    expect(await search({ span_name: '/api/checkout' })).toEqual({
      traces: [
        {
          trace_id,
          root_service: 'frontend',
          root_span_name: '/api/checkout',
          start_time: '2026-09-21T14:13:20Z',
          duration_ms: 2450,
          span_count: 5,
          service_count: 4,
          has_errors: true,
        },
      ],
    });
  });

  test.each([
    [{}, ['b0', trace_id]],
    [{ span_name: null, duration_min: '' }, ['b0', trace_id]],
    [{ service_name: undefined }, ['b0', trace_id]],
    [{ service_name: undefined, span_name: 'chargeCard' }, [trace_id]],
    [{ search_depth: 1 }, ['b0']],
    [{ search_depth: 0 }, ['b0', trace_id]],
    [{ search_depth: 500 }, ['b0', trace_id]],
    [{ with_errors: true }, [trace_id]],
    [{ with_errors: false }, ['b0', trace_id]],
    [{ attributes: { 'user.id': '12345' } }, [trace_id]],
    [{ attributes: { 'user.id': 12345 } }, [trace_id]],
    [{ service_name: 'payment-service', attributes: { host: 'pay-1' } }, [trace_id]],
    [{ duration_min: '2s' }, [trace_id]],
    [{ duration_max: '100ms' }, ['b0']],
    [{ start_time_min: '2026-09-21T14:14:00Z', start_time_max: '2026-09-22T00:00:00+02:00' }, ['b0']],
    [{ start_time_max: '2026-09-21T14:14:00Z' }, [trace_id]],
  ])('%j finds %j', async (input, ids) => {
    expect((await search(input)).traces.map((trace) => trace.trace_id)).toEqual(ids);
  });

  test('reads relative times', async () => {
    const startUs = (Date.now() - 2 * 3_600_000) * 1000;
    const { call } = await connectTo([drawJaegerTrace('web: GET 0-1', { startUs })]);
    const found = (input) => call('search_traces', { service_name: 'web', ...input });
    expect((await found({ start_time_min: '-3h', start_time_max: '-1h30m' })).traces).toHaveLength(1);
    expect(await found({ start_time_min: '-1h', start_time_max: 'now' })).toMatchObject({
      traces: [],
      notes: [expect.stringContaining('Leave out start_time_min'), expect.stringContaining('No trace matched')],
    });
  });

  test('says when there are more', async () => {
    expect(await search({ limit: 1 })).toMatchObject({ traces: [{}], notes: [expect.stringContaining('More traces')] });
    expect((await search({ limit: 2 })).notes).toBeUndefined();
  });
});

describe('get_trace_topology', () => {
  const ids = (node) => [node.span_id, ...node.children.flatMap(ids)];

  test('shows three levels, and says what is below', async () => {
    const { root, notes } = await server.call('get_trace_topology', { trace_id });
    expect(ids(root)).toEqual([A, B, C, D]);
    expect(root.children[0]).toEqual({
      span_id: B,
      service: 'cart-service',
      span_name: 'getCart',
      start_time: '2026-09-21T14:13:20.05Z',
      duration_ms: 120,
      status: 'OK',
      children: [],
    });
    expect(root.children[1].children[0]).toMatchObject({ status: 'ERROR', omitted_children: 1 });
    expect(notes).toEqual([expect.stringMatching(/4 of 5 spans.*span_id/)]);
  });

  test('shows the whole tree, one level, or a subtree', async () => {
    const map = (input) => server.call('get_trace_topology', { trace_id: trace_id.toUpperCase(), ...input });
    const whole = await map({ depth: 0 });
    expect([ids(whole.root), whole.notes]).toEqual([[A, B, C, D, E], undefined]);
    expect((await map({ depth: 1 })).root).toMatchObject({ children: [], omitted_children: 2, errors_below: true });
    expect(ids((await map({ span_id: '3' })).root)).toEqual([C, D, E]);
  });
});

test('get_critical_path lists sections in time order', async () => {
  const { path, ...totals } = await server.call('get_critical_path', { trace_id });
  expect(totals).toEqual({ trace_id, total_duration_ms: 2450, critical_path_duration_ms: 2450 });
  expect(path.map((one) => [one.span_id, one.section_start_ms, one.section_end_ms, one.self_time_ms])).toEqual([
    [A, 0, 50, 50],
    [B, 50, 170, 120],
    [A, 170, 200, 30],
    [C, 200, 250, 50],
    [E, 250, 260, 10],
    [D, 260, 2350, 2090],
    [C, 2350, 2400, 50],
    [A, 2400, 2450, 50],
  ]);
  expect(path[1]).toMatchObject({ service: 'cart-service', span_name: 'getCart' });
});

test('get_span_details gives all of a span, and names the IDs that it lacks', async () => {
  const { spans, not_found } = await server.call('get_span_details', { trace_id, span_ids: [C, 'ff', A, A] });
  expect(spans).toHaveLength(2);
  expect(spans[0]).toEqual({
    span_id: C,
    trace_id,
    parent_span_id: A,
    service: 'payment-service',
    span_name: 'processPayment',
    start_time: '2026-09-21T14:13:20.2Z',
    duration_ms: 2200,
    status: { code: 'ERROR', message: 'timeout' },
    attributes: { error: true, 'http.status_code': 504, order: '9007199254740993' },
    resource: { host: 'pay-1' },
    events: [{ name: 'retry_attempt', timestamp: '2026-09-21T14:13:20.7Z', attributes: { attempt: 1 } }],
    links: [{ trace_id: 'abc', span_id: 'def' }],
  });
  expect(spans[1]).not.toHaveProperty('parent_span_id');
  expect(not_found).toEqual(['ff']);
});

test('get_trace_errors gives the failed spans, and marks where the failure began', async () => {
  expect(await server.call('get_trace_errors', { trace_id })).toMatchObject({
    error_count: 2,
    spans: [
      { span_id: C, is_origin: false },
      { span_id: D, is_origin: true },
    ],
  });
  expect(await server.call('get_trace_errors', { trace_id: 'b0' })).toEqual({
    trace_id: 'b0',
    error_count: 0,
    spans: [],
  });
});

test('get_trace_findings says where the time went and where the failure began', async () => {
  expect((await server.call('get_trace_findings', { trace_id })).findings).toMatchObject([
    { kind: 'critical-path', title: expect.stringContaining('chargeCard') },
    { id: 'errors', severity: 'error', span_count: 1, span_ids: [D] },
    { kind: 'gap' },
  ]);
  expect(await server.refusal('get_trace_findings', { trace_id, finding_id: 'x' })).toContain('critical-path, errors');
});

test('compare_traces explains the difference, largest cause first', async () => {
  const normal = drawJaegerTrace('web: GET 0-1000\n db: query 100-400', { traceId: 'a' });
  const slow = drawJaegerTrace('web: GET 0-1700\n db: query 100-900 error=true\n mail: send 900-1100', {
    traceId: 'b',
  });
  const { call } = await connectTo([normal, slow], { uiUrl: new URL('http://ui.test') });
  expect(await call('compare_traces', { trace_id_a: 'a', trace_id_b: 'b' })).toMatchObject({
    change_ms: 0.7,
    causes: [
      { kind: 'slower', span_name: 'query', under: 'web: GET', change_ms: 0.5, span_id_a: B, span_id_b: B },
      { kind: 'added', span_name: 'send', change_ms: 0.2, call_count: 1 },
    ],
    other_causes_ms: 0,
    spans: { paired: 2, added: 1, removed: 0 },
    new_errors: { count: 1, deepest: { span_name: 'query' } },
    url: 'http://ui.test/trace/a...b',
  });
  expect(await call('compare_traces', { trace_id_a: 'a', trace_id_b: 'b', offset: 1 })).toMatchObject({
    causes: [{ kind: 'added' }],
    other_causes_ms: 0.5,
  });
});

test('compare_traces names the work behind a span that only waits', async () => {
  const draw = (traceId, end) =>
    drawJaegerTrace(`web: GET 0-${end}\n web: poll 0-${end}\n llm: call 10-${end - 10}`, { traceId });
  const { call } = await connectTo([draw('a', 1000), draw('b', 3000)]);
  expect(await call('compare_traces', { trace_id_a: 'a', trace_id_b: 'b' })).toMatchObject({
    causes: [{ span_name: 'call', change_ms: 2 }],
    off_path: [{ span_name: 'poll', change_ms: 2 }],
  });
});

test('get_critical_path gives its guesses, and the completion path', async () => {
  const { call } = await connectTo([
    drawInMillis(`shop: POST 0-100
  shop: watch 0-100
  shop: INSERT 1-98 span.kind=client
    shop: send 90-97 span.kind=producer
      mailer: process 3000-3500 span.kind=consumer`),
  ]);
  expect(await call('get_critical_path', { trace_id })).toMatchObject({
    guesses: [expect.stringContaining('shop: watch shows no work of its own')],
    completion_path: {
      reply_ms: 100,
      waiting_ms: 2903,
      waits: [{ start_ms: 97, end_ms: 3000, after: { span_name: 'send' }, before: { service: 'mailer' } }],
      by_operation: expect.arrayContaining([expect.objectContaining({ place: 'mailer: process', self_time_ms: 500 })]),
    },
  });
});

test('get_trace_errors does not blame a failure that a retry made good', async () => {
  const { call } = await connectTo([
    drawJaegerTrace('web: POST /pay 0-100 error=true\n db: get 0-10 error=true\n db: get 12-20'),
  ]);
  expect((await call('get_trace_errors', { trace_id })).spans).toMatchObject([
    { span_name: 'POST /pay', is_origin: true },
    { span_name: 'get', recovered: true },
  ]);
});

test('an odd trace loses no span', async () => {
  const odd = drawJaegerTrace(`
    web: GET 0-100 a=1 a=2
      db: first 10-20
      db: second 30-40
    job: lost 50-500`);
  odd.spans[2].spanID = B;
  odd.spans[3].references = [{ refType: 'CHILD_OF', traceID: trace_id, spanID: 'dead' }];
  const { call } = await connectTo([odd]);
  expect(await call('get_trace_topology', { trace_id })).toMatchObject({
    root: { children: [{}, {}] },
    other_roots: [{ span_name: 'lost' }],
    notes: [expect.stringContaining('incomplete')],
  });
  expect((await call('get_span_details', { trace_id, span_ids: [A, B, D] })).spans).toMatchObject([
    { attributes: { a: 1, 'a#2': 2 } },
    { span_name: 'first' },
    { span_name: 'lost', parent_span_id: 'dead', links: [] },
    { span_name: 'second' },
  ]);
  expect(await call('get_critical_path', { trace_id })).toMatchObject({
    critical_path_duration_ms: 0.1,
    notes: [expect.stringContaining('2 roots')],
  });
  expect((await call('get_critical_path', { trace_id, span_id: D })).critical_path_duration_ms).toBe(0.45);
});

test.each([
  ['get_span_names', {}, /service_name: is required\. Use get_services/],
  ['search_traces', { service_name: 'a', operation: 'b' }, /"operation".*takes .*span_name/],
  ['search_traces', { service_name: 'a', limit: 101 }, /limit: at most 100/],
  ['search_traces', { service_name: 'a', start_time_min: 'yesterday' }, /start_time_min must be RFC 3339/],
  ['search_traces', { service_name: 'a', start_time_min: '-1h', start_time_max: '-2h' }, /must be before/],
  ['search_traces', { service_name: 'a', duration_min: '5' }, /duration_min must be a duration with its unit/],
  ['search_traces', { service_name: 'a', duration_min: '2s', duration_max: '1s' }, /must not be below/],
  ['get_span_names', { service_name: 'a', pattern: '(' }, /not valid.*RE2/],
  ['get_span_names', { service_name: 'a', pattern: 'a{999}b{999}c{999}' }, /too complex/],
  ['get_span_names', { service_name: 'a', span_kind: 'waiter' }, /must be SERVER/],
  ['get_trace_topology', { trace_id, depth: -1 }, /depth: /],
  ['get_trace_topology', { trace_id: 'feed' }, /feed was not found in the test files.*search_traces/],
  ['get_critical_path', { trace_id: 'my trace' }, /hex digits/],
  ['get_critical_path', { trace_id, span_id: 'ff' }, /no span ff.*get_trace_topology/],
  ['get_span_details', { trace_id, span_ids: [] }, /span_ids: /],
  ['get_span_details', { trace_id, span_ids: Array(21).fill(A) }, /at most 20 in one call/],
  ['get_span_details', { trace_id, span_ids: ['ff'] }, /no span ff/],
  ['get_span_details', { trace_id, span_ids: [A], key: 'nope' }, /no attribute "nope"/],
  ['get_span_details', { trace_id, span_ids: [C], key: 'attempt', event_index: 1 }, /has 1 event/],
])('%s refuses %j, and logs it', async (name, input, advice) => {
  expect(await server.refusal(name, input)).toMatch(advice);
  expect(server.log.at(-1)).toMatch(new RegExp(`^${name} .* took [\\d.]+.?s: error: `));
});

test('takes its name and limits from the options, and links to the viewer', async () => {
  const options = { name: 'traces', maxSpanDetails: 1, maxSearchResults: 1, uiUrl: new URL('https://ui.test/jaeger/') };
  const { client, call, refusal } = await connectTo([checkout, browse], options);
  const page = `https://ui.test/jaeger/trace/${trace_id}`;
  expect(client.getServerVersion().name).toBe('traces');
  expect(await refusal('get_span_details', { trace_id, span_ids: [A, B] })).toContain('at most 1');
  expect((await call('search_traces', { service_name: 'frontend' })).traces).toMatchObject([
    { url: 'https://ui.test/jaeger/trace/b0' },
  ]);
  expect((await call('get_trace_topology', { trace_id })).url).toBe(page);
  expect(await call('get_trace_errors', { trace_id })).toMatchObject({
    spans: [{ url: `${page}?span=${D}` }],
    next_offset: 1,
  });
});
