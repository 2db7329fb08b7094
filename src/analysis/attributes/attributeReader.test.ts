import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_ENTRIES, WINDOW_BYTES } from '../../formats/json/skim/protocol';
import { hasCorpus, manifest, readCorpus } from '../../formats/testing/corpus';
import { EVENT_TIME, NO_EVENT } from '../../trace/attributeScan';
import { decodeAt } from '../../trace/readSpan';
import { attributeText } from '../../trace/span';
import { openTrace, openTraces, TRACE_ID } from '../../trace/testing/drawTrace';
import { attributeReader } from './attributeReader';

const KEYS = [
  'k',
  'K',
  'k.long',
  'key',
  'tags',
  'é',
  'a"b',
  '7',
  '',
  'event',
  'error',
  'span.kind',
  'otel.status_code',
  'otel.dropped_events_count',
  EVENT_TIME,
];

/** For each record its own values, and those of each event. */
function decodedValues(trace, record, key) {
  const { attributes, events } = decodeAt(trace, record);
  if (key === EVENT_TIME) return events.flatMap(({ time }, event) => (time ? [[event, String(time)]] : []));
  const texts = (list, event) =>
    list.filter((one) => one.key === key).map(({ value }) => [event, attributeText(value)]);
  return [...texts(attributes, NO_EVENT), ...events.flatMap((event, at) => texts(event.attributes, at))];
}

function expectAgreement(trace, keys) {
  const records = Array.from({ length: trace.table.count }, (_, record) => record);
  for (const key of keys) {
    const found = records.map(() => []);
    attributeReader((other) => other === key)(trace, records, (record, event, itsKey, text) => {
      expect(itsKey).toBe(key);
      if (key !== EVENT_TIME || Number(text) !== 0) found[record].push([event, text]);
    });
    const inOrder = found.map((values) => values.sort(([a], [b]) => a - b));
    expect(inOrder, key).toEqual(records.map((record) => decodedValues(trace, record, key)));
  }
}

// These make JSON text, since values cannot repeat a member or spell a letter as an escape.
const space = fc.constantFrom('', '', ' ', '\n  ');
const listOf = (item) => fc.tuple(fc.array(item, { maxLength: 4 }), space).map(([all, gap]) => `[${gap}${all}]`);
const member = (name, value) => fc.tuple(space, value).map(([gap, text]) => `"${name}"${gap}:${gap}${text}`);
const mostly = (usual, odd) => fc.oneof({ arbitrary: usual, weight: 8 }, odd);
const objectOf = (...members) =>
  mostly(
    fc.tuple(...members),
    fc
      .tuple(fc.tuple(...members), fc.array(fc.oneof(...members), { maxLength: 1 }))
      .chain(([once, again]) => fc.shuffledSubarray([...once, ...again], { minLength: once.length })),
  ).map((all) => `{${all}}`);
const junk = fc.constantFrom('null', '7', '"k"', '[]', '{"k":1}', '[{"key":"k","value":"inside"}]');
const keyText = mostly(
  fc.constantFrom(...KEYS.slice(0, -1), 'k', 'k').map(JSON.stringify),
  fc.constantFrom('"\\u006b"', '7', 'null'),
);
const scalar = fc.oneof(
  fc.constantFrom('true', 'null', '-0', '"007"', '"false"', '1.50', '9007199254740993', '"\\"key\\":\\"k\\""'),
  fc.string({ maxLength: 4, unit: 'grapheme' }).map(JSON.stringify),
);

const time = fc.constantFrom('1790000000123456', '"1790000000123456789"', '0', '1.5e15');

function spanText(names, attribute, head) {
  const attributes = mostly(listOf(mostly(attribute, junk)), junk);
  const event = objectOf(
    member(names.inEvent, attributes),
    member('name', scalar),
    member(names.time, mostly(time, scalar)),
  );
  return objectOf(
    fc.constant(head),
    member(names.own, attributes),
    member(names.events, mostly(listOf(mostly(event, junk)), junk)),
    member(names.links, listOf(objectOf(member(names.own, attributes)))),
  ).filter((text) => text.includes(head));
}

const jaegerTag = objectOf(
  member('key', keyText),
  member('type', fc.constantFrom('"string"', '"int64"', '"bool"')),
  member('value', mostly(scalar, junk)),
);
const jaegerFile = fc
  .tuple(
    spanText(
      { own: 'tags', events: 'logs', inEvent: 'fields', links: 'references', time: 'timestamp' },
      jaegerTag,
      `"traceID":"${TRACE_ID}","spanID":"a1","processID":"p"`,
    ),
    listOf(jaegerTag),
  )
  .map(([span, tags]) => `{"data":[{"spans":[${span}],"processes":{"p":{"serviceName":"s","tags":${tags}}}}]}`);

const wrapped = fc.oneof(
  ...['stringValue', 'intValue', 'boolValue', 'doubleValue', 'other'].map((name) => objectOf(member(name, scalar))),
);
const nested = fc.constant('{"kvlistValue":{"values":[{"key":"k","value":{"stringValue":"inside"}}]}}');
const otlpPair = objectOf(member('key', keyText), member('value', mostly(wrapped, nested)));
const otlpFile = fc
  .tuple(
    spanText(
      { own: 'attributes', events: 'events', inEvent: 'attributes', links: 'links', time: 'timeUnixNano' },
      otlpPair,
      `"traceId":"${TRACE_ID}","spanId":"a1","kind":2,"status":{"code":2},"droppedEventsCount":3`,
    ),
    listOf(otlpPair),
    listOf(otlpPair),
  )
  .map(
    ([span, resource, scope]) =>
      `{"resourceSpans":[{"resource":{"attributes":${resource}},
        "scopeSpans":[{"scope":{"attributes":${scope}},"spans":[${span}]}]}]}`,
  );

const field = (number, ...contents) =>
  new BinaryWriter()
    .tag(number, WireType.LengthDelimited)
    .bytes(Buffer.concat(contents.map((content) => Buffer.from(content))))
    .finish();
const wirePairs = (number) =>
  fc.array(
    fc
      .tuple(fc.constantFrom(...KEYS.slice(0, -1)), fc.string({ maxLength: 4 }))
      .chain(([key, text]) => fc.shuffledSubarray([field(1, key), field(2, field(1, text)), field(1, 'k')]))
      .map((fields) => field(number, ...fields)),
    { maxLength: 4 },
  );
const protobufFile = fc.tuple(wirePairs(9), wirePairs(3), wirePairs(4)).map(([own, inEvent, inLink]) => {
  const ids = [field(1, Buffer.from(TRACE_ID, 'hex')), field(2, 'span-id1')];
  const [kind, droppedEvents] = [
    [0x30, 2],
    [0x60, 3],
  ];
  return field(
    1,
    field(2, field(2, ...ids, kind, droppedEvents, field(11, field(2, 'e'), ...inEvent), ...own, field(13, ...inLink))),
  );
});

describe('reading one key agrees with the decoder', () => {
  test.for(Object.entries({ jaegerFile, otlpFile, protobufFile }))('on any %s', async ([, file]) => {
    let readFromBytes = 0;
    const agrees = fc.asyncProperty(file, async (content) => {
      const trace = await openTrace(content);
      expectAgreement(trace, KEYS);
      const { records } = trace;
      records.originOf(0).format.attributeScanner((key) => key === 'k')(records, [0], () => readFromBytes++);
    });
    await fc.assert(agrees, { seed: 6, numRuns: 500 });
    expect(readFromBytes).toBeGreaterThan(30);
  });

  test('on spans that are longer than the window, or have more attributes than there is room for', async () => {
    const tag = (value) => ({ key: 'k', value });
    const lists = [[tag('é')], [tag('x'.repeat(WINDOW_BYTES))], Array(MAX_ENTRIES / 2).fill(tag(1))];
    const spans = [...lists, lists[2], lists[2], lists[0]].map((tags, at) => ({
      traceID: 'a',
      spanID: `${at + 1}`,
      tags,
    }));
    expectAgreement(await openTrace({ spans: spans.map((span) => ({ ...span, processID: 'p' })) }), ['k']);
  });

  test.skipIf(!hasCorpus).for(manifest)('on $file', async ({ file }) => {
    for (const trace of (await openTraces(readCorpus(file))).slice(0, 1)) {
      const spans = Array.from({ length: trace.table.count }, (_, record) => decodeAt(trace, record));
      const attributes = spans.flatMap((span) => [span, ...span.events]).flatMap((one) => one.attributes);
      expectAgreement(trace, [...new Set(attributes.map(({ key }) => key))].slice(0, 12));
    }
  });
});
