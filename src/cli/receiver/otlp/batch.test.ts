import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { field, hex, protobufRequest } from '../testing/protobuf';
import { pair, request, span, spanIdOf, spansIn, traceIdOf } from '../testing/requests';
import { resourcesJson, splitItems } from './batch';
import { batchOfJson } from './fromJson';
import { batchOfProtobuf } from './fromProtobuf';
import { SPANS } from './signals';

const readProtobuf = (body) => batchOfProtobuf(body, SPANS);

const read = (body) => batchOfJson(Buffer.from(typeof body === 'string' ? body : JSON.stringify(body, null, 2)), SPANS);
const written = (spans) => ({ resourceSpans: JSON.parse(resourcesJson(spans)) });

const IDS = [field(1, hex(traceIdOf(1))), field(2, hex(spanIdOf(1)))];

test('every field of standard JSON passes unchanged', () => {
  const attributes = [
    pair('text', 'a\n"😀'),
    { key: 'int', value: { intValue: '-9223372036854775808' } },
    {
      key: 'list',
      value: { arrayValue: { values: [{ boolValue: false }, { doubleValue: 1.5 }, { doubleValue: 'NaN' }, {}] } },
    },
    { key: 'map', value: { kvlistValue: { values: [{ key: 'bytes', value: { bytesValue: 'AP8=' } }] } } },
  ];
  const counts = { attributes, droppedAttributesCount: 1 };
  const full = span(1, 2, {
    ...{ ...counts, traceState: 'a=b', flags: 257, kind: 3, droppedEventsCount: 2, droppedLinksCount: 3 },
    events: [{ timeUnixNano: '18446744073709551615', name: 'sent', ...counts }],
    links: [{ traceId: traceIdOf(2), spanId: spanIdOf(3), traceState: 'c=d', flags: 1, ...counts }],
    status: { code: 2, message: 'no' },
  });
  const scopeSpans = [
    { scope: { name: 'lib', version: '1', ...counts }, schemaUrl: 's', spans: [full] },
    { spans: [span(1)] },
  ];
  const whole = {
    resourceSpans: [{ resource: counts, schemaUrl: 'r', scopeSpans }, { scopeSpans: [{ spans: [span(2), span(3)] }] }],
  };
  expect(written(read(whole).items)).toEqual(whole);
});

test('other spellings become the standard one, digit for digit', () => {
  const { items } =
    read(`\ufeff{"future":1,"resource_spans":[{"instrumentationLibrarySpans":[{"instrumentationLibrary":{"name":"old"},"spans":[{
    "trace_id":"AAECAwQFBgcICQoLDA0ODw==","span_id":"AB","parentSpanId":"","kind":"SPAN_KIND_SERVER","future":{},"name":null,
    "start_time_unix_nano":1790000000000000001,"status":{"code":"STATUS_CODE_ERROR"},
    "attributes":[{"key":"a","value":{"int_value":9007199254740993}},{"key":"b","value":{"intValue":1e21}}]}]}]}]}`);
  expect(written(items).resourceSpans[0].scopeSpans).toEqual([
    {
      scope: { name: 'old' },
      spans: [
        {
          traceId: '000102030405060708090a0b0c0d0e0f',
          spanId: '00000000000000ab',
          kind: 2,
          startTimeUnixNano: '1790000000000000001',
          status: { code: 2 },
          attributes: [
            { key: 'a', value: { intValue: '9007199254740993' } },
            { key: 'b', value: { doubleValue: 1e21 } },
          ],
        },
      ],
    },
  ]);
});

test('protobuf keeps its numbers, and skips fields that are not known', () => {
  const numbers = new BinaryWriter()
    .tag(7, WireType.Bit64)
    .fixed64(2n ** 64n - 1n)
    .tag(10, WireType.Varint)
    .uint32(4)
    .tag(16, WireType.Bit32)
    .fixed32(769)
    .tag(99, WireType.Varint)
    .uint32(1);
  const value = (writer) => field(9, field(1, 'k'), field(2, writer.finish()));
  const values = [
    new BinaryWriter().tag(3, WireType.Varint).int64(-(2n ** 63n)),
    new BinaryWriter().tag(4, WireType.Bit64).double(-Infinity),
  ];
  const { items: spans } = readProtobuf(
    Buffer.from(protobufRequest([...IDS, field(4), numbers.finish(), ...values.map(value)])),
  );
  expect(spansIn(written(spans))).toEqual([
    {
      traceId: traceIdOf(1),
      spanId: spanIdOf(1),
      startTimeUnixNano: '18446744073709551615',
      droppedAttributesCount: 4,
      flags: 769,
      attributes: [
        { key: 'k', value: { intValue: '-9223372036854775808' } },
        { key: 'k', value: { doubleValue: '-Infinity' } },
      ],
    },
  ]);
});

const nested = (levels) => Array.from({ length: levels }).reduce((value) => ({ arrayValue: { values: [value] } }), {});

test.each([
  [{ traceId: 'not hex' }, 'traceId cannot be "not hex"'],
  [{ traceId: '0'.repeat(32) }, 'not to zero'],
  [{ spanId: undefined }, 'must be set'],
  [{ parentSpanId: 'f'.repeat(17) }, 'parentSpanId cannot be'],
  [{ startTimeUnixNano: '-1' }, 'startTimeUnixNano cannot be'],
  [{ attributes: { a: 1 } }, 'attributes must be a list'],
  [{ attributes: [{ key: 'a', value: nested(150) }] }, 'nested too deeply'],
])('a span that is not valid costs only itself (%#)', (fields, reason) => {
  const { items: spans, rejected } = read(request([span(1, 1, fields), span(2)]));
  expect(spans.map(({ traceId }) => traceId)).toEqual([traceIdOf(2)]);
  expect(rejected).toEqual({ count: 1, reason: expect.stringContaining(reason) });
});

test('so does one in protobuf', () => {
  const body = protobufRequest([IDS[0], field(2, hex('ff'.repeat(9))), field(5, 'bad')], [...IDS, field(5, 'good')]);
  const { items: spans, rejected } = readProtobuf(Buffer.from(body));
  expect([spansIn(written(spans))[0].name, rejected.count]).toEqual(['good', 1]);
});

test('damaged protobuf is refused or gives valid JSON', () => {
  const whole = Buffer.from(
    protobufRequest([...IDS, field(5, 'name'), field(9, field(1, 'k'), field(2, field(1, 'v')))]),
  );
  let accepted = 0;
  const property = fc.property(fc.nat(whole.length - 1), fc.nat(255), (at, byte) => {
    let spans;
    try {
      ({ items: spans } = readProtobuf(Buffer.from(whole.with(at, byte))));
    } catch {
      return;
    }
    accepted++;
    for (const one of spansIn(written(spans))) expect(one.traceId + one.spanId).toMatch(/^[0-9a-f]{48}$/);
  });
  fc.assert(property, { seed: 8, numRuns: 500 });
  expect(accepted).toBeGreaterThan(0);
  for (let end = 1; end < whole.length; end++) expect(() => readProtobuf(whole.subarray(0, end))).toThrow();
});

test('a split keeps every span, with its resource', () => {
  const all = Array.from({ length: 100 }, (_, at) => span(at));
  const resourceSpans = [request(all.slice(0, 50), 'a'), request(all.slice(50), 'b')].flatMap(
    (one) => one.resourceSpans,
  );
  const runs = splitItems(read({ resourceSpans }).items, 2000);
  expect(Math.max(...runs.map((run) => resourcesJson(run).length))).toBeLessThan(2200);
  expect(runs.flatMap((run) => spansIn(written(run)))).toEqual(all);
  expect(written(runs.at(-1)).resourceSpans[0].resource).toEqual(resourceSpans[1].resource);
});
