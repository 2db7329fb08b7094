import 'fake-indexeddb/auto';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createJob } from '../job';
import { keepFiles, listFiles, openFiles, removeFiles } from './fileJobs';
import { openedTraces, traceFromFiles } from './fileTraces';
import { allowFiles, mayBeInFiles, traceHash } from './lookup';
import { releaseParsed } from './parsedFiles';

const newJob = (signal = new AbortController().signal) => createJob(signal, () => undefined);

/** `a1:2` is span 2 of trace a1. */
function zipkinFile(name, ...spans) {
  const records = spans.map((span) => span.split(':')).map(([traceId, id]) => ({ traceId, id, name: 'get' }));
  return new File([JSON.stringify(records.map((record) => ({ ...record, timestamp: 1e15, duration: 5 })))], name);
}

/** As after a reload: stored, and not parsed. */
async function store(...files) {
  const { fileIds, failures } = await openFiles(files, newJob());
  expect([failures, await keepFiles(fileIds)]).toEqual([[], []]);
  fileIds.forEach(releaseParsed);
}

async function everyTrace() {
  const found = [];
  for await (const { trace, files } of openedTraces(newJob()))
    found.push([trace.table.traceId, trace.table.count, files]);
  return found;
}

beforeEach(() => allowFiles(true));

afterEach(async () => {
  vi.restoreAllMocks();
  await removeFiles((await listFiles(null, newJob())).files.map(({ id }) => id));
});

test('going through all traces gives each once, joined from its files', async () => {
  await store(zipkinFile('one', 'a1:1', 'b2:1'), zipkinFile('two', 'c3:1', '00a1:2', 'a1:1'));
  expect(await everyTrace()).toEqual([
    ['a1', 2, ['one', 'two']],
    ['b2', 1, ['one']],
    ['c3', 1, ['two']],
  ]);
  allowFiles(false);
  expect(await everyTrace()).toEqual([]);
});

test('two traces asked for at once share one parse, and canceling one does not fail the other', async () => {
  await store(zipkinFile('one', 'a1:1', 'b2:1', 'c3:1'));
  const reads = vi.spyOn(Blob.prototype, 'arrayBuffer');
  const controller = new AbortController();
  const jobs = { a1: newJob(controller.signal), b2: newJob(), c3: newJob() };
  const loads = Object.entries(jobs).map(([id, job]) => traceFromFiles(id, job));
  controller.abort();
  const outcomes = await Promise.allSettled(loads);
  expect(outcomes.map(({ value }) => value?.trace.table.traceId)).toEqual([undefined, 'b2', 'c3']);
  expect(reads.mock.calls.length).toBeLessThanOrEqual(2);
});

test('a trace whose hash equals that of an opened one is left to the server', async () => {
  const seen = new Map();
  let [opened, other] = [];
  for (let n = 1n; !opened; n++) {
    other = BigInt.asUintN(64, n * 0x9e3779b97f4a7c15n).toString(16);
    opened = seen.get(traceHash(other));
    seen.set(traceHash(other), other);
  }
  await store(zipkinFile('one', `${opened}:1`));
  expect(await mayBeInFiles(other)).toBe(true);
  expect(await traceFromFiles(other, newJob())).toBeUndefined();
});
