import { describe, expect, test } from 'vitest';
import { findSpans } from '../analysis/search/find';
import { summarizeTrace } from '../analysis/summary/summary';
import { readSpan } from '../trace/readSpan';
import { openTrace, openTraces } from '../trace/testing/drawTrace';
import { exportJaeger } from './jaeger/exportJaeger';
import { exportOtlp } from './otlp/exportOtlp';
import { readTraceFile } from './readTraces';
import { hasCorpus, readCase, readCorpus } from './testing/corpus';
import { contentOf, refusalOf, toBytes, valuesOf } from './testing/reading';
import { JSON_SAMPLES } from './testing/samples';

const dump = (file) => readCase(`dumps/${file}`);
const parsed = (file) => JSON.parse(dump(file));
const linesOf = (file) =>
  String(dump(file))
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

const REFUSED = {
  'chrome-events.json': 'Chrome trace events',
  'cloudtrace-v1-list.json': 'Google Cloud Trace',
  'cloudtrace-v1.json': 'Google Cloud Trace',
  'datadog-agent.json': 'Datadog',
  'elastic-apm-search-reply.json': 'Elastic APM',
  'sentry-transaction.json': 'Sentry',
  'skywalking-query.json': 'SkyWalking',
  'tempo-search-reply.json': 'Tempo search',
  'zipkin-proto3.bin': 'Zipkin protobuf',
};

async function countsOf(bytes) {
  const summaries = (await openTraces(bytes)).map(summarizeTrace);
  const sum = (key) => summaries.reduce((total, summary) => total + summary[key], 0);
  const durationUs = Math.round(Math.max(...summaries.map((summary) => summary.durationUs)));
  return { traces: summaries.length, spans: sum('spans'), roots: sum('roots'), errors: sum('errors'), durationUs };
}

describe.for(parsed('cases.json').filter(({ file }) => !(file in REFUSED)))('$file', (one) => {
  test('gives its counts, also after an export', async () => {
    expect(await countsOf(dump(one.file))).toEqual(one.expect);
    for (const exporter of [exportOtlp, exportJaeger]) {
      expect(await countsOf([...exporter(await openTraces(dump(one.file)))].join(''))).toEqual(one.expect);
    }
  });

  test('finds each span by the key and by the value of each of its attributes', async () => {
    const [trace] = await openTraces(dump(one.file));
    for (let index = 0; index < trace.table.parent.length; index++) {
      const { name, attributes } = readSpan(trace, index);
      const texts = [name, ...attributes.flatMap(({ key, value }) => [key, String(value)])];
      for (const text of texts.filter((word) => /^[\w.]+$/.test(word))) {
        expect([...(await findSpans(trace, text))], text).toContain(index);
      }
    }
  });

  test('reads the same in small chunks, and as UTF-16 with CRLF', async () => {
    const whole = await contentOf(dump(one.file));
    const saved = Buffer.from(`\ufeff${String(dump(one.file)).replace(/\r?\n/g, '\r\n')}`, 'utf16le');
    expect(await contentOf(dump(one.file), { sizes: [1, 7] })).toEqual(whole);
    if (!/\.(zip|bin)$/.test(one.file)) expect(await contentOf(saved, { sizes: [13] })).toEqual(whole);
  });
});

test.for(Object.entries(REFUSED))('%s is refused by name', async ([file, name]) => {
  expect(await refusalOf(dump(file))).toContain(name);
});

test.skipIf(!hasCorpus).for([
  ['es-jaeger-bulk-tags-as-fields.ndjson', { traces: 14, spans: 379, errors: 18, durationUs: 842369 }],
  ['dataprepper-bulk.ndjson', { traces: 41, spans: 500, errors: 16, durationUs: 467034 }],
  ['dataprepper-msearch-reply.json', { traces: 1, spans: 51, errors: 3, durationUs: 870879 }],
  ['opensearch-ss4o.json', { traces: 5, spans: 10, errors: 0, durationUs: 316995 }],
  ['langfuse-langgraph.json', { traces: 1, spans: 9, errors: 0, durationUs: 2610000 }],
  ['xray-api-trace.json', { traces: 1, spans: 12, errors: 3, durationUs: 169000 }],
  ['collector-debug.txt', { traces: 2, spans: 2, errors: 1, durationUs: 1000000 }],
  ['zipkin-v1.json', { traces: 1, errors: 0, durationUs: 13767 }],
])('the public file %s gives its counts', async ([file, counts]) => {
  expect(await countsOf(readCorpus(`dumps/${file}`))).toMatchObject(counts);
});

test('a file says what it was read as', async () => {
  const formatsOf = async (file) => (await readTraceFile('file', [toBytes(file)])).formats;
  expect(await formatsOf(JSON_SAMPLES.otlp + JSON_SAMPLES.jaeger)).toEqual(['OTLP JSON', 'Jaeger JSON']);
  expect(await formatsOf(dump('jaeger-api-v2-grpcurl.json'))).toEqual(["Jaeger's protobuf model as JSON"]);
});

test.for([
  ['no times', { startTime: 'noon' }],
  ['dates in 1970', { startTime: 1200, endTime: 1300 }],
  ['no durations', { endTime: undefined, elapsed: 5 }],
  ['no names', { name: undefined, label: 'pay' }],
  ['no trace ID', { traceId: '0000' }],
])('spans with %s throughout are refused, and one among sound ones is not', async ([symptom, change]) => {
  const span = (spanId) => ({ traceId: 'ab', spanId, name: 'pay', startTime: 1790000000000, endTime: 1790000000005 });
  const odd = ['1', '2'].map((id) => ({ ...span(id), ...change }));
  expect(await refusalOf(odd)).toContain(`looks like Correlation spans, but its spans would have ${symptom};`);
  expect((await contentOf([odd[0], span('2')])).traces.flatMap(({ spans }) => spans)).toHaveLength(2);
});

test.for([
  ['grafana-rows.json', parsed],
  ['es-jaeger-tags-as-fields.ndjson', linesOf],
])('the spans of %s are not taken for plain Jaeger spans under "spans"', async ([file, spansOf]) => {
  expect(await contentOf({ spans: spansOf(file) })).toEqual(await contentOf(dump(file)));
});

test('a reply that is one page of a search says so', async () => {
  const reply = parsed('es-jaeger-search-reply.json');
  reply.hits.total.value = 63;
  expect((await contentOf(reply)).notices).toEqual([
    expect.stringContaining('one page of a search, with 4 of 63 hits'),
  ]);
  expect((await contentOf(reply.hits.hits)).notices).toEqual([]);
});

test('tags that are fields get their dots back', async () => {
  const root = readSpan(await openTrace(dump('es-jaeger-tags-as-fields.ndjson')), 0);
  expect(valuesOf([...root.attributes, ...root.resource])).toEqual({
    'span.kind': 'server',
    'basket.size': 3,
    'host.name': 'box-1',
  });
});

test('Next.js spans are on the wall clock', async () => {
  expect((await openTrace(dump('nextjs-trace.jsonl'))).table.startTime).toBe(1772445600000000000n);
});

test("Langfuse's tokens count once, whichever of its two lists comes first", async () => {
  const [root] = parsed('langfuse-download.json').observations;
  const observations = [{ ...root, type: 'GENERATION', usageDetails: { input: 60, input_cache_read: 40, output: 15 } }];
  const trace = { id: root.traceId, observations: [{ ...observations[0], metadata: null }] };
  for (const file of [
    { trace, observations },
    { observations, trace },
  ]) {
    expect(summarizeTrace(await openTrace(file))).toMatchObject({
      name: 'web: GET /basket',
      spans: 1,
      tokens: { input: 60, cacheRead: 40, output: 15 },
    });
  }
});
