import type { LoadedTrace } from '../../sources/source';
import { traceKey } from '../../trace/ids';
import type { Job } from '../job';
import { toFailure } from '../protocol';
import { filesWithHash, readCatalog } from './catalog';
import type { FileRecord } from './database';
import { withLogsIn } from './fileLogs';
import { filesAllowed, traceHash } from './lookup';
import { holdFor, parsedFile, partOf, traceIn, type ParsedFile } from './parsedFiles';

type OpenedTrace = LoadedTrace & { fileIds: string[] };

type Source = FileRecord & { parsed: ParsedFile };

/** A file that cannot be read goes to `problems`, and the others are still used. */
async function parseAll(records: FileRecord[], problems: string[], job: Job): Promise<Source[]> {
  const total = records.reduce((sum, { bytes }) => sum + bytes, 0);
  const sources: Source[] = [];
  let done = 0;
  for (const record of records) {
    try {
      sources.push({ ...record, parsed: await parsedFile(record, partOf(job, done, record.bytes, total)) });
    } catch (error) {
      job.signal.throwIfAborted();
      problems.push(`${toFailure(error).message} Remove it on the search page, and open it again.`);
    }
    done += record.bytes;
  }
  return sources;
}

const logsAmong = (sources: Source[]): ParsedFile[] =>
  sources.map(({ parsed }) => parsed).filter(({ logs }) => logs.size > 0);

function joinTrace(key: string, holders: Source[], logs: ParsedFile[], problems: string[]): LoadedTrace {
  const parsed = holders.map((holder) => holder.parsed);
  return {
    trace: withLogsIn(logs, traceIn(parsed, key)),
    notices: [...problems, ...parsed.flatMap(({ notices }) => notices)],
    files: holders.map(({ name }) => name),
    formats: [...new Set(parsed.flatMap(({ formats }) => formats))],
  };
}

/** Parses only the files that hold the trace. Undefined if none does. */
export async function traceFromFiles(traceId: string, job: Job): Promise<LoadedTrace | undefined> {
  const key = traceKey(traceId);
  const hash = traceHash(traceId);
  const candidates = await filesWithHash(hash);
  if (!candidates.some(({ traceHashes }) => traceHashes.includes(hash))) return undefined;
  const problems: string[] = [];
  const sources = await parseAll(candidates, problems, job);
  const holders = sources.filter(({ parsed }) => parsed.parts.has(key));
  const loaded = holders.length > 0 ? joinTrace(key, holders, logsAmong(sources), problems) : undefined;
  if (!(await filesAllowed())) return undefined;
  if (!loaded && problems.length > 0) throw new Error(problems.join(' '));
  const ids = sources.map(({ id }) => id);
  if (loaded) holdFor(loaded.trace, ids);
  return loaded;
}

/** A trace of the server, with its log records from the files. */
export async function withFileLogs(loaded: LoadedTrace, job: Job): Promise<LoadedTrace> {
  if (!(await filesAllowed())) return loaded;
  const notices = [...loaded.notices];
  const sources = await parseAll(await filesWithHash(traceHash(loaded.trace.table.traceId)), notices, job);
  const trace = withLogsIn(logsAmong(sources), loaded.trace);
  const ids = sources.map(({ id }) => id);
  holdFor(trace, ids);
  return { ...loaded, trace, notices };
}

/**
 * Every trace of the opened files, once and joined, for work over many traces. Tables are built one at a time, so keep
 * only what is needed of each. It paces the job, and fails if a file cannot be read. With `inFiles`, only the traces
 * that have a span in one of those.
 */
export async function* openedTraces(job: Job, inFiles?: string[]): AsyncGenerator<OpenedTrace> {
  if (!(await filesAllowed())) return;
  const problems: string[] = [];
  const sources = await parseAll((await readCatalog()).records, problems, job);
  if (problems.length > 0) throw new Error(problems.join(' '));
  const holdersByKey = new Map<string, Source[]>();
  for (const source of sources) {
    for (const key of source.parsed.parts.keys()) {
      if (!holdersByKey.has(key)) holdersByKey.set(key, []);
      holdersByKey.get(key)!.push(source);
    }
  }
  const logs = logsAmong(sources);
  let done = 0;
  for (const [key, holders] of holdersByKey) {
    await job.pace(done++, holdersByKey.size);
    const fileIds = holders.map(({ id }) => id);
    if (!inFiles || fileIds.some((id) => inFiles.includes(id))) yield { ...joinTrace(key, holders, logs, []), fileIds };
  }
}

/** Runs `read` on each of `openedTraces`. Its pace keeps the job's progress where it is. */
export async function mapOpenedTraces<T>(
  job: Job,
  read: (opened: OpenedTrace, pace: Job['pace']) => Promise<T>,
  inFiles?: string[],
): Promise<T[]> {
  let progress: Parameters<Job['pace']> = [0, null];
  const values: T[] = [];
  for await (const opened of openedTraces({ ...job, pace: (...now) => job.pace(...(progress = now)) }, inFiles)) {
    values.push(await read(opened, () => job.pace(...progress)));
  }
  return values;
}
