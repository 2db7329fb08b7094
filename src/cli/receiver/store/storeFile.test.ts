import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openTraces } from '../../../trace/testing/drawTrace';
import { batchOfRequest } from '../otlp/fromJson';
import { SPANS } from '../otlp/signals';
import { logRecord, logsRequest, pair, request, span, spansIn, traceIdOf } from '../testing/requests';
import { scratchFolder, start } from '../testing/start';
import { StoreWriter } from './storeWriter';
import { LiveStore } from './liveStore';
import { StoreReader } from './storeReader';

/** Files that users have look like this. If it must change, so must the version. */
const VERSION_1 =
  '{"spoorStore":1,"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"web"}}]},' +
  '"scopeSpans":[{"spans":[{"traceId":"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa1","spanId":"0000000000000001","name":"GET /",' +
  '"startTimeUnixNano":"1790000001000000000","endTimeUnixNano":"1790000001100000000"}]}]}]}\n';

const VERSION_2 =
  '{"spoorStore":2,"resourceLogs":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"web"}}]},' +
  '"scopeLogs":[{"logRecords":[{"traceId":"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa1","spanId":"0000000000000001",' +
  '"timeUnixNano":"1790000001002000000","body":{"stringValue":"paid"}}]}]}]}\n';

const lineOf = (...spans) => `${JSON.stringify({ spoorStore: 1, ...request(spans) })}\n`;

const storeWith = (content?) =>
  join(scratchFolder(content === undefined ? {} : { 'spans.jsonl': content }), 'spans.jsonl');

const textOf = (path) => readFileSync(path, 'utf8');

const storedSpans = (path) =>
  textOf(path)
    .trimEnd()
    .split('\n')
    .flatMap((line) => spansIn(JSON.parse(line)));

test('writes version 1, and reads it back as a store and as any trace file', async () => {
  const store = storeWith();
  const first = await start({ store });
  await first.send(JSON.stringify(request([span(1)]), null, 2));
  expect(textOf(store)).toBe(VERSION_1);
  await first.close();
  expect(existsSync(`${store}.lock`)).toBe(false);
  expect(await (await start({ store })).spansOf(1)).toMatchObject([{ operationName: 'GET /', duration: 100_000 }]);
  expect(await openTraces(VERSION_1)).toHaveLength(1);
});

test('serves every field of a file that the first release wrote, and leaves it as it is', async () => {
  const written = textOf(new URL('../testing/version1Store.jsonl', import.meta.url));
  const store = storeWith(written);
  const { get, reports, close } = await start({ store });
  const { resourceSpans } = (await get(`v3/traces/${traceIdOf(1)}`)).result;
  const lines = written.trimEnd().split('\n');
  expect(resourceSpans).toMatchObject(lines.flatMap((line) => JSON.parse(line).resourceSpans));
  await close();
  expect([reports, textOf(store)]).toEqual([[], written]);
});

test('adds logs to a file of version 1 as lines of version 2', async () => {
  const store = storeWith(VERSION_1);
  const first = await start({ store });
  await first.sendLogs(logsRequest([logRecord(1, 1, 'paid')]));
  expect(textOf(store)).toBe(VERSION_1 + VERSION_2);
  await first.close();
  expect(await (await start({ store })).messagesOf(1)).toEqual([['paid']]);
});

test('a retried batch doubles neither spans nor the file: at once, overlapping, or after a restart', async () => {
  const store = storeWith();
  const first = await start({ store });
  const replies = await Promise.all(
    [9, 1, 1, 1, 1].map((trace) => first.send(request([span(trace, 1), span(trace, 2)]))),
  );
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
  await first.send(request([span(1, 2), span(1, 3)]));
  await first.close();
  const second = await start({ store });
  await second.send(request([span(1, 3), span(1, 1)]));
  expect(storedSpans(store)).toHaveLength(5);
  expect(await second.spansOf(1)).toHaveLength(3);

  await second.send(request([span(1, 3, { name: 'another span with that ID' })]));
  expect(await second.spansOf(1)).toHaveLength(4);
});

test('acknowledges and shows spans only once they are written, and takes the retry of a failed write', async () => {
  const [store, writes] = [new LiveStore(Infinity), []];
  const append = (lines) => new Promise((resolve, reject) => writes.push({ lines, resolve, reject }));
  const writer = new StoreWriter(store, { path: 'spans.jsonl', append });
  const outcomes = [];
  const keep = (trace) =>
    writer.write(batchOfRequest(request([span(trace)]), SPANS)).then(
      () => outcomes.push('kept'),
      ({ status }) => outcomes.push(status),
    );
  const all = Promise.all([keep(1), keep(1), keep(2), keep(2)]);
  await expect.poll(() => writes.length, { timeout: 30_000 }).toBe(1);
  expect([outcomes, store.size]).toEqual([[], 0]);
  writes[0].reject(new Error('disk full'));
  await expect.poll(() => writes.length, { timeout: 30_000 }).toBe(2);
  expect([outcomes, store.size, writes[1].lines.length]).toEqual([[503], 0, 2]);
  writes[1].resolve();
  await all;
  expect([outcomes, store.size]).toEqual([[503, 'kept', 'kept', 'kept'], 2]);
});

describe('damage', () => {
  test.each([
    ['in a field', VERSION_1, lineOf(span(2)).slice(0, 150)],
    ['in a log record', VERSION_2 + VERSION_1, VERSION_2.slice(0, -20)],
    ['in its first word', VERSION_1, '{"spo'],
    ['to zeros', VERSION_1, '\0'.repeat(300)],
    ['that is also the first', '', lineOf(span(2)).slice(0, 150)],
  ])('a last line torn %s is reported and cut off', async (_, whole, torn) => {
    const store = storeWith(whole + torn);
    const { send, reports } = await start({ store });
    expect(reports).toEqual([expect.stringContaining(`last line was torn, so its ${torn.length} bytes`)]);
    await send(request([span(3)]));
    expect(textOf(store)).toBe(whole + lineOf(span(3)));
  });

  test("a whole last line without its newline is kept, also another program's", async () => {
    const store = storeWith(JSON.stringify(request([span(1)])));
    const { send, spansOf, reports } = await start({ store });
    await send(request([span(2)]));
    expect([reports, (await spansOf(1)).length, storedSpans(store).length]).toEqual([[], 1, 2]);
  });

  test('a damaged line in the middle is reported, and costs only itself', async () => {
    const content = `${VERSION_1}{"spoorStore":1,"resourceSpans":[\n\n${lineOf(span(2))}`;
    const store = storeWith(content);
    const { spansOf, reports } = await start({ store });
    expect([(await spansOf(1)).length, (await spansOf(2)).length]).toEqual([1, 1]);
    expect(reports).toEqual([expect.stringContaining(`line at byte ${VERSION_1.length} is damaged`)]);
    expect(textOf(store)).toBe(content);
  });

  test('a file that is deleted is made again, and one that cannot be written gives a 503', async () => {
    const store = storeWith(VERSION_1);
    const { send, spansOf, reports } = await start({ store });
    rmSync(store);
    mkdirSync(store);
    expect((await send(request([span(2)]))).status).toBe(503);
    expect([reports, await spansOf(2)]).toEqual([[expect.stringContaining('cannot be written')], []]);
    rmSync(store, { recursive: true });
    expect((await send(request([span(2)]))).status).toBe(200);
    expect(textOf(store)).toBe(lineOf(span(2)));
  });
});

test.each([
  ['a newer version', '{"spoorStore":3,"other":[]}\n{"spoorSt', 'format version 3'],
  ['a newer version further on', `${VERSION_1}{"spoorStore":3,"resourceSpans":[`, 'format version 3'],
  ['notes', 'buy milk', 'is not OTLP JSON Lines'],
  ['indented OTLP', JSON.stringify(request([span(1)]), null, 2), 'is not OTLP JSON Lines'],
  ['a download that was cut short', JSON.stringify(request([span(1)])).slice(0, -9), 'is not OTLP JSON Lines'],
])('refuses %s, untouched', async (_, content, message) => {
  const store = storeWith(content);
  await expect(start({ store })).rejects.toThrow(message);
  expect([textOf(store), existsSync(`${store}.lock`)]).toEqual([content, false]);
});

test('past the bound, traces leave memory and not the file, and a restart loads the newest', async () => {
  const store = storeWith();
  const first = await start({ store, maxMemory: 1 });
  const attributes = [pair('padding', 'x'.repeat(100_000))];
  for (let trace = 1; trace <= 30; trace++) await first.send(request([span(trace, 1, { attributes })]));
  const held = ({ spansOf }) => Promise.all([1, 15, 27, 30].map(async (trace) => (await spansOf(trace)).length));
  expect(await held(first)).toEqual([0, 0, 1, 1]);
  await first.close();
  const second = await start({ store, maxMemory: 1 });
  expect([await held(second), second.reports]).toEqual([[0, 0, 1, 1], []]);
  expect(storedSpans(store)).toHaveLength(30);
});

test('a reader follows the file through a half-written line, and when it is replaced', async () => {
  const [path, store, reports] = [storeWith(VERSION_1), new LiveStore(Infinity), []];
  const reader = new StoreReader(path, store, (line) => reports.push(line));
  const held = async () => {
    await reader.readNew();
    return [1, 2, 3].map((trace) => store.itemCount(traceIdOf(trace)));
  };
  appendFileSync(path, lineOf(span(2)).slice(0, 99));
  expect(await held()).toEqual([1, 0, 0]);
  appendFileSync(path, lineOf(span(2)).slice(99));
  expect(await held()).toEqual([1, 1, 0]);
  expect(await held()).toEqual([1, 1, 0]);
  writeFileSync(path, lineOf(span(3, 1), span(3, 2), span(3, 3), span(3, 4)));
  expect(await held()).toEqual([0, 0, 4]);
  expect(reports).toEqual([]);
});
