import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawJaegerTrace, openTraces, TRACE_ID } from '../trace/testing/drawTrace';
import { exportJaeger } from './jaeger/exportJaeger';
import { exportOtlp } from './otlp/exportOtlp';
import { jaegerTrace, otlpRequest, runs, spell, zipkinSpans } from './testing/arbitraries';
import { cases, hasCorpus, manifest, readCase, readCorpus } from './testing/corpus';
import { describeTrace } from './testing/describeTrace';
import { encodeOtlp } from './testing/encodeOtlp';
import { A, B, JAEGER_SAMPLE, JSON_SAMPLES, OTLP_SAMPLE, ZIPKIN_SAMPLE } from './testing/samples';

const EXPORTERS = {
  Jaeger: exportJaeger,
  'indented Jaeger': (traces) => exportJaeger(traces, { pretty: true }),
  OTLP: exportOtlp,
};

const exported = async (exporter, ...files) => [...exporter(await openTraces(...files))].join('');

describe.for(Object.entries(EXPORTERS))('%s', ([, exporter]) => {
  async function expectRoundTrip(...files) {
    const again = await openTraces(await exported(exporter, ...files));
    expect(again.map(describeTrace)).toEqual((await openTraces(...files)).map(describeTrace));
  }

  test.for([
    ...Object.entries({ ...JSON_SAMPLES, protobuf: encodeOtlp(OTLP_SAMPLE) }),
    ...cases.filter((one) => !one.expect.refused).map(({ file }) => [file, readCase(file)]),
  ])('gives %s back', ([, file]) => expectRoundTrip(file));

  test.skipIf(!hasCorpus)('gives every public file back', async () => {
    for (const { file } of manifest) await expectRoundTrip(readCorpus(file));
  });

  test('gives back a trace whose files use one process ID for different services', async () => {
    const part = (spanID, serviceName) => ({
      spans: [{ ...JAEGER_SAMPLE.spans[0], spanID }],
      processes: { p1: { serviceName } },
    });
    await expectRoundTrip(part(A, 'web'), part(B, 'db'));
  });

  test.for([
    ['Jaeger', jaegerTrace],
    ['OTLP', otlpRequest],
    ['Zipkin', zipkinSpans],
  ])('gives any odd %s trace back', async ([, inputs]) => {
    await fc.assert(
      fc.asyncProperty(inputs, (input) => expectRoundTrip(spell(input))),
      runs(100),
    );
  });

  test.for(Object.entries(JSON_SAMPLES))('adds no span to the %s file that it came from', async ([, file]) => {
    const [both] = await openTraces(file, await exported(exporter, file));
    expect(both.table.count).toBe((await openTraces(file))[0].table.count);
  });

  test('leaves text that looks like its own marker for numbers', async () => {
    const tags = ['{"#":"1.0"}', { '#': '1.0' }].map((value) => ({ key: '#', value }));
    await expectRoundTrip({ spans: [{ traceID: TRACE_ID, spanID: A, tags }] });
  });

  test('comes in pieces', async () => {
    const traces = await openTraces(drawJaegerTrace(`web: root 0-9\n${'  db: query 1-2\n'.repeat(3000)}`));
    const pieces = [...exporter(traces)];
    expect(pieces.length).toBeGreaterThan(5);
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(100_000);
  });
});

describe('Jaeger JSON', () => {
  const reply = (data) => ({ data, total: 0, limit: 0, offset: 0, errors: null });

  test('is what the query API answers', async () => {
    expect(await exported(exportJaeger, JAEGER_SAMPLE)).toBe(JSON.stringify(reply([JAEGER_SAMPLE])));
    expect(await exported(EXPORTERS['indented Jaeger'], JAEGER_SAMPLE)).toBe(
      JSON.stringify(reply([JAEGER_SAMPLE]), null, 2),
    );
    expect(JSON.parse(await exported(exportJaeger))).toEqual(reply([]));
  });

  test('has fractions only where there are nanoseconds', async () => {
    const text = await exported(exportJaeger, OTLP_SAMPLE);
    expect(text).toContain('"startTime":1790000000000000.001,"duration":9000.002,');
    expect(text).toContain('"startTime":1790000000001000,"duration":3000.007,');
  });

  test('quotes an integer that JavaScript would round', async () => {
    const compact = JSON.stringify(JAEGER_SAMPLE).replace('"9223372036854775801"', '9223372036854775801');
    expect(await exported(exportJaeger, compact)).toContain('"type":"int64","value":"9223372036854775801"');
  });
});

describe('OTLP JSON', () => {
  const spansOf = (text) =>
    JSON.parse(text).resourceSpans.flatMap((group) => group.scopeSpans.flatMap((one) => one.spans));

  test('puts kind, status, scope and parent back into their fields', async () => {
    const sent = structuredClone(OTLP_SAMPLE);
    delete sent.resourceSpans[0].scopeSpans[0].spans[0].droppedAttributesCount;
    sent.resourceSpans[1].scopeSpans[0].scope = {};
    expect(JSON.parse(await exported(exportOtlp, sent))).toEqual(sent);
  });

  test('has the full-length IDs and the status that a collector needs', async () => {
    const spans = spansOf(await exported(exportOtlp, ZIPKIN_SAMPLE));
    expect(spans.find(({ name }) => name === 'connect')).toMatchObject({
      traceId: '000000000000000000ab00ab00ab00ab',
      spanId: '00000000000000dd',
      parentSpanId: B,
    });
    expect(spans.filter(({ status }) => status.code === 2).map(({ name }) => name)).toEqual(['query']);
  });

  test('writes an integer beyond 64 bits as a double, with every digit', async () => {
    const tags = [{ key: 'k', type: 'int64', value: '18446744073709551615' }];
    const text = await exported(exportOtlp, { spans: [{ traceID: TRACE_ID, spanID: A, tags }] });
    expect(text).toContain('{"doubleValue":18446744073709551615}');
  });

  test('gathers the spans of a service, except where that would reorder a tie', async () => {
    const groupsOf = async (picture) => JSON.parse(await exported(exportOtlp, drawJaegerTrace(picture))).resourceSpans;
    expect(await groupsOf('a: root 0-9\n b: one 1-2\n a: two 2-3\n b: three 3-4')).toHaveLength(2);
    expect(await groupsOf('a: root 0-9\n b: one 1-2\n a: two 1-3')).toHaveLength(3);
  });
});
