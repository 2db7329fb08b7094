import { expect, test } from 'vitest';
import { readContent } from '../analysis/agents/content';
import { findRun } from '../analysis/agents/run';
import { summarizeTrace } from '../analysis/summary/summary';
import { openTrace } from '../trace/testing/drawTrace';
import { readCase } from './testing/corpus';
import { contentOf, refusalOf, valuesOf } from './testing/reading';

const dump = (file) => String(readCase(`dumps/${file}`));
const parsed = (file) => JSON.parse(dump(file));
const tracesOf = async (file) => (await contentOf(file)).traces;
const firstAttributes = async (file) => valuesOf((await tracesOf(file))[0].spans[0].attributes);

const snakeKeys = (object) =>
  Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key.replace(/[A-Z]/g, (char) => `_${char.toLowerCase()}`), value]),
  );

test.for([
  [
    'with IDs as traceparent headers',
    'dotnet-console.txt',
    (text) =>
      text.replace(
        /Activity.TraceId: +(\w+)\nActivity.SpanId: +(\w+)\n.*\n(?:Activity.ParentSpanId: +(\w+)\n)?/g,
        (_, trace, span, parent) =>
          `Activity.Id: 00-${trace}-${span}-01\n${parent ? `Activity.ParentId: 00-${trace}-${parent}-01\n` : ''}`,
      ),
  ],
  ['indented', 'dotnet-console.txt', (text) => text.replace(/^/gm, '   ')],
  [
    'with numbers for statuses',
    'go-stdouttrace.json',
    (text) => text.replace('"Code": "Error"', '"Code": 1').replace('"Code": "Unset"', '"Code": 0'),
  ],
  ['with comments and last commas', 'node-console.txt', (text) => text.replace(/\n\}/g, ',\n  // ...\n}')],
  [
    'as one message of a JSON log',
    'collector-debug.log',
    (text) => ({ level: 'info', msg: text.slice(text.indexOf('ResourceSpans #')) }),
  ],
  ['without its first header', 'collector-debug.log', (text) => text.replace(/^[^]*?ResourceSpans #0\n/, '')],
  [
    "with Go's units",
    'jaeger-api-v2-grpcurl.json',
    (text) => text.replace(/"(0\.\d+)s"/g, (_, seconds) => `"${Math.round(seconds * 1e6)}us"`),
  ],
  [
    'with exponents',
    'grafana-rows.json',
    (text) => text.replace(/(?<="startTime": )[\d.]+/g, (millis) => Number(millis).toExponential()),
  ],
  [
    'by trace ID',
    'xray-batch-get-traces.json',
    (text) => Object.fromEntries(JSON.parse(text).Traces.map((trace) => [trace.Id, trace])),
  ],
  ['in snake case', 'langfuse-observations.json', (text) => JSON.parse(text).data.map(snakeKeys)],
  [
    'as rows of a data frame',
    'phoenix-rest-spans.json',
    (text) =>
      JSON.parse(text).data.map(({ context, start_time, end_time, ...span }) => ({
        ...span,
        'context.trace_id': context.trace_id,
        'context.span_id': context.span_id,
        start_time: Date.parse(start_time),
        end_time: Date.parse(end_time),
        'attributes.llm.model_name': null,
      })),
  ],
  ['after zeros that a crash left', 'node-console.txt', (text) => `${'\0'.repeat(40)}\n${text}`],
])('%s, %s reads the same', async ([, file, change]) => {
  const changed = change(dump(file));
  expect(changed).not.toBe(dump(file));
  expect(await tracesOf(changed)).toEqual(await tracesOf(dump(file)));
});

test('a Next.js span on the wall clock is not shifted with the others', async () => {
  const late = { name: 'navigation', id: 99, duration: 1000, timestamp: 1772445600300000, startTime: 1772445600302 };
  const { traceId } = JSON.parse(dump('nextjs-trace.jsonl').split('\n')[0])[0];
  const trace = await openTrace(`${JSON.stringify([{ ...late, traceId }])}\n${dump('nextjs-trace.jsonl')}`);
  expect(summarizeTrace(trace)).toMatchObject({ spans: 5, durationUs: 301_000 });
});

test("Kibana's triple quotes keep their text", async () => {
  const query = 'SELECT "a"\n\nFROM {b\n2026-03-02 10:00:00 INFO \\n "c"';
  const reply = parsed('es-jaeger-search-reply.json');
  reply.hits.hits[0]._source.tags = [{ key: 'query', type: 'string', value: 'QUERY' }];
  const shown = JSON.stringify(reply, null, 2).replace('"QUERY"', `"""${query}"""`);
  expect(await firstAttributes(shown)).toEqual({ query });
});

test('a stack trace in the debug output is one value', async () => {
  const stack = 'Failure: no (really)\n\tat a.b(A.java:1)\n\tat c.d(C.java:2)\n';
  const text = dump('collector-debug.log').replace(
    /Status message.*\n/,
    `$&Attributes:\n     -> stack: Str(${stack})\n`,
  );
  expect(await firstAttributes(text)).toMatchObject({ stack });
});

test("ClickHouse's maps may be text", async () => {
  const row = { ...JSON.parse(dump('clickhouse-otel-traces.jsonl').split('\n')[0]), SpanAttributes: "{'a':'it\\'s'}" };
  expect(await firstAttributes(row)).toMatchObject({ a: "it's" });
});

test("Phoenix's tree of attributes gives tokens and messages", async () => {
  const llm = {
    token_count: { prompt: 60, completion: 15 },
    input_messages: [{ message: { role: 'user', content: 'Hi' } }],
  };
  const span = { ...parsed('phoenix-rest-spans.json').data[0], span_kind: 'LLM', attributes: { llm } };
  expect(summarizeTrace(await openTrace(span)).tokens).toMatchObject({ input: 60, output: 15 });
  expect(await firstAttributes(span)).toMatchObject({ 'llm.input_messages.0.message.content': 'Hi' });
});

test('a Langfuse generation gives its tokens without their details, and messages of any shape', async () => {
  const input = [{ role: 'user', parts: [{ type: 'text', content: 'Hi' }] }];
  const output = { candidates: [{ content: { role: 'model', parts: [{ text: 'Hello' }] } }] };
  const usage = { usageDetails: {}, usage: null, inputUsage: 60, outputUsage: 15 };
  const trace = await openTrace({
    ...parsed('langfuse-observations.json').data[0],
    type: 'GENERATION',
    input,
    output,
    ...usage,
  });
  const { nodes } = await findRun(trace, () => undefined);
  expect(summarizeTrace(trace).tokens).toMatchObject({ input: 60, output: 15 });
  expect(
    readContent(
      trace,
      nodes.find(({ kind }) => kind === 'model'),
    ),
  ).toMatchObject({
    prompt: [{ role: 'user', parts: [{ text: 'Hi' }] }],
    reply: [{ role: 'assistant', parts: [{ text: 'Hello' }] }],
  });
});

test("PHP's console output opens", async () => {
  const text = `[{"name": "pay", "context": {"trace_id": "ab", "span_id": "cd"}, "resource": {"service.name": "shop"},
    "parent_span_id": "", "kind": "KIND_SERVER", "start": 1790000000000000001, "end": 1790000000002000001,
    "status": {"code": "Error", "description": ""}}]`;
  expect(summarizeTrace(await openTrace(text))).toMatchObject({ name: 'shop: pay', errors: 1, durationUs: 2000 });
});

test.for([
  ['langfuse-observations.json', { meta: { page: 1, totalPages: 3 } }],
  ['phoenix-rest-spans.json', { next_cursor: 'U3Bhbjo5' }],
])('%s says when it is one page', async ([file, more]) => {
  expect((await contentOf(dump(file))).notices).toEqual([]);
  expect((await contentOf({ ...parsed(file), ...more })).notices).toEqual([expect.stringContaining('is one page')]);
});

test.for([
  ['verbosity: detailed', 'ScopeTraces #0 shop\npay 69a55fa03c1d4e5f8a7b6c5d4e3f2a1b a1b2c3d4e5f60001'],
  ['Ruby', '#<struct OpenTelemetry::SDK::Trace::SpanData\n name="pay",'],
  ['Rust', 'Span #0\n\tName        : pay\n\tTraceFlags  : TraceFlags(1)'],
  ['C++', '{\n  name          : pay\n  span kind     : Server\n}'],
  ['JSONEachRow', 'Row 1:\nSpanId:    a1\nSpanName:  pay'],
  ['JSONEachRow', { meta: [{ name: 'SpanId', type: 'String' }], data: [['a1']] }],
  ['JSONEachRow', { SpanId: ['a1'], SpanName: ['pay'], Duration: [5] }],
  ['Elasticsearch exporter', { '@timestamp': '1.5', span_id: 'a1', duration: 5, kind: 'Server', resource: {} }],
  ['line 1 has no times', 'Span #0\n    ID             : a1\n    Name           : pay'],
])('a refusal says "%s"', async ([words, file]) => {
  expect(await refusalOf(file)).toContain(words);
});
