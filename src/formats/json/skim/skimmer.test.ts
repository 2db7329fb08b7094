import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { compileKernel } from '../../../../scripts/wasm.js';
import { FormatError } from '../../errors';
import { readTraces } from '../../readTraces';
import { chunkSizes, jaegerTrace, mutated, otlpRequest, runs, spell, style } from '../../testing/arbitraries';
import { inChunks, toBytes } from '../../testing/reading';
import { KERNEL_BASE64 } from './kernelBytes';
import { MAX_REFERENCES, WINDOW_BYTES } from './protocol';
import { Skimmer } from './skimmer';

/** All that reading noted of each span, or why the input was refused. */
async function outcomeOf(bytes, sizes = [Infinity], read = readTraces) {
  try {
    const { parts, notices } = await read(inChunks(bytes, sizes));
    const spans = parts.flatMap(({ traceId, records, members }) =>
      members.map((record) => {
        const references = (column) => [
          ...column.subarray(records.firstReference[record], records.firstReference[record + 1]),
        ];
        const columns = 'idHigh idLow idDigits startSeconds startNanos duration kind flags document'.split(' ');
        return JSON.stringify([
          [
            traceId,
            records.idTexts.get(record),
            { ...records.originOf(record), format: null },
            records.bytesOf(record).length,
          ],
          [records.nameOf(record), records.peerOf(record)],
          columns.map((column) => records[column][record]),
          [records.referenceHigh, records.referenceLow, records.referenceFollows].map(references),
        ]);
      }),
    );
    return { spans, notices };
  } catch (error) {
    if (error instanceof FormatError) return error.message;
    throw error;
  }
}

const { skim, skimGroups } = Skimmer.prototype;
let takenInGroups = 0;

/** Expects what the scanner alone gives, and tells how many spans the kernel took. */
async function expectAsScanned(input, sizes) {
  const bytes = toBytes(input);
  // Not spies, which would keep every reader of thousands alive.
  Skimmer.prototype.skim = Skimmer.prototype.skimGroups = () => 0;
  const scanned = await outcomeOf(bytes, sizes);
  let taken = 0;
  Skimmer.prototype.skim = function (...args) {
    const count = skim.apply(this, args);
    taken += count;
    return count;
  };
  takenInGroups = 0;
  Skimmer.prototype.skimGroups = function (...args) {
    const count = skimGroups.apply(this, args);
    takenInGroups += count;
    return count;
  };
  expect(await outcomeOf(bytes, sizes)).toEqual(scanned);
  return taken + takenInGroups;
}

const span = (more = {}) => ({
  traceID: 'abc',
  spanID: '80000000ffffffff',
  operationName: 'GET /é☕𝄞 "x"',
  references: [{ refType: 'FOLLOWS_FROM', traceID: 'abc', spanID: 'A1' }],
  startTime: 1790000000123456,
  duration: 1500000,
  tags: [
    { key: 'span.kind', type: 'string', value: 'client' },
    { key: 'list', value: [-1.5e-7, 0, true, false, null, { a: {} }, []] },
    { key: 'error', type: 'bool', value: true },
  ],
  logs: [{ timestamp: 1, fields: [{ key: 'error', value: '\u0001\n' }] }],
  process: { serviceName: 'web' },
  warnings: [],
  ...more,
});
const reply = (spans) => JSON.stringify({ spans });

const OTLP_SPAN = {
  traceId: 'abc',
  span_id: '01',
  parentSpanId: '',
  name: 'a',
  kind: 'SPAN_KIND_SERVER',
  startTimeUnixNano: '1790000000123456789',
  endTimeUnixNano: 1790000001,
  attributes: [{ key: 'peer.service', value: { stringValue: 'db' } }],
  events: [{}],
  status: { code: 2 },
};
const request = (spans) => JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans }] }] });

test('the committed kernel is what its source compiles to', { timeout: 120_000 }, async () => {
  expect(KERNEL_BASE64, 'Run `npm run wasm`').toBe(await compileKernel());
});

describe('the kernel reads as the scanner does', () => {
  test.for([
    ['Jaeger', jaegerTrace],
    ['OTLP', otlpRequest],
  ])('%s in any spelling and chunks', async ([, inputs]) => {
    let taken = 0;
    const property = fc.asyncProperty(inputs, style, chunkSizes, async (input, how, sizes) => {
      taken += await expectAsScanned(spell(input, how), sizes);
    });
    await fc.assert(property, runs(400));
    expect(taken).toBeGreaterThan(50);
  });

  test('any ID in base64', async () => {
    const id = fc.uint8Array({ minLength: 8, maxLength: 8 }).map((bytes) => Buffer.from(bytes).toString('base64'));
    const property = fc.asyncProperty(id, id, async (span_id, parentSpanId) => {
      expect(await expectAsScanned(request([{ ...OTLP_SPAN, span_id, parentSpanId }]))).toBe(1);
    });
    await fc.assert(property, runs(200));
  });

  describe.for([
    ['Jaeger', reply([span()])],
    ['OTLP', request([OTLP_SPAN])],
    ['OTLP with base64 IDs', request([{ ...OTLP_SPAN, span_id: '/+09AZazAA8=', parentSpanId: 'AAAAAAAAAAE=' }])],
  ])('%s', ([, text]) => {
    test('is taken, compact or indented', async () => {
      expect(await expectAsScanned(text)).toBe(1);
      expect(await expectAsScanned(JSON.stringify(JSON.parse(text), null, '\t'))).toBe(1);
    });

    test('with any one byte changed', { timeout: 120_000 }, async () => {
      for (let at = 0; at < toBytes(text).length; at++) {
        for (const byte of Buffer.from('",\\0\xc3', 'latin1')) {
          await expectAsScanned(toBytes(text).fill(byte, at, at + 1));
        }
      }
    });

    test('with bytes added, dropped or cut off', async () => {
      const property = fc.asyncProperty(mutated(toBytes(text)), async (bytes) => void (await expectAsScanned(bytes)));
      await fc.assert(property, runs(500));
    });
  });

  test.for([
    ['an escaped letter', '"GET', '"\\u0047ET'],
    ['an escaped member', '"duration"', '"dura\\u0074ion"'],
    ['an escape in the key of a tag', '"list"', '"\\u0040jaeger@warnings"'],
    ['a very long member name', '"startTime"', `"${'x'.repeat(200)}":1,"startTime"`],
    ['a time of 20 digits', '1790000000123456', '18446744073709551615'],
    ['a fraction', '1500000', '1500000.5'],
    ['an ID of 17 digits', '80000000ffffffff', '180000000ffffffff'],
    ['tags in an object', '"tags":[', '"tags":{"error":true},"x":['],
    ['a reference to another trace', '"abc","spanID":"A1"', '"def","spanID":"A1"'],
    ['a parent field', '"startTime"', '"parentSpanID":"2","startTime"'],
    ['two names', '"startTime"', '"operationName":"again","startTime"'],
    ['two kinds', '"tags":[', '"tags":[{"key":"span.kind","value":"server"},'],
    ['deep nesting', 'null', '['.repeat(500) + ']'.repeat(500)],
    [
      'more references than there is room for',
      '"references":[',
      `"references":[${'{"spanID":"2"},'.repeat(MAX_REFERENCES)}`,
    ],
    ['a value longer than the window', '"list"', `"${'x'.repeat(WINDOW_BYTES)}"`],
  ])('a span with %s is left to the scanner', async ([, usual, unusual]) => {
    expect(await expectAsScanned(reply([span()]).replace(usual, unusual))).toBe(0);
  });

  test('where an attribute begins as the last in its place did, and goes on differently', async () => {
    const kind = (value, more = {}) => ({ key: 'span.kind', value, ...more });
    const lists = [
      [kind('internal'), kind('internal')],
      [kind('internal'), kind('client')],
      [kind('server', { extra: 1 })],
      [{ value: 'producer', key: 'span.kind' }],
      [{ value: 'producer', key: 'other' }],
    ];
    expect(await expectAsScanned(reply(lists.map((tags) => span({ tags }))))).toBe(4);
  });

  test('with more names than it remembers, some long, over many windows', async () => {
    const name = (at) => `${'n'.repeat(at % 130)}${(at * 7919) % 5000}`;
    const spans = Array.from({ length: 12_000 }, (_, at) => span({ operationName: name(at) }));
    expect(await expectAsScanned(reply(spans), [100_000, 700_000])).toBe(spans.length);
  });
});

describe('whole requests, one a line', () => {
  const group = (service, spans, scope = { name: 'http' }) => ({
    resource: { attributes: [{ key: 'service.name', value: { stringValue: service } }] },
    scopeSpans: [{ scope, spans }, { spans }],
  });
  const line = (at, more) =>
    JSON.stringify({ resourceSpans: [group('web', [{ ...OTLP_SPAN, traceId: `${at}`, ...more }])] });
  const lines = (count, change = {}) => Array.from({ length: count }, (_, at) => change[at] ?? line(at + 1)).join('\n');

  test('are taken over many windows and chunks', async () => {
    await expectAsScanned(lines(3000), [70_000, 500_000]);
    expect(takenInGroups).toBeGreaterThan(5900);
  });

  test.for([
    [
      'a resource after its spans',
      JSON.stringify({
        resourceSpans: [
          { scopeSpans: [{ spans: [OTLP_SPAN], scope: { name: 'late' } }], resource: group('late').resource },
        ],
      }),
    ],
    ['no resource', request([OTLP_SPAN])],
    ['no spans', request([])],
    ['a span with links', line(9, { links: [{ traceId: 'abc', spanId: '02' }] })],
    ['more spans than there is room for', request(Array(700).fill(OTLP_SPAN))],
    ['metrics too', line(9).replace('{', '{"resourceMetrics":[{}],')],
    ['another format', reply([span()])],
    ['a bracket too many', `${line(9)}}`],
    ['a torn line', line(9).slice(0, 200)],
  ])('around one with %s', async ([, odd]) => void (await expectAsScanned(lines(8, { 3: odd }))));

  test('with bytes added, dropped or cut off', async () => {
    const property = fc.asyncProperty(mutated(toBytes(lines(4))), async (bytes) => void (await expectAsScanned(bytes)));
    await fc.assert(property, runs(500));
  });
});

test('inputs that are read at the same time do not mix', async () => {
  const inputs = ['one', 'two'].map((operationName) => toBytes(reply(Array(50).fill(span({ operationName })))));
  const alone = [await outcomeOf(inputs[0]), await outcomeOf(inputs[1])];
  expect(await Promise.all(inputs.map((bytes) => outcomeOf(bytes, [5000])))).toEqual(alone);
});

test('where WebAssembly is forbidden, the scanner reads all', async () => {
  const bytes = toBytes(reply([span()]));
  const expected = await outcomeOf(bytes);
  const compile = vi.spyOn(WebAssembly, 'Module').mockImplementation(function () {
    throw new WebAssembly.CompileError('Refused to compile');
  });
  vi.resetModules();
  expect(await outcomeOf(bytes, [Infinity], (await import('../../readTraces')).readTraces)).toEqual(expected);
  expect(compile).toHaveBeenCalledOnce();
  compile.mockRestore();
});
