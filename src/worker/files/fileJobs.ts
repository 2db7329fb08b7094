import type { LogMatches } from '../../trace/logs/matches';
import { plural } from '../../trace/wording';
import type { Job } from '../job';
import { toFailure } from '../protocol';
import { addFile, blobOf, dropFiles, readCatalog, storeFiles, unstoredFile, type UnstoredFile } from './catalog';
import type { FileRecord } from './database';
import { logIndexOf, logMatchesOf, logReportOf, type LogReport } from './fileLogs';
import { traceHash } from './lookup';
import { holdParsed, parseFile, partOf, releaseParsed, slicesOf, type ParsedFile } from './parsedFiles';
import { forgetJoins, listTracesOf, summarizeTraces, type ListedTraces } from './summaries';
import { traceIdsIn, type TraceSummary } from './traceIndex';

export interface OpenOutcome {
  /** The IDs of the files that opened. */
  fileIds: string[];
  /** The traces that those hold between them, in the files' order. Empty if there are more than two. */
  fewTraceIds: string[];
  /** The IDs of the opened files that have spans. The others are logs. */
  traceFileIds: string[];
  logReport: LogReport | undefined;
  /** One for each file that did not open. */
  failures: string[];
  notices: string[];
}

async function haveSameBytes(a: Blob, b: Blob, job: Job): Promise<boolean> {
  const others = slicesOf(b, job);
  for await (const slice of slicesOf(a, job)) {
    const other = (await others.next()).value as Uint8Array;
    for (let at = 0; at < slice.length; at++) if (slice[at] !== other[at]) return false;
  }
  return true;
}

/** `blob` is given for a file that is not in the catalog yet. */
type Known = { record: FileRecord; blob?: Blob };

async function findTwin(file: File, known: Known[], job: Job): Promise<FileRecord | undefined> {
  for (const { record, blob } of known.filter(({ record }) => record.bytes === file.size)) {
    const isTwin = Promise.resolve(blob ?? blobOf(record)).then((other) => haveSameBytes(file, other, job));
    if (await isTwin.catch(() => false)) return record;
  }
}

// Not `randomUUID`, which a page served over plain HTTP lacks.
const newId = (): string => Array.from(crypto.getRandomValues(new Uint32Array(2)), (n) => n.toString(36)).join('');

/** Of the work on a file of many traces, about this much is parsing and the rest is summing them up. */
const PARSING_SHARE = 0.5;

type NewFile = UnstoredFile & { parsed: ParsedFile };

async function readNewFile(file: File, openedAt: number, job: Job): Promise<NewFile> {
  const parsed = await parseFile(file.name, file, partOf(job, 0, PARSING_SHARE, 1));
  const keys = [...parsed.parts.keys()];
  const { index, spans } = await summarizeTraces([parsed], keys, partOf(job, PARSING_SHARE, 1 - PARSING_SHARE, 1));
  const record: FileRecord = {
    id: newId(),
    name: file.name,
    bytes: file.size,
    openedAt,
    spans,
    notices: parsed.notices,
    formats: parsed.formats,
    traceHashes: Uint32Array.from(keys, traceHash),
    logs: logIndexOf(parsed),
  };
  return { record, blob: file, index, parsed };
}

async function fewTracesOf(records: FileRecord[], job: Job): Promise<string[]> {
  if (records.some(({ traceHashes }) => traceHashes.length > 2)) return [];
  const traceIds: string[] = [];
  const seen = new Set<number>();
  for (const record of records) {
    if (record.traceHashes.every((hash) => seen.has(hash))) continue;
    const [{ index }] = await listTracesOf([record], new Set(), job);
    for (const traceId of traceIdsIn(index)) {
      if (!seen.has(traceHash(traceId))) traceIds.push(traceId);
      seen.add(traceHash(traceId));
    }
    if (traceIds.length > 2) return [];
  }
  return traceIds;
}

/** Makes the files' traces available in this tab; `keepFiles` then stores them. If canceled, it opens none. */
export async function openFiles(files: File[], job: Job): Promise<OpenOutcome> {
  const { records: earlier } = await readCatalog();
  const added: NewFile[] = [];
  const opened = new Set<FileRecord>();
  const failures: string[] = [];
  const total = files.reduce((sum, { size }) => sum + size, 0);
  // Distinct times keep the files in order.
  const openedAt = Math.max(Date.now(), (earlier.at(-1)?.openedAt ?? 0) + 1);
  let done = 0;
  for (const file of files) {
    const step = partOf(job, done, file.size, total);
    try {
      const twin = await findTwin(file, [...earlier.map((record) => ({ record })), ...added], step);
      if (!twin) added.push(await readNewFile(file, openedAt + added.length, step));
      opened.add(twin ?? added.at(-1)!.record);
    } catch (error) {
      failures.push(toFailure(error).message);
    }
    job.signal.throwIfAborted();
    done += file.size;
  }
  for (const { parsed, ...file } of added) {
    addFile(file);
    holdParsed(file.record.id, parsed);
  }
  const records = [...opened];
  const notices = records.flatMap((record) => record.notices);
  return {
    fileIds: records.map(({ id }) => id),
    fewTraceIds: await fewTracesOf(records, job),
    traceFileIds: records.filter(({ spans }) => spans > 0).map(({ id }) => id),
    logReport: logReportOf(records, [...earlier, ...records]),
    failures,
    notices,
  };
}

/** Gives a notice for the files that the browser would not store. */
export async function keepFiles(ids: string[]): Promise<string[]> {
  return Array.from(await storeFiles(ids), ([cause, names]) => {
    const subject = names.length === 1 ? `${names[0]} is` : `${names[0]} and ${plural(names.length - 1, 'other')} are`;
    return `${subject} open, but will be gone after a reload: ${cause}.`;
  });
}

export async function removeFiles(ids: string[]): Promise<void> {
  ids.forEach(releaseParsed);
  forgetJoins();
  await dropFiles(ids);
}

export interface OpenedFile extends Omit<FileRecord, 'traceHashes' | 'logs'> {
  traces: number;
  /** How its log records match the traces of the files. */
  logs?: LogMatches;
  /** Whether it will be there after a reload. */
  storage: 'stored' | 'storing' | 'refused';
}

/** A trace of the opened files, joined from all that hold a part of it. */
export type FileTraceSummary = TraceSummary & { fileIds: string[] };

export interface FileListing {
  /** Newest first. */
  files: OpenedFile[];
  traces: FileTraceSummary[];
  /** Why something that is stored is not listed. */
  problems: string[];
  /** Entries of the storage that can only be removed. */
  damagedIds: string[];
}

const NEWER_FORMAT =
  'A newer version of Spoor has stored files in this browser. They are left as they are, and this version cannot show them.';

/** `listed` is left out if `listedIds`, whose traces the page has, are still all the files. */
export async function listFiles(
  listedIds: string[] | null,
  job: Job,
): Promise<Omit<FileListing, 'traces'> & { listed?: ListedTraces[] }> {
  const { records, damaged, isNewer } = await readCatalog();
  const problems = new Set(isNewer ? [NEWER_FORMAT] : []);
  if (damaged.length > 0)
    problems.add(
      `${plural(damaged.length, 'stored file is', 'stored files are')} damaged. "Remove all" clears the storage.`,
    );
  const logMatches = logMatchesOf(records, records);
  const files = records.toReversed().map(({ traceHashes, ...record }): OpenedFile => {
    const own = unstoredFile(record.id);
    const storage = own?.refused ? 'refused' : own ? 'storing' : 'stored';
    return { ...record, traces: traceHashes.length, logs: logMatches.get(record.id), storage };
  });
  const isListed = listedIds?.join() === files.map(({ id }) => id).join();
  const listed = isListed ? undefined : await listTracesOf(records, problems, job);
  return { files, listed, problems: [...problems], damagedIds: damaged };
}
