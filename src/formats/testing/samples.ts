import { TRACE_ID } from '../../trace/testing/drawTrace';

export const OTHER_TRACE_ID = '0123456789abcdef0123456789abcdef';
export const [A, B, C] = ['00000000000000aa', '00000000000000bb', '00000000000000cc'];

const pair = (key, value) => ({ key, value });
const service = (name) => ({
  attributes: [pair('service.name', { stringValue: name }), pair('host.name', { stringValue: `${name}-1` })],
});

/** Two services, with every kind of value, a status, an event and a link. */
export const OTLP_SAMPLE = {
  resourceSpans: [
    {
      resource: service('web'),
      scopeSpans: [
        {
          scope: { name: 'http', version: '1.2', attributes: [pair('scope.mode', { stringValue: 'auto' })] },
          spans: [
            {
              traceId: TRACE_ID,
              spanId: A,
              traceState: 'vendor=1',
              name: 'GET /café ☕ 𝄞',
              kind: 2,
              startTimeUnixNano: '1790000000000000001',
              endTimeUnixNano: '1790000000009000003',
              droppedAttributesCount: 2,
              attributes: [
                pair('text', { stringValue: 'a "b" \\ \n' }),
                pair('big', { intValue: '-9223372036854775807' }),
                pair('small', { intValue: '7' }),
                pair('ratio', { doubleValue: 0.25 }),
                pair('nan', { doubleValue: 'NaN' }),
                pair('no', { boolValue: false }),
                pair('bytes', { bytesValue: 'AP8Q' }),
                pair('list', { arrayValue: { values: [{ intValue: '9007199254740993' }, { stringValue: 'x' }, {}] } }),
                pair('map', { kvlistValue: { values: [pair('__proto__', { boolValue: true })] } }),
                pair('nothing', {}),
              ],
              events: [
                { timeUnixNano: '1790000000000000501', name: 'retry', attributes: [pair('n', { intValue: '2' })] },
              ],
              links: [{ traceId: OTHER_TRACE_ID, spanId: C, attributes: [pair('why', { stringValue: 'batch' })] }],
              status: { code: 1 },
            },
          ],
        },
      ],
    },
    {
      resource: service('db'),
      scopeSpans: [
        {
          spans: [
            {
              traceId: TRACE_ID,
              spanId: B,
              parentSpanId: A,
              name: 'SELECT',
              kind: 3,
              startTimeUnixNano: '1790000000001000000',
              endTimeUnixNano: '1790000000004000007',
              attributes: [
                pair('peer.service', { stringValue: 'postgres' }),
                pair('@jaeger@warnings', { arrayValue: { values: [{ stringValue: 'skew not applied' }] } }),
              ],
              status: { code: 2, message: 'deadlock' },
            },
          ],
        },
      ],
    },
  ],
};

/** The sample as one request for each service. */
export const OTLP_REQUESTS = OTLP_SAMPLE.resourceSpans.map((group) => ({ resourceSpans: [group] }));

export const JAEGER_SAMPLE = {
  traceID: TRACE_ID,
  spans: [
    {
      traceID: TRACE_ID,
      spanID: A,
      operationName: 'GET /café ☕',
      references: [],
      startTime: 1790000000000000,
      duration: 9000,
      tags: [
        { key: 'span.kind', type: 'string', value: 'server' },
        { key: 'big', type: 'int64', value: '9223372036854775801' },
        { key: 'ratio', type: 'float64', value: 0.25 },
        { key: 'bytes', type: 'binary', value: 'AP8Q' },
      ],
      logs: [{ timestamp: 1790000000000200, fields: [{ key: 'event', type: 'string', value: 'retry' }] }],
      processID: 'p1',
      warnings: null,
    },
    {
      traceID: TRACE_ID,
      spanID: B,
      operationName: 'SELECT',
      references: [
        { refType: 'FOLLOWS_FROM', traceID: OTHER_TRACE_ID, spanID: C },
        { refType: 'CHILD_OF', traceID: TRACE_ID, spanID: A },
      ],
      startTime: 1790000000001000,
      duration: 3000,
      tags: [{ key: 'error', type: 'bool', value: true }],
      logs: [],
      processID: 'p2',
      warnings: ['skew not applied'],
    },
  ],
  processes: {
    p1: { serviceName: 'web', tags: [{ key: 'ip', type: 'string', value: '10.0.0.1' }] },
    p2: { serviceName: 'db', tags: [] },
  },
  warnings: ['trace was truncated'],
};

const zipkin = (id, serviceName, rest) => ({
  traceId: '00ab00ab00ab00ab',
  id,
  localEndpoint: { serviceName },
  ...rest,
});
const at = (offset, duration) => ({ timestamp: 1790000000000000 + offset, duration });

/** A call whose halves share an ID, each with a child, and a fragment of the server half. */
export const ZIPKIN_SAMPLE = [
  zipkin(B, 'api', { parentId: A, tags: { late: 'tag' }, annotations: [{ ...at(450), value: 'ws' }] }),
  zipkin(C, 'api', { parentId: B, name: 'query', ...at(200, 100), tags: { error: 'timed out' } }),
  zipkin(B, 'api', { parentId: A, name: 'serve', kind: 'SERVER', shared: true, ...at(150, 400) }),
  zipkin(B, 'web', {
    ...{ parentId: A, name: 'call', kind: 'CLIENT', ...at(100, 500) },
    remoteEndpoint: { serviceName: 'api', ipv4: '10.0.0.2', port: 80 },
  }),
  zipkin('dd', 'web', { parentId: B, name: 'connect', ...at(110, 20) }),
  { ...zipkin(A, 'web', { name: 'page', ...at(0, 1000) }), localEndpoint: { serviceName: 'web', ipv4: '10.0.0.1' } },
];

/** As text, since its numbers do not survive JavaScript. */
export const THRIFT_SPANS = `[
  {"traceIdLow": -2, "traceIdHigh": 9007199254740993, "spanId": -9223372036854775807, "parentSpanId": 0,
   "operationName": "launch", "references": null, "flags": 1, "startTime": 1790000000000000, "duration": 900,
   "tags": [
     {"key": "screen", "vType": "STRING", "vStr": "home", "vDouble": null, "vBool": null, "vLong": null, "vBinary": null},
     {"key": "user", "vType": "LONG", "vLong": 9223372036854775801}, {"key": "scale", "vType": "DOUBLE", "vDouble": 2.0},
     {"key": "cold", "vType": 2, "vBool": false}, {"key": "token", "vType": "BINARY", "vBinary": "AP8Q"}],
   "logs": [{"timestamp": 1790000000000100, "fields": [{"key": "event", "vType": "STRING", "vStr": "drawn"}]}]},
  {"traceIdLow": -2, "traceIdHigh": 9007199254740993, "spanId": 5, "parentSpanId": -9223372036854775807,
   "operationName": "fetch", "startTime": 1790000000000200, "duration": 300, "incomplete": true,
   "tags": [{"key": "error", "vType": "BOOL", "vBool": true}]},
  {"traceIdLow": -2, "traceIdHigh": 9007199254740993, "spanId": 6, "parentSpanId": 5, "operationName": "cache",
   "references": [{"refType": "FOLLOWS_FROM", "traceIdLow": -2, "traceIdHigh": 9007199254740993, "spanId": 5}],
   "startTime": 1790000000000600, "duration": 50}
]`;
export const THRIFT_PROCESS = '{"serviceName": "ios", "tags": [{"key": "os", "vType": "STRING", "vStr": "17"}]}';
export const THRIFT_SAMPLE = `{"process": ${THRIFT_PROCESS}, "spans": ${THRIFT_SPANS}}`;

const UUID = '3F2B8C1E-7A4D-4C9B-9E21-5D6F7A8B9C0D';
const ROOT_UUID = '11111111-2222-4333-8444-555555555555';

export const CORRELATION_SAMPLE = [
  {
    ...{ traceId: UUID, spanId: ROOT_UUID, name: 'serve', serviceName: 'api', status: 'error', userId: 7 },
    ...{ startTime: 1790000000000.5, endTime: 1790000000250, duration: 249.5, tags: { route: '/7', ids: [1, 2] } },
    logs: [{ timestamp: 1790000000100, message: 'declined', fields: { code: 402 } }],
    errors: ['card'],
  },
  {
    ...{ traceId: UUID, spanId: 'aaaaaaaa-bbbb-4ccc-8ddd-eeeeeeeeeeee', parentSpanId: ROOT_UUID, name: 'poll' },
    ...{ serviceName: 'worker', startTime: 1790000000010, tags: {}, logs: [], status: 'ok' },
  },
];

const PYTHON_SAMPLE = {
  name: 'charge',
  context: { trace_id: `0x${TRACE_ID}`, span_id: `0x${A}`, trace_state: '[]' },
  kind: 'SpanKind.SERVER',
  parent_id: null,
  start_time: '2026-09-21T14:13:20.000001Z',
  end_time: '2026-09-21T14:13:20.250000Z',
  status: { status_code: 'ERROR', description: 'ValueError: no card' },
  attributes: { items: ['a', 'b'], total: 9.5 },
  events: [
    { name: 'exception', timestamp: '2026-09-21T14:13:20.200001Z', attributes: { 'exception.type': 'ValueError' } },
  ],
  links: [{ context: { trace_id: `0x${OTHER_TRACE_ID}`, span_id: `0x${C}` }, attributes: { why: 'retry' } }],
  resource: { attributes: { 'service.name': 'billing', 'telemetry.sdk.language': 'python' }, schema_url: '' },
};

/** One input in each JSON format. */
export const JSON_SAMPLES = {
  jaeger: JSON.stringify({ data: [JAEGER_SAMPLE] }),
  otlp: JSON.stringify(OTLP_SAMPLE),
  zipkin: JSON.stringify(ZIPKIN_SAMPLE),
  thrift: THRIFT_SAMPLE,
  correlation: JSON.stringify(CORRELATION_SAMPLE),
  python: JSON.stringify(PYTHON_SAMPLE, null, 4),
};
