import fc from 'fast-check';

/** Seeded, so that a failure comes back. `PROPERTY_RUNS` multiplies the runs, for a longer search. */
export const runs = (count) => ({ seed: 4, numRuns: count * Number(process.env.PROPERTY_RUNS ?? 1) });

/** A number that is written exactly as spelled. */
class Bare {
  constructor(readonly text) {}
}
const bare = (value) => new Bare(String(value));

/** How to write JSON: a seed for the order of keys, the space between tokens, and which characters to escape. */
export const style = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  space: fc.constantFrom('', ' ', '\r\n\t'),
  escapes: fc.constantFrom(/$^/g, /[^ -~]/g, /(?<!\\\w*)[aeI.]/g),
});

const PLAIN = { seed: 0, space: '', escapes: /$^/g };

export function spell(value, { seed, space, escapes } = PLAIN) {
  const random = () => (seed = (seed * 48271) % 2147483647);
  const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const enclose = (open, items, close) => `${open}${space}${items.join(`${space},${space}`)}${space}${close}`;
  const write = (one) => {
    if (one instanceof Bare) return one.text;
    if (typeof one === 'string') return JSON.stringify(one).replace(escapes, escape);
    if (Array.isArray(one)) return enclose('[', one.map(write), ']');
    if (one === null || typeof one !== 'object') return JSON.stringify(one);
    const members = Object.entries(one)
      .filter(([, member]) => member !== undefined)
      .map(([key, member]) => [random(), `${write(key)}${space}:${space}${write(member)}`]);
    return enclose(
      '{',
      members.sort((a, b) => a[0] - b[0]).map(([, text]) => text),
      '}',
    );
  };
  return write(value);
}

export const chunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 600 })), {
  minLength: 1,
});

/** Up to three bytes changed, added or dropped, or the end cut off. */
export function mutated(bytes) {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('{}[]",:\\0-e. \n\0')));
  const edit = fc.tuple(
    fc.noBias(fc.nat(bytes.length)),
    fc.constantFrom(0, 1, 1, 1, 7, 1e9),
    fc.array(byte, { maxLength: 1 }),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => Buffer.from(edits.reduce((all, [at, drop, add]) => all.toSpliced(at, drop, ...add), [...bytes])));
}

const list = (item, maxLength = 3) => fc.array(item, { maxLength });
const maybe = (item) => fc.option(item, { nil: undefined, freq: 6 });
const text = fc.oneof(
  fc.constantFrom('', 'a', 'GET /', 'é☕𝄞', '"\\\n', '\ufeffx', '__proto__'),
  fc.string({ unit: 'binary', maxLength: 6 }),
);

const TRACE_IDS = ['5e1f0c3a9b7d4e2f8a6c1b0d9e8f7a65', '000000000000000000000000000000ff'];
const traceId = fc.constantFrom(TRACE_IDS[0], TRACE_IDS[0], ...TRACE_IDS);

/** Few, so that references resolve, IDs repeat and cycles form. */
const hexSpanId = fc.constantFrom(...['0', '1', '2', '3', 'a4', '80000000ffffffff'].map((id) => id.padStart(16, '0')));
const spanId = fc.oneof(
  { weight: 6, arbitrary: hexSpanId },
  fc.constantFrom('A4', 'AAAAAAAAAAE=', '11111111-2222-4333-8444-555555555555', 'step one'),
);

const EPOCH = 1_790_000_000_000_000_000n;
const offset = fc.oneof(fc.constantFrom(0n, 1000n, 5000n), fc.bigInt(0n, 3_000_000_000n));
const nanos = fc.oneof({ weight: 12, arbitrary: offset.map((at) => EPOCH + at) }, fc.constantFrom(0n, 7000n));
const inMicros = (time) => bare(time % 1000n === 0n ? time / 1000n : `${time}e-3`);
const micros = nanos.map(inMicros);
const duration = fc.oneof({ weight: 8, arbitrary: offset }, fc.constant(-2000n)).map(inMicros);

const int64 = fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n));
const double = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => !Object.is(value, -0));

/** The attributes that mean something to a reader, in their usual and less usual forms. */
const MEANINGFUL = [
  ...['server', 'client', 'producer', 'CONSUMER', 'odd'].map((kind) => ['span.kind', kind]),
  ...[true, false, 'true', 'text'].map((value) => ['error', value]),
  ...['ERROR', 'OK', 'UNSET'].map((code) => ['otel.status_code', code]),
  ...['service.peer.name', 'server.service.name'].flatMap((key) => ['x', 'y', ''].map((peer) => [key, peer])),
  ...[true, false, 'True'].map((value) => ['tool.is_error', value]),
  ...['peer.service', 'otel.status_description', 'otel.scope.name', 'event'].map((key) => [key, 'x']),
];
const meaningful = fc.constantFrom(...MEANINGFUL);

const jaegerTag = fc.oneof(
  meaningful.map(([key, value]) => ({ key, type: typeof value === 'string' ? 'string' : 'bool', value })),
  fc.record({ key: text, type: fc.constant('string'), value: fc.option(text) }),
  fc.record({ key: text, type: fc.constant('int64'), value: fc.oneof(int64.map(bare), int64.map(String)) }),
  fc.record({ key: text, type: fc.constant('float64'), value: fc.oneof(double, fc.constant(bare('1.50'))) }),
);

const jaegerSpan = fc.record({
  traceID: traceId,
  spanID: spanId,
  parentSpanID: fc.oneof({ weight: 5, arbitrary: fc.constant(undefined) }, spanId),
  operationName: maybe(text),
  references: fc.option(
    list(fc.record({ refType: fc.constantFrom('CHILD_OF', 'FOLLOWS_FROM'), traceID: traceId, spanID: spanId })),
  ),
  startTime: maybe(micros),
  duration: maybe(duration),
  tags: fc.option(list(jaegerTag)),
  logs: fc.option(list(fc.record({ timestamp: maybe(micros), fields: list(jaegerTag) }), 2)),
  processID: fc.constantFrom('p1', 'p2', 'p3'),
  warnings: fc.option(list(text, 1), { freq: 2 }),
});

const process_ = fc.record({ serviceName: text, tags: list(jaegerTag, 1) });

export const jaegerTrace = fc.record({
  traceID: fc.constant(TRACE_IDS[0]),
  spans: fc.array(jaegerSpan, { minLength: 1, maxLength: 7 }),
  processes: fc.record({ p1: process_, p2: process_ }),
  warnings: fc.option(list(text, 2)),
});

const scalar = fc.oneof(
  fc.record({ stringValue: text }),
  fc.record({ intValue: int64.map(String) }),
  fc.record({ doubleValue: double }),
  fc.record({ boolValue: fc.boolean() }),
  fc.constant({}),
);
const otlpPair = fc.oneof(
  meaningful.map(([key, value]) => ({ key, value: { [value === !!value ? 'boolValue' : 'stringValue']: value } })),
  fc.record({ key: text, value: scalar }),
  fc.record({ key: text, value: list(scalar).map((values) => ({ arrayValue: { values } })) }),
  fc.record({ key: text, value: scalar.map((value) => ({ kvlistValue: { values: [{ key: 'k', value }] } })) }),
  fc.constant({ key: 'bytes', value: { bytesValue: 'AP8Q' } }),
);
const childOf = { key: 'opentracing.ref_type', value: { stringValue: 'child_of' } };

const otlpSpan = fc.record({
  traceId,
  spanId: hexSpanId,
  parentSpanId: maybe(hexSpanId),
  name: maybe(text),
  kind: maybe(fc.nat(6)),
  startTimeUnixNano: maybe(nanos.map(String)),
  endTimeUnixNano: maybe(nanos.map(String)),
  attributes: maybe(list(otlpPair)),
  events: maybe(list(fc.record({ timeUnixNano: nanos.map(String), name: text, attributes: list(otlpPair, 1) }), 1)),
  links: maybe(
    list(fc.record({ traceId, spanId: hexSpanId, attributes: list(fc.oneof(otlpPair, fc.constant(childOf)), 1) }), 1),
  ),
  status: maybe(fc.record({ code: fc.nat(2), message: maybe(text) })),
});

const some = (item, maxLength) => fc.array(item, { minLength: 1, maxLength });
const serviceName = text.map((stringValue) => ({ key: 'service.name', value: { stringValue } }));
const scope = fc.record({ name: text, version: maybe(text) });

/** It can be written as protobuf too. */
export const otlpRequest = fc.record({
  resourceSpans: some(
    fc.record({
      resource: maybe(fc.record({ attributes: fc.tuple(serviceName, otlpPair) })),
      scopeSpans: some(fc.record({ scope: maybe(scope), spans: some(otlpSpan, 3) }), 2),
    }),
    3,
  ),
});

export const zipkinSpans = some(
  fc.record({
    traceId,
    id: hexSpanId,
    parentId: maybe(hexSpanId),
    name: maybe(text),
    kind: fc.constantFrom(undefined, 'CLIENT', 'SERVER'),
    shared: fc.constantFrom(undefined, undefined, true),
    timestamp: fc.oneof(fc.constant(undefined), micros),
    duration: maybe(duration),
    localEndpoint: maybe(fc.record({ serviceName: fc.constantFrom('web', 'api'), port: maybe(fc.nat(2)) })),
    remoteEndpoint: maybe(fc.record({ serviceName: fc.constantFrom('db', 'cache') })),
    tags: maybe(fc.dictionary(fc.constantFrom('error', 'k'), text)),
    annotations: maybe(list(fc.record({ timestamp: micros, value: text }), 1)),
  }),
  9,
);
