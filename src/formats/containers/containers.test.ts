import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../limits';
import { readTraceFile } from '../readTraces';
import { tarOf, zipOf, zstdOf } from '../testing/containers';
import { readCase } from '../testing/corpus';
import { encodeOtlp, framed } from '../testing/encodeOtlp';
import { contentOf, refusalOf } from '../testing/reading';
import { OTLP_REQUESTS } from '../testing/samples';

const [FIRST, SECOND] = OTLP_REQUESTS.map((request) => JSON.stringify(request));
const BOTH = `${FIRST}\n${SECOND}\n`;
const whole = await contentOf(BOTH);

describe.for([
  ['zip', zipOf],
  ['tar', tarOf],
  ['tar.gz', async (files) => gzipSync(await tarOf(files))],
  ['tar.zst', async (files) => zstdOf(await tarOf(files))],
])('a %s archive', ([, pack]) => {
  test('joins its files, in any chunks, and passes over clutter', async () => {
    const archive = await pack({
      'a.json': FIRST,
      '__MACOSX/._a.json': '\0\x05',
      [`${'é/'.repeat(70)}b.gz`]: gzipSync(SECOND),
    });
    expect(await contentOf(archive)).toEqual(whole);
    expect(await contentOf(archive, { sizes: [1, 70] })).toEqual(whole);
  });

  test('names the files that it leaves out', async () => {
    expect(await contentOf(await pack({ README: 'Hello', 'torn.json': FIRST.slice(0, 90), all: BOTH }))).toEqual({
      traces: whole.traces,
      notices: [
        expect.stringMatching(/torn.json is left out: .*cut short/),
        expect.stringMatching(/README is left out/),
      ],
    });
    expect(await refusalOf(await pack({ README: 'Hello' }))).toMatch(
      /archive with no traces that open. README is plain/,
    );
  });

  test('keeps the lines of a log beside its traces', async () => {
    const line = `2026-03-02 10:00:00 ERROR trace_id=${'ab'.repeat(16)} out of stock`;
    const { logs, formats, notices } = await readTraceFile('file', [await pack({ 'app.log': line, all: BOTH })]);
    expect([logs.parts.length, formats, notices]).toEqual([1, ['OTLP JSON', 'Text log lines'], []]);
  });

  test('holds all its files together to the limits', async () => {
    const spans = (await contentOf(FIRST)).traces.flatMap((trace) => trace.spans).length;
    const archive = await pack({ a: FIRST.padEnd(30_000), b: SECOND.padEnd(30_000) });
    expect(await refusalOf(archive, { limits: { ...LIMITS, spans } })).toMatch(/^too-large: .* spans/);
    expect(await refusalOf(archive, { limits: { ...LIMITS, bytes: 50_000 } })).toMatch(/^too-large: .* bytes/);
  });
});

test('a zip archive says when it needs a password or is a workbook', async () => {
  expect(await refusalOf(await zipOf({ a: BOTH }, { password: 'x', zipCrypto: true }))).toContain('needs a password');
  expect(await refusalOf(await zipOf({ 'xl/workbook.xml': '<a/>' }))).toContain('save the sheet as CSV');
});

test('containers inside containers end at a limit', async () => {
  let bytes = Buffer.from(BOTH);
  for (let depth = 0; depth < 7; depth++) bytes = zstdOf(bytes);
  expect(await refusalOf(bytes)).toContain('unpack it first');
});

test('a tar archive that is cut short gives the files before the cut', async () => {
  const archive = await tarOf({ all: BOTH, more: FIRST });
  const { traces, notices } = await contentOf(archive.subarray(0, archive.lastIndexOf(FIRST) + 50));
  expect([traces, notices.at(-1)]).toEqual([whole.traces, expect.stringContaining('ends early')]);
});

test.for([
  ['zstd in several frames', () => [zstdOf(`${FIRST}\n`), zstdOf(SECOND)]],
  ["the collector's frames of JSON", () => [FIRST, SECOND].map((text) => framed(zstdOf(text)))],
  [
    'zstd around frames of JSON',
    () => [zstdOf(Buffer.concat([FIRST, SECOND].map((text) => framed(Buffer.from(text)))))],
  ],
])('%s reads as the plain file', async ([, pieces]) => {
  expect(await contentOf(Buffer.concat(pieces()), { sizes: [5] })).toEqual(whole);
});

test("the collector's frames may hold protobuf", async () => {
  const batches = OTLP_REQUESTS.map(encodeOtlp);
  expect(await contentOf(Buffer.concat(batches.map((batch) => framed(zstdOf(batch)))))).toEqual(
    await contentOf(Buffer.concat(batches.map((batch) => framed(batch)))),
  );
});

test("a damaged batch of the collector's costs only itself", async () => {
  const sound = readCase('dumps/collector-zstd-framed.bin');
  expect(await contentOf(Buffer.concat([framed(zstdOf(FIRST).subarray(0, 40)), sound]))).toEqual({
    traces: (await contentOf(sound)).traces,
    notices: ['file: batch 1 is damaged and is left out'],
  });
});
