import { describe, expect, test } from 'vitest';
import { readSpan } from '../trace/readSpan';
import { Flag, hasFlag, Kind } from '../trace/table';
import { openTrace, TRACE_ID } from '../trace/testing/drawTrace';
import { outline } from '../trace/testing/outline';
import { readTraces } from './readTraces';
import { encodeOtlp, framed } from './testing/encodeOtlp';
import { contentOf, toBytes, valuesOf } from './testing/reading';
import * as samples from './testing/samples';

const { A, B, C, JAEGER_SAMPLE, OTHER_TRACE_ID, OTLP_REQUESTS, OTLP_SAMPLE, ZIPKIN_SAMPLE } = samples;
const lines = (documents) => documents.map((one) => JSON.stringify(one)).join('\n');

describe('Jaeger JSON', () => {
  test('gives the tree, values, events and warnings', async () => {
    const trace = await openTrace(JAEGER_SAMPLE);
    expect(outline(trace.table)).toEqual(['web: GET /café ☕ 0-9000', '  db: SELECT 1000-4000']);
    expect(trace.table).toMatchObject({ startTime: 1790000000000000000n, warnings: ['trace was truncated'] });
    expect(readSpan(trace, 0)).toMatchObject({
      attributes: JAEGER_SAMPLE.spans[0].tags,
      resource: JAEGER_SAMPLE.processes.p1.tags,
      events: [{ time: 200_000, attributes: [{ key: 'event', value: 'retry' }] }],
    });
    expect(readSpan(trace, 1).warnings[0]).toBe('skew not applied');
  });

  const { processes, ...withoutProcesses } = JAEGER_SAMPLE;
  const inline = JAEGER_SAMPLE.spans.map(({ processID, ...span }) => ({ ...span, process: processes[processID] }));
  test.for(
    Object.entries({
      'a reply': { data: [JAEGER_SAMPLE], total: 0, errors: null },
      'a reply whose data is an object': { data: JAEGER_SAMPLE },
      'a list': [JAEGER_SAMPLE],
      'processes first': { processes, ...withoutProcesses },
      'inline processes': { ...withoutProcesses, spans: inline },
      'upper-case IDs': JSON.stringify(JAEGER_SAMPLE).replace(/"[\da-f]{16,}"/g, (id) => id.toUpperCase()),
      'a bare big integer': JSON.stringify(JAEGER_SAMPLE).replace('"9223372036854775801"', '9223372036854775801'),
      'quoted times': JSON.stringify(JAEGER_SAMPLE).replace(/("(?:startTime|duration)":)(\d+)/g, '$1"$2"'),
      'null lists': JSON.stringify(JAEGER_SAMPLE).replaceAll('[]', 'null'),
    }),
  )('reads the same as %s', async ([, file]) => expect(await contentOf(file)).toEqual(await contentOf(JAEGER_SAMPLE)));

  test('reads spans that stand alone', async () => {
    expect((await contentOf(lines(inline))).traces[0].spans).toEqual((await contentOf(JAEGER_SAMPLE)).traces[0].spans);
  });

  test('keeps the spelling of numbers that JavaScript would change', async () => {
    const spellings = ['1.0', '1e3', '-0', '0.10', '1E400', '9007199254740993', '0.1234567890123456789', '0.0000001'];
    const tags = spellings.map((value) => `{"key":"__proto__","type":"float64","value":${value}}`);
    const trace = await openTrace(`{"spans":[{"spanID":"a","tags":[${tags}]}]}`);
    expect(readSpan(trace, 0).attributes.map(({ value }) => value)).toEqual(spellings);
  });

  test('takes __proto__ for a key like any other', async () => {
    const span = '{"spanID":"a","processID":"__proto__","tags":{"__proto__":{"x":1.0}}}';
    const trace = await openTrace(`{"spans":[${span}],"processes":{"__proto__":{"serviceName":"web","n":1.0}}}`);
    expect(readSpan(trace, 0)).toMatchObject({
      service: 'web',
      attributes: [{ key: '__proto__', value: '{"x":1.0}' }],
    });
  });

  test('an empty search is no error in a reply, and errors beside traces are kept', async () => {
    expect((await readTraces([toBytes({ data: [], errors: null })])).parts).toEqual([]);
    const partial = { data: [JAEGER_SAMPLE], errors: [{ msg: 'trace not found', traceID: 'f' }] };
    expect((await contentOf(partial)).notices).toEqual(["file: holds a server's error: trace not found"]);
  });
});

describe('OTLP', () => {
  test('gives every digit, and kind, status and scope as attributes', async () => {
    const trace = await openTrace(OTLP_SAMPLE);
    const [web, db] = [readSpan(trace, 0), readSpan(trace, 1)];
    expect(trace.table).toMatchObject({ traceId: TRACE_ID, startTime: 1790000000000000001n, peers: ['', 'postgres'] });
    expect([web.duration, db.start, db.duration]).toEqual([9_000_002, 999_999, 3_000_007]);
    expect(valuesOf(web.attributes)).toEqual({
      ...{ text: 'a "b" \\ \n', big: '-9223372036854775807', small: 7, ratio: 0.25, nan: 'NaN', no: false },
      'otel.dropped_attributes_count': 2,
      ...{ bytes: 'AP8Q', list: '[9007199254740993,"x",null]', map: '{"__proto__":true}', nothing: null },
      ...{ 'span.kind': 'server', 'otel.status_code': 'OK', 'w3c.tracestate': 'vendor=1' },
      ...{ 'otel.scope.name': 'http', 'otel.scope.version': '1.2', 'scope.mode': 'auto' },
    });
    expect(valuesOf(web.resource)).toEqual({ 'host.name': 'web-1' });
    expect(web.events).toMatchObject([{ time: 500, attributes: [{ value: 'retry' }, { key: 'n', value: 2 }] }]);
    expect(web.references).toMatchObject([{ traceId: OTHER_TRACE_ID, index: null, attributes: [{ value: 'batch' }] }]);
    expect(valuesOf(db.attributes)).toMatchObject({ error: true, 'otel.status_description': 'deadlock' });
    expect([db.warnings, hasFlag(trace.table, 1, Flag.Error)]).toEqual([['skew not applied'], true]);
  });

  const text = JSON.stringify(OTLP_SAMPLE);
  const inBase64 = text.replace(
    /(Id":)"(\w+)"/g,
    (_, key, id) => `${key}"${Buffer.from(id, 'hex').toString('base64')}"`,
  );
  const withNames = text
    .replace('"kind":2', '"kind":"SPAN_KIND_SERVER"')
    .replace('"kind":3', '"kind":"SPAN_KIND_CLIENT"')
    .replace('"code":1', '"code":"STATUS_CODE_OK"')
    .replace('"code":2', '"code":"STATUS_CODE_ERROR"');
  test.for(
    Object.entries({
      'JSON Lines': lines(OTLP_REQUESTS),
      'JSON Lines that were sent twice': lines([...OTLP_REQUESTS, ...OTLP_REQUESTS]),
      'a list of requests': OTLP_REQUESTS,
      'a v3 reply': { result: OTLP_SAMPLE },
      'a stream of v3 replies': lines(OTLP_REQUESTS.map((result) => ({ result }))),
      "Tempo's reply": { batches: OTLP_SAMPLE.resourceSpans },
      "Tempo's v2 reply": { trace: OTLP_SAMPLE, metrics: {} },
      'pre-1.0 names': text
        .replaceAll('"scopeSpans"', '"instrumentationLibrarySpans"')
        .replace('"scope"', '"instrumentationLibrary"'),
      'protobuf names': text.replace(/"\w+":/g, (key) => key.replace(/[A-Z]/g, (c) => `_${c.toLowerCase()}`)),
      'base64 IDs': inBase64,
      'enum names': withNames,
      'enums as floats': text.replace(/("kind":|"code":)(\d)/g, '$1$2.0'),
      'bare numbers': text.replace(/(Nano":|intValue":)"(-?\d+)"/g, '$1$2'),
      protobuf: encodeOtlp(OTLP_SAMPLE),
      'pre-1.0 protobuf': encodeOtlp(OTLP_SAMPLE, { scopeField: 1000 }),
      "the collector's protobuf file": Buffer.concat(OTLP_REQUESTS.map((one) => framed(encodeOtlp(one)))),
    }),
  )('reads the same as %s', async ([, file]) => expect(await contentOf(file)).toEqual(await contentOf(OTLP_SAMPLE)));

  test('a list stays valid JSON when a number in it is none', async () => {
    const trace = await openTrace(text.replace('"9007199254740993"', '"9x"'));
    expect(valuesOf(readSpan(trace, 0).attributes).list).toBe('["9x","x",null]');
  });

  test('joins the parts of a trace from files in different formats', async () => {
    const trace = await openTrace(encodeOtlp(OTLP_REQUESTS[1]), OTLP_REQUESTS[0]);
    expect([...trace.table.parent]).toEqual([-1, 0]);
  });
});

describe('Zipkin', () => {
  const TREE = [
    'web: page 0-1000',
    '  web: call 100-600',
    '    web: connect 110-130',
    '    api: serve 150-550',
    '      api: query 200-300',
  ];

  test('hangs a server half under its client, with the children of its service', async () => {
    expect(outline((await openTrace(ZIPKIN_SAMPLE)).table)).toEqual(TREE);
    expect(outline((await openTrace([ZIPKIN_SAMPLE.toReversed()])).table)).toEqual(TREE);
  });

  test('pairs halves that are not marked as shared, with a warning', async () => {
    const { table } = await openTrace(JSON.stringify(ZIPKIN_SAMPLE).replace('"shared":true,', ''));
    expect(outline(table)).toEqual(TREE.with(3, `${TREE[3]} RepeatedId`));
  });

  test('merges fragments, also across files and when they come twice', async () => {
    const trace = await openTrace(ZIPKIN_SAMPLE.slice(1), ZIPKIN_SAMPLE.slice(0, 1), ZIPKIN_SAMPLE);
    const serve = readSpan(trace, 3);
    expect(outline(trace.table)).toEqual(TREE);
    expect(serve.attributes.map(({ key }) => key)).toEqual(['span.kind', 'zipkin.shared', 'late']);
    expect(serve.events).toMatchObject([{ time: 450_000, attributes: [{ key: 'event', value: 'ws' }] }]);
  });

  test('never merges a client and a server through a fragment that is neither', async () => {
    const span = { traceId: 'a', id: B };
    const file = [
      { ...span, timestamp: 5 },
      { ...span, kind: 'CLIENT' },
      { ...span, kind: 'SERVER' },
    ];
    expect([...(await openTrace(file)).table.kind]).toEqual([Kind.Client, Kind.Server]);
  });

  test('merges 50,000 fragments of one span', async () => {
    const pieces = Array.from({ length: 50_000 }, (_, n) => ({ traceId: 'a', id: A, tags: { [`k${n}`]: 'v' } }));
    expect(readSpan(await openTrace(pieces), 0).attributes).toHaveLength(50_000);
  });

  test('reads endpoints, and any error tag as a failure', async () => {
    const trace = await openTrace(ZIPKIN_SAMPLE);
    expect(valuesOf(readSpan(trace, 0).resource)).toEqual({ ip: '10.0.0.1' });
    expect(valuesOf(readSpan(trace, 1).attributes)).toMatchObject({ 'peer.service': 'api', 'peer.port': 80 });
    expect(valuesOf(readSpan(trace, 4).attributes)).toEqual({ error: 'timed out', 'otel.status_code': 'ERROR' });
    expect([...trace.table.flags].map((flags) => flags & Flag.Error)).toEqual([0, 0, 0, 0, 1]);
  });

  test('takes the service and kind of a v1 span from its annotations', async () => {
    const v1 = [
      { traceId: 'a', id: A, annotations: [{ timestamp: 1, value: 'sr', endpoint: { serviceName: 'web' } }] },
    ];
    expect((await contentOf(v1)).traces[0].spans).toMatchObject([{ service: 'web', kind: Kind.Server }]);
  });
});

describe('a Thrift batch', () => {
  test('keeps signed 64-bit IDs and values, and lets a reference outrank the parent field', async () => {
    const trace = await openTrace(samples.THRIFT_SAMPLE);
    const launch = readSpan(trace, 0);
    expect(outline(trace.table)).toEqual(['ios: launch 0-900', '  ios: fetch 200-500', '    ~ios: cache 600-650']);
    expect(launch).toMatchObject({ traceId: '0020000000000001fffffffffffffffe', spanId: '8000000000000001' });
    expect(launch.attributes.map(({ type, value }) => [type, value])).toEqual([
      ['string', 'home'],
      ['int64', '9223372036854775801'],
      ['float64', '2.0'],
      ['bool', false],
      ['binary', 'AP8Q'],
    ]);
    expect([valuesOf(launch.resource), launch.events[0].time, launch.warnings]).toEqual([{ os: '17' }, 100_000, []]);
    expect(readSpan(trace, 1).warnings).toEqual(['Its tracer marked it as incomplete.']);
  });

  test.for([
    `{"batch": ${samples.THRIFT_SAMPLE}}`,
    samples.THRIFT_SAMPLE.replace(/(Id\w*": -?\d+)/g, '$1.0'),
    `{"spans": ${samples.THRIFT_SPANS}, "process": ${samples.THRIFT_PROCESS}}`,
  ])('reads the same wrapped, with IDs as floats, or in another order (%#)', async (file) => {
    expect(await contentOf(file)).toEqual(await contentOf(samples.THRIFT_SAMPLE));
  });

  test('has a 64-bit trace ID where the high half is zero', async () => {
    const { table } = await openTrace({ spans: [{ traceIdLow: 255, traceIdHigh: 0, spanId: 1 }] });
    expect(table.traceId).toBe('00000000000000ff');
  });
});

describe('correlation spans', () => {
  const spans = samples.CORRELATION_SAMPLE;

  test('gives milliseconds, UUIDs, logs and fields of its own; a span without an end is still running', async () => {
    const trace = await openTrace(spans);
    const serve = readSpan(trace, 0);
    expect(outline(trace.table)).toEqual(['api: serve 0-249500', '  worker: poll 9500-9500 NoDuration']);
    expect(serve).toMatchObject({ traceId: '3f2b8c1e7a4d4c9b9e215d6f7a8b9c0d', spanId: spans[0].spanId });
    expect(valuesOf(serve.attributes)).toMatchObject({ ids: '[1,2]', userId: 7, errors: '["card"]', error: true });
    expect([serve.events[0].time, valuesOf(serve.events[0].attributes)]).toEqual([
      99_500_000,
      { message: 'declined', code: 402 },
    ]);
  });

  test.for(
    Object.entries({
      'one a line': lines(spans),
      'with a list of errors before its ID': [{ errors: spans[0].errors, ...spans[0] }, spans[1]],
      'with seconds': JSON.stringify(spans).replace('1790000000010', '1790000000.01'),
      'under "spans"': { traceId: spans[0].traceId, spans },
      'with ISO times': JSON.stringify(spans).replace('1790000000010', '"2026-09-21T16:13:20.01+02:00"'),
    }),
  )('reads the same %s', async ([, file]) => expect(await contentOf(file)).toEqual(await contentOf(spans)));

  test('takes a span without a name, and one with fields named like envelopes, in any chunks', async () => {
    const span = { result: { rows: 2 }, errors: [{ code: 5 }], spanId: C, startTime: 1790000000000 };
    const { traces, notices } = await contentOf([span], { sizes: [1] });
    expect([valuesOf(traces[0].spans[0].attributes), notices]).toEqual([
      { result: '{"rows":2}', errors: '[{"code":5}]' },
      [],
    ]);
  });

  test('does not take log lines for spans', async () => {
    const log = { traceId: spans[0].traceId, spanId: C, name: 'app', serviceName: 'api', message: 'hello' };
    expect(await contentOf(lines([log, ...spans]))).toEqual(await contentOf(spans));
  });
});

test("Python's console output gives status, events, links and resource", async () => {
  const trace = await openTrace(samples.JSON_SAMPLES.python);
  const span = readSpan(trace, 0);
  expect(trace.table).toMatchObject({ traceId: TRACE_ID, startTime: 1790000000000001000n });
  expect(span).toMatchObject({ spanId: A, service: 'billing', duration: 249_999_000, events: [{ time: 200_000_000 }] });
  expect(valuesOf(span.attributes)).toEqual({
    ...{ items: '["a","b"]', total: 9.5, 'span.kind': 'server', error: true },
    ...{ 'otel.status_code': 'ERROR', 'otel.status_description': 'ValueError: no card' },
  });
  expect(span.references).toMatchObject([{ type: 'follows-from', spanId: C, attributes: [{ value: 'retry' }] }]);
  expect(valuesOf(span.resource)).toEqual({ 'telemetry.sdk.language': 'python' });
});
