import { WireType } from '@bufbuild/protobuf/wire';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LIMITS, MAX_NESTING } from './limits';
import { checkFileSize, readOtlpRequest, readTraces } from './readTraces';
import { encodeOtlp, framed } from './testing/encodeOtlp';
import { contentOf, refusalOf, toBytes } from './testing/reading';
import { JSON_SAMPLES, OTLP_REQUESTS, OTLP_SAMPLE } from './testing/samples';

const LINES = OTLP_REQUESTS.map((request) => `${JSON.stringify(request)}\n`);
const FRAMES = OTLP_REQUESTS.map((request) => framed(encodeOtlp(request)));
const PROTOBUF = encodeOtlp(OTLP_SAMPLE);
const utf16le = (text) => Buffer.from(text, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');

const SAVINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'blank lines and CRLF': (text) => `\n\n\r\n${text.replaceAll('\n', '\r\n')}\r\n\r\n`,
  'UTF-16LE with a mark': (text) => utf16le(`\ufeff${text}`),
  'UTF-16BE with a mark': (text) => utf16le(`\ufeff${text}`).swap16(),
  'UTF-16LE after a line feed': (text) => utf16le(`\n${text}`),
  'UTF-16BE': (text) => utf16le(text).swap16(),
  gzip: (text) => gzipSync(text),
  'gzip twice': (text) => gzipSync(gzipSync(text)),
  'gzip of UTF-16': (text) => gzipSync(utf16le(`\ufeff${text}`)),
  'gzip in two members, padded': (text) =>
    Buffer.concat([gzipSync(toBytes(text).subarray(0, 99)), gzipSync(toBytes(text).subarray(99)), Buffer.alloc(9)]),
};

describe.for(Object.entries(JSON_SAMPLES))('%s', ([, text]) => {
  test.for(Object.entries(SAVINGS))('reads the same with %s', async ([, save]) => {
    const clean = await contentOf(text);
    expect(await contentOf(save(text))).toEqual(clean);
    expect(await contentOf(save(text), { sizes: [1] })).toEqual(clean);
  });
});

test.for(
  Object.entries({
    'joined files that each have a byte-order mark': LINES.map((line) => `\ufeff${line}`).join(''),
    'a line feed and an indented object, which start like protobuf': `\n${JSON.stringify(OTLP_SAMPLE, null, 1)}`,
    'protobuf in gzip': gzipSync(PROTOBUF),
    'frames in gzip': gzipSync(Buffer.concat(FRAMES)),
  }),
)('reads %s', async ([, file]) => expect(await contentOf(file, { sizes: [3] })).toEqual(await contentOf(OTLP_SAMPLE)));

test('tells protobuf from JSON whatever its first length spells', async () => {
  const seconds = new Set();
  for (let length = 0; length < 140; length++) {
    const spans = [{ traceId: 'ab'.repeat(16), spanId: 'cd'.repeat(8), name: 'x'.repeat(length) }];
    const bytes = encodeOtlp({ resourceSpans: [{ resource: {}, scopeSpans: [{ spans }] }] });
    seconds.add(String.fromCharCode(bytes[1]));
    expect((await contentOf(bytes)).traces[0].spans[0].name).toHaveLength(length);
  }
  expect([...seconds]).toEqual(expect.arrayContaining(['{', '[']));
});

describe('bad input', () => {
  const damaged = (at) =>
    gzipSync(JSON_SAMPLES.otlp).map((byte, i, all) => (i === (all.length + at) % all.length ? ~byte : byte));
  const asMetric = (writer) => writer.tag(1, WireType.LengthDelimited).string('queue.depth');
  const asLog = (writer) => writer.tag(1, WireType.Bit64).fixed64(1n);
  test.for([
    ['nothing', '', /^empty: file: is empty$/],
    ['a mark and spaces', '\ufeff \n', /^empty: /],
    ['an empty gzip file', gzipSync(''), /^empty: /],
    ['HTML', '\n<!doctype html><p>Sign in', /^html: file: is an HTML page/],
    ['plain text', '404 page not found\n', /^not-traces: file: is plain text.* "404 page not found"$/],
    ['other JSON', '{"name":"spoor","version":"1"}', /^not-traces: file: is JSON, but not in a known trace format$/],
    ['other things called spans', '{"spans":[{"start":0,"end":5}]}', /^not-traces: file: is JSON, but not/],
    ['an empty search', '{"data":[]}', /^not-traces: file: holds no spans$/],
    ['an error reply', '{"data":null,"errors":[{"code":404,"msg":"trace not found"}]}', /error: trace not found$/],
    ['a v3 error', '{"error":{"httpCode":404,"message":"No traces found"}}', /error: No traces found$/],
    ['metrics', '{"resourceMetrics":[{}]}', /holds an OTLP metrics export, not traces$/],
    ['an empty export of logs', '{"resourceLogs":[{}]}', /holds no spans$/],
    ['protobuf metrics', encodeOtlp(OTLP_SAMPLE, { writeRecord: asMetric }), /an OTLP metrics export, not traces$/],
    ['protobuf logs', encodeOtlp(OTLP_SAMPLE, { writeRecord: asLog }), /none of its lines has a trace ID/],
    ['invalid JSON', '{"data":[\n  {"spans": [oops]}]}', /^malformed: .*"o" at line 2, column 14, where a value/],
    ['cut JSON', '{"data":[\n{"spans":[', /^cut-short: file: ends early, at line 2, column 11/],
    ['cut protobuf', PROTOBUF.subarray(0, 300), /^cut-short: file: ends early, at byte 300/],
    ['binary junk that starts like protobuf', latin1('\n\x05\x0f\x01\x02\x03\x04'), /^malformed: .*binary.*byte 2$/],
    ['binary junk', latin1('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'), /^not-traces: file: is binary data/],
    ['zip', latin1('PK\x03\x04\x14\0'), /is a zip archive that is damaged or cut short/],
    ['tar.gz', gzipSync(`${'t.json'.padEnd(257, '\0')}ustar\0`), /is a tar archive/],
    ['zstd', latin1('\x28\xb5\x2f\xfd\0'), /is a zstd file that ends early/],
    ['zstd frames', framed(latin1('\x28\xb5\x2f\xfd\0')), /is a damaged collector file/],
    ['UTF-32', latin1('\xff\xfe\0\0{\0\0\0'), /is UTF-32 text/],
    ['cut gzip', gzipSync(JSON_SAMPLES.otlp).subarray(0, 200), /^cut-short: file: is a gzip file that ends early/],
    ['a gzip header alone', latin1('\x1f\x8b\x08'), /^cut-short: file: is a gzip file that ends early/],
    ['damaged gzip', damaged(300), /^malformed: file: is a damaged gzip file/],
    ['gzip with a wrong checksum', damaged(-6), /^malformed: file: is a damaged gzip file: incorrect data check/],
  ])('%s is refused with its cause', async ([, file, message]) => {
    expect(await refusalOf(file)).toMatch(message);
    expect(await refusalOf(file, { sizes: [1] })).toMatch(message);
  });

  test.for(
    Object.entries({
      'JSON Lines': LINES[0] + LINES[1].slice(0, -30),
      'JSON Lines with a line break after the tear': `${LINES[0]}{"resourceSp\r\n`,
      'protobuf frames': Buffer.concat(FRAMES).subarray(0, -5),
      'gzip members': Buffer.concat(LINES.map((line) => gzipSync(line))).subarray(0, -60),
    }),
  )('the whole records of torn %s open, with a notice', async ([, file]) => {
    expect(await contentOf(file)).toEqual({
      traces: (await contentOf(LINES[0])).traces,
      notices: [expect.stringMatching(/^file: ends early.*all before it opened$/)],
    });
  });

  test.for([
    ['gzip without its checksum', gzipSync(LINES[0]).subarray(0, -4), /ends early, so spans may be missing/],
    ['bytes after gzip', Buffer.concat([gzipSync(LINES[0]), toBytes('done')]), /other bytes after its gzip data/],
    ['metrics among spans', `${LINES[0]}{"resourceMetrics":[]}`, /also holds an OTLP metrics export/],
    ['a legacy code page', latin1(LINES[0].replace(' ☕ 𝄞', '')), /is not all UTF-8 \(first at line 1, column \d+\)/],
  ])('%s opens with a notice', async ([, file, notice]) => {
    expect(await contentOf(file)).toMatchObject({
      traces: [{ spans: [{}] }],
      notices: [expect.stringMatching(notice)],
    });
  });
});

describe('limits', () => {
  test('more traces than the limit are refused in one line', async () => {
    const spans = ['a', 'b', '0a', 'c'].map((traceID) => ({ traceID, spanID: '1', processID: 'p' }));
    const read = (traces) => readTraces([toBytes({ spans })], { ...LIMITS, traces });
    expect((await read(3)).parts).toHaveLength(3);
    await expect(read(2)).rejects.toThrow('has more than the limit of 2 traces; split it into smaller files');
  });

  /** Reads an input without end. Gives the message, after checking that the source was closed. */
  async function refusalOfEndless(first, repeated, limits) {
    let isClosed = false;
    function* endless() {
      try {
        for (yield toBytes(first); ;) yield repeated;
      } finally {
        isClosed = true;
      }
    }
    const error = await readTraces(endless(), { ...LIMITS, ...limits }).catch((thrown) => thrown);
    expect(isClosed).toBe(true);
    return `${error.reason}: ${error.message}`;
  }

  test('are above a 1 GB reply of a million spans', () => {
    expect(LIMITS.bytes).toBeGreaterThan(2 ** 30);
    expect(LIMITS.spans).toBeGreaterThan(1e6);
  });

  test.for(
    Object.entries({ JSON: toBytes(LINES[0]), gzip: gzipSync(LINES[0]), protobuf: PROTOBUF, frames: FRAMES[0] }),
  )('stop endless %s', async ([, repeated]) => {
    expect(await refusalOfEndless('', repeated, { spans: 1000 })).toMatch(/^too-large: .*limit of 1,000 spans/);
    expect(await refusalOfEndless('', repeated, { bytes: 50_000 })).toMatch(/^too-large: .*limit of 50,000 bytes/);
  });

  test('let through what is exactly at them', async () => {
    const limits = { bytes: toBytes(OTLP_SAMPLE).length, spans: 2 };
    expect((await contentOf(OTLP_SAMPLE, { limits })).traces[0].spans).toHaveLength(2);
  });

  test('refuse a file by its size alone', () => {
    expect(() => checkFileSize('big.json', LIMITS.bytes)).not.toThrow();
    expect(() => checkFileSize('big.json', LIMITS.bytes + 1)).toThrow(/^big.json: is larger than the limit/);
  });

  test('stop a gzip bomb long before the limit of bytes', async () => {
    const refusal = await refusalOfEndless('', gzipSync(' '.repeat(2 ** 23)), { bytes: 100e6 });
    expect(refusal).toMatch(/^too-large: grows too large when decompressed/);
  });

  test('stop an endless value', async () => {
    const refusal = await refusalOfEndless('{"spans":[{"spanID":"', Buffer.alloc(2 ** 24, 'a'));
    expect(refusal).toMatch(/^too-large: has a span or value larger than the limit/);
  });

  test('stop an endless list of other things', async () => {
    expect(await refusalOfEndless('[', toBytes('0,{},'.repeat(1000)))).toMatch(/^not-traces: /);
  });

  test('stop deep nesting, outside and inside spans', async () => {
    const nested = (levels) => '['.repeat(levels) + ']'.repeat(levels);
    const inTag = (levels) => `{"spans":[{"spanID":"a","tags":[{"key":"k","value":${nested(levels)}}]}]}`;
    expect(await refusalOf(nested(1e5))).toMatch(/^too-large: .*nested deeper than the limit of 1000 levels/);
    expect(await refusalOf(inTag(1e5))).toMatch(/^too-large: .*nested deeper/);
    expect((await contentOf(inTag(MAX_NESTING))).traces[0].spans[0].attributes[0].value).toBe(nested(MAX_NESTING));

    let value = {};
    for (let level = 0; level < MAX_NESTING / 2; level++) value = { arrayValue: { values: [value] } };
    const spans = [{ spanId: 'aa', attributes: [{ key: 'k', value }] }];
    expect(await refusalOf(encodeOtlp({ resourceSpans: [{ scopeSpans: [{ spans }] }] }))).toMatch(/nested deeper/);
  });
});

describe('an OTLP/HTTP request', () => {
  const spansIn = async (body, encoding) =>
    (await readOtlpRequest([toBytes(body)], encoding)).parts.flatMap(({ members }) => members).length;

  test.for([
    ['protobuf', PROTOBUF, 2],
    ['protobuf', gzipSync(PROTOBUF), 2],
    ['protobuf', '', 0],
    ['protobuf', gzipSync(''), 0],
    ['protobuf', latin1('\n\0'), 0],
    ['json', OTLP_SAMPLE, 2],
    ['json', '{}', 0],
  ])('is read as %s (%#)', async ([encoding, body, spans]) => expect(await spansIn(body, encoding)).toBe(spans));

  test.for([
    ['protobuf', OTLP_SAMPLE, 'malformed'],
    ['protobuf', gzipSync(PROTOBUF).subarray(0, -4), 'cut-short'],
    ['json', PROTOBUF, 'not-traces'],
    ['json', '', 'empty'],
  ])('is refused as %s (%#)', async ([encoding, body, reason]) => {
    await expect(spansIn(body, encoding)).rejects.toMatchObject({ reason });
  });
});
