import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jaegerTrace, otlpRequest, runs, spell, style, zipkinSpans } from '../../formats/testing/arbitraries';
import { readCase } from '../../formats/testing/corpus';
import { encodeOtlp } from '../../formats/testing/encodeOtlp';
import { JSON_SAMPLES, OTLP_SAMPLE } from '../../formats/testing/samples';
import { readSpan } from '../../trace/readSpan';
import { drawTrace, openTrace } from '../../trace/testing/drawTrace';
import { mayContain } from './byteFilter';
import { findSpans } from './find';

const PICTURE = `
  web: GET /cart 0-100 http.status=500 user=Ada
    db: SELECT cart 10-60 rows=500
    mail: send 70-80 note=ada`;

test.for([
  ['', []],
  ['  ""  ', []],
  ['CART', [0, 1]],
  ['mai', [2]],
  ['500', [0, 1]],
  ['status=50', [0]],
  ['select send', [1, 2]],
  ['"select cart"', [1]],
  ['"cart select"', []],
  ['ada -user', [2]],
  ['0000000000000003', [2]],
  ['03', [2]],
  ['processID', []],
])('finds %j', async ([text, spans]) => expect([...(await findSpans(await drawTrace(PICTURE), text))]).toEqual(spans));

test('finds a big integer by every digit, and not by its rounding', async () => {
  const trace = await openTrace(readCase('big-integers.json'));
  expect(await findSpans(trace, '9223372036854775801')).toHaveLength(1);
  expect(await findSpans(trace, '9223372036854775808')).toHaveLength(0);
});

test('stops when its pace throws', async () => {
  const cancel = () => Promise.reject(new Error('cancelled'));
  await expect(findSpans(await drawTrace(PICTURE), 'cart', cancel)).rejects.toThrow('cancelled');
});

test('the byte filter passes over the spans that cannot match', async () => {
  const filter = mayContain(await drawTrace(PICTURE), 'ADA');
  expect([0, 1, 2].map(filter)).toEqual([true, false, true]);
});

test('in protobuf it lets through the spans whose bytes do not spell their values', async () => {
  const values = [
    { stringValue: 'Ada' },
    { stringValue: 'Bob' },
    { intValue: '1234' },
    { bytesValue: 'AdaB' },
    { arrayValue: { values: [{ stringValue: '\nada' }] } },
  ];
  const spans = values.map((value, at) => ({ spanId: `0${at + 1}`, attributes: [{ key: 'k', value }] }));
  const trace = await openTrace(encodeOtlp({ resourceSpans: [{ scopeSpans: [{ spans }] }] }));
  expect([0, 1, 2, 3, 4].filter(mayContain(trace, 'ada'))).toEqual([0, 3, 4]);
  expect([...(await findSpans(trace, '234'))]).toEqual([2]);
  expect([...(await findSpans(trace, 'nada'))]).toEqual([4]);
});

const textsOf = ({ name, service, attributes, resource, events }) => [
  name,
  service,
  ...[...attributes, ...resource, ...events.flatMap((event) => event.attributes)].map(
    ({ key, value }) => `${key}=${value ?? ''}`,
  ),
];

const spelled = (inputs) => fc.tuple(inputs, style).map(([input, how]) => spell(input, how));

test.for(
  Object.entries({
    Jaeger: spelled(jaegerTrace),
    OTLP: spelled(otlpRequest),
    'OTLP protobuf': otlpRequest.map(encodeOtlp),
    Zipkin: spelled(zipkinSpans),
    'any format': fc.constantFrom(...Object.values(JSON_SAMPLES), encodeOtlp(OTLP_SAMPLE)),
  }),
)('agrees with decoding every span, for any piece of any text in %s', async ([, files]) => {
  const pick = fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: 1, max: 20 }));
  const property = fc.asyncProperty(files, fc.array(pick, { minLength: 10 }), async (file, picks) => {
    const trace = await openTrace(file);
    const spans = Array.from(trace.recordOf, (_, index) => readSpan(trace, index));
    const texts = spans.flatMap(textsOf).filter(Boolean);
    for (const [which, from, length] of picks) {
      const text = texts[which % texts.length];
      const term = text
        .slice(from % text.length)
        .slice(0, length)
        .replace(/".*/s, '');
      if (term === '') continue;
      const isId = ({ spanId }) =>
        /[^0]/.test(term) && spanId.padStart(20, '0') === term.toLowerCase().padStart(20, '0');
      const isIn = (span) => textsOf(span).some((one) => one.toLowerCase().includes(term.toLowerCase()));
      const expected = spans.filter((span) => isId(span) || isIn(span)).map(({ index }) => index);
      expect([...(await findSpans(trace, `"${term}"`))], term).toEqual(expected);
    }
  });
  await fc.assert(property, runs(150));
});

test('several terms and a skipped key hold on past the first hits, where one key is read alone', async () => {
  const lines = Array.from(
    { length: 90 },
    (_, n) => `  db: q ${n}-${n + 1} ${['user=Ada', 'note=ada', 'city=Oslo'][n % 3]}`,
  );
  const trace = await drawTrace(['web: GET 0-100', ...lines].join('\n'));
  const expected = lines.flatMap((_, n) => (n % 3 === 1 ? [] : n + 1));
  expect([...(await findSpans(trace, 'ADA oslo -NOTE'))]).toEqual(expected);
});
