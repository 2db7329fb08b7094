import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { summarize } from '../analysis/summary/summary';
import { splitByTrace } from '../trace/joinParts';
import { TraceSet } from '../trace/traceSet';
import { FormatError } from './errors';
import { exportJaeger } from './jaeger/exportJaeger';
import { exportOtlp } from './otlp/exportOtlp';
import { JAEGER, jaegerResource } from './jaeger/span';
import { asList, asText, parseExact } from './json/values';
import { OTLP, otlpResource, scopeAttributes } from './otlp/span';
import { readTraceFile, readTraces } from './readTraces';
import { newOrigin, SpanSink } from './spanSink';
import { chunkSizes, jaegerTrace, mutated, otlpRequest, runs, spell, style, zipkinSpans } from './testing/arbitraries';
import { tarOf, zipOf, zstdOf } from './testing/containers';
import { readCase } from './testing/corpus';
import { describeTrace } from './testing/describeTrace';
import { encodeOtlp, framed } from './testing/encodeOtlp';
import { contentOf, inChunks, toBytes } from './testing/reading';
import { JSON_SAMPLES, OTLP_REQUESTS, OTLP_SAMPLE } from './testing/samples';

/** The traces of `[span, origin]` pairs, by the whole-span decoders alone. */
function decodeWhole(pairs) {
  const sink = new SpanSink(Infinity);
  for (const [span, origin] of pairs) {
    const bytes = toBytes(spell(span));
    sink.addRecord(origin.format.decode(bytes, origin), origin, bytes, 0, bytes.length);
  }
  return [...new TraceSet(splitByTrace(sink.records))].map(describeTrace);
}

const exact = (value) => parseExact(spell(value ?? {}));

function decodeJaeger({ spans, processes, warnings }) {
  const traceWarnings = asList(warnings).map(asText);
  const originOf = (span) => ({
    ...newOrigin(JAEGER, jaegerResource(exact(processes[span.processID]))),
    traceWarnings,
  });
  return decodeWhole(spans.map((span) => [span, originOf(span)]));
}

function decodeOtlp({ resourceSpans }) {
  const pairs = resourceSpans.flatMap(({ resource, scopeSpans }) =>
    scopeSpans.flatMap(({ scope, spans }) => {
      const origin = {
        ...newOrigin(OTLP),
        ...otlpResource(exact(resource)),
        attributes: scopeAttributes(exact(scope)),
      };
      return spans.map((span) => [span, origin]);
    }),
  );
  return decodeWhole(pairs);
}

describe('at any chunk boundary, key order, spacing and escaping', () => {
  test.for([
    ['Jaeger', jaegerTrace, decodeJaeger],
    ['OTLP', otlpRequest, decodeOtlp],
  ])('the %s scanner agrees with the whole-span decoder', async ([, inputs, decode]) => {
    const property = fc.asyncProperty(inputs, style, chunkSizes, async (input, how, sizes) => {
      expect(await contentOf(spell(input, how), { sizes })).toEqual({ traces: decode(input), notices: [] });
    });
    await fc.assert(property, runs(200));
  });

  test('protobuf agrees with the decoder of its JSON form', async () => {
    const property = fc.asyncProperty(otlpRequest, fc.boolean(), chunkSizes, async (request, inFrame, sizes) => {
      const bytes = inFrame ? framed(encodeOtlp(request)) : encodeOtlp(request);
      expect(await contentOf(bytes, { sizes })).toEqual({ traces: decodeOtlp(request), notices: [] });
    });
    await fc.assert(property, runs(200));
  });

  test('Zipkin reads the same', async () => {
    const property = fc.asyncProperty(zipkinSpans, style, chunkSizes, async (spans, how, sizes) => {
      expect(await contentOf(spell(spans, how), { sizes })).toEqual(await contentOf(spell(spans)));
    });
    await fc.assert(property, runs(100));
  });
});

const SEEDS = {
  ...JSON_SAMPLES,
  protobuf: encodeOtlp(OTLP_SAMPLE),
  frames: Buffer.concat(OTLP_REQUESTS.map((request) => framed(encodeOtlp(request)))),
  gzip: gzipSync(JSON_SAMPLES.jaeger),
  utf16: Buffer.from(JSON_SAMPLES.python, 'utf16le'),
};

/** Does to an input all that the product does. Only the reading may fail, and only with a `FormatError`. */
async function outcomeOf(bytes, sizes, read = readTraces) {
  const input = await read(inChunks(bytes, sizes)).catch((error) => {
    if (!(error instanceof FormatError)) throw error;
  });
  if (!input) return 'refused';
  const traces = [...new TraceSet(input.parts)];
  for (const exporter of [exportJaeger, exportOtlp]) JSON.parse([...exporter(traces)].join(''));
  for (const { table } of traces) expect(Number.isFinite(summarize(table).durationUs)).toBe(true);
  return traces.map(describeTrace);
}

test.for(Object.entries(SEEDS))('mutated %s opens or is refused, the same in any chunks', async ([, seed]) => {
  const property = fc.asyncProperty(mutated(toBytes(seed)), chunkSizes, async (bytes, sizes) => {
    expect(await outcomeOf(bytes, sizes)).toEqual(await outcomeOf(bytes, [Infinity]));
  });
  await fc.assert(property, runs(150));
});

test.for(Object.entries(JSON_SAMPLES))('%s with any value in any place opens or is refused', async ([, seed]) => {
  const places = [...seed.matchAll(/"[^"\\]*"(?=\s*[,}\]])|(?<=:\s*)(?:-?[\d.]+(?=\s*[,}])|null|\[\])/g)];
  const odd = ['1e99', '-1e99', '"1e99"', '18446744073709551615', '-1', '0', '""', '[null]', '[[]]', '{}', '"{"'];
  const value = fc.oneof(fc.constantFrom(...odd), fc.json({ maxDepth: 2 }));
  const property = fc.asyncProperty(fc.constantFrom(...places), value, async (place, json) => {
    const text = seed.slice(0, place.index) + json + seed.slice(place.index + place[0].length);
    expect(await outcomeOf(toBytes(text), [64])).toEqual(await outcomeOf(toBytes(text), [Infinity]));
  });
  await fc.assert(property, runs(100));
});

const readAsFile = (chunks) => readTraceFile('file', chunks);
const dumpNames = JSON.parse(readCase('dumps/cases.json')).map(({ file }) => file);
const DUMPS = {
  ...Object.fromEntries(dumpNames.map((file) => [file, readCase(`dumps/${file}`)])),
  zip: await zipOf({ a: JSON_SAMPLES.jaeger, b: JSON_SAMPLES.zipkin }, { level: 0 }),
  tar: await tarOf({ a: JSON_SAMPLES.jaeger, b: JSON_SAMPLES.zipkin }),
  zstd: zstdOf(JSON_SAMPLES.otlp),
};

test.for(Object.entries(DUMPS))('the mutated file %s opens or is refused, the same in any chunks', async ([, seed]) => {
  const property = fc.asyncProperty(mutated(seed), chunkSizes, async (bytes, sizes) => {
    expect(await outcomeOf(bytes, sizes, readAsFile)).toEqual(await outcomeOf(bytes, [Infinity], readAsFile));
  });
  await fc.assert(property, runs(15));
});
