import 'fake-indexeddb/auto';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { eventsOf } from '../../trace/readSpan';
import { eventName } from '../../trace/span';
import { createJob } from '../job';
import { logJoiner } from '../source';
import { keepFiles, listFiles, openFiles, removeFiles } from './fileJobs';
import { openedTraces, traceFromFiles, withFileLogs } from './fileTraces';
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

describe('log files', () => {
  /** `a1:2` is a line on span 2 of trace a1, and the empty string one without IDs. */
  function logFile(name, ...lines) {
    const lineOf = ([trace_id, span_id]) => JSON.stringify({ level: 'info', msg: `in ${name}`, trace_id, span_id });
    return new File([lines.map((line) => lineOf(line.split(':'))).join('\n')], name);
  }
  const messagesOf = (trace) => eventsOf(trace, 0).map(eventName);
  const load = async (traceId) => (await traceFromFiles(traceId, newJob())).trace;

  test('they join after a reload, whether opened before or after their traces, until they are removed', async () => {
    await store(logFile('early', 'a1:1'));
    await store(zipkinFile('spans', 'a1:1', 'b2:1'));
    await store(logFile('late', 'a1:1', 'b2:1'));
    expect(messagesOf(await load('a1'))).toEqual(['in early', 'in late']);
    const all = [];
    for await (const { trace, files } of openedTraces(newJob())) all.push([files, messagesOf(trace).length]);
    expect(all).toEqual([
      [['spans'], 2],
      [['spans'], 1],
    ]);
    await removeFiles([(await listFiles(null, newJob())).files[0].id]);
    expect(messagesOf(await load('a1'))).toEqual(['in early']);
  });

  test('the lines that match and those that do not are counted, on opening and in the list', async () => {
    const files = [logFile('app.log', 'a1:1', 'a1:7', 'c3:1', ''), zipkinFile('spans', 'a1:1')];
    expect(await openFiles(files, newJob())).toMatchObject({
      fewTraceIds: ['a1'],
      traceFileIds: [expect.any(String)],
      logReport: { text: 'app.log: 2 log lines matched a trace, 2 did not (1 of other traces, 1 without a trace ID).' },
    });
    await store(zipkinFile('more', 'c3:1'));
    const listed = (await listFiles(null, newJob())).files.at(-1);
    expect(listed).toMatchObject({ traces: 0, logs: { matched: 3, ofOtherTraces: 0, withoutTraceId: 1 } });
  });

  test('one alone says that it needs traces, and is no trace', async () => {
    const { traceFileIds, logReport } = await openFiles([logFile('app.log', 'a1:1')], newJob());
    expect([traceFileIds, logReport.text]).toEqual([[], expect.stringContaining('A log needs traces')]);
    expect(await traceFromFiles('a1', newJob())).toBeUndefined();
  });

  test('they join traces that come from elsewhere, one or many', async () => {
    await store(zipkinFile('spans', 'a1:1'));
    const trace = await load('a1');
    await removeFiles((await listFiles(null, newJob())).files.map(({ id }) => id));
    await store(logFile('app.log', 'a1:1', 'b2:1'));
    expect(messagesOf((await withFileLogs({ trace, notices: [] }, newJob())).trace)).toEqual(['in app.log']);
    expect(messagesOf(await (await logJoiner(newJob()))(trace))).toEqual(['in app.log']);
  });
});
