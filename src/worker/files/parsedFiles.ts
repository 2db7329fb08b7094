import { FormatError } from '../../formats/errors';
import { LIMITS } from '../../formats/limits';
import { checkFileSize, readTraceFile } from '../../formats/readTraces';
import { buildTrace, type Trace } from '../../trace/buildTrace';
import { traceKey } from '../../trace/ids';
import type { TracePart } from '../../trace/joinParts';
import type { LogPart } from '../../trace/logs/logRecords';
import type { Job } from '../job';
import { openTraces } from '../openTraces';
import { toFailure } from '../protocol';
import { blobOf } from './catalog';
import type { FileRecord } from './database';

export interface ParsedFile {
  /** By `traceKey`, in the file's order. */
  parts: Map<string, TracePart>;
  /** The tables that are too large to build twice. */
  built: Map<string, Trace>;
  /** By `traceKey`. */
  logs: Map<string, LogPart>;
  logsWithoutTraceId: number;
  notices: string[];
  formats: string[];
}

const SLICE_BYTES = 1024 * 1024;
/** A smaller table is quick to build again, and keeping them all would take much memory. */
const SPANS_WORTH_KEEPING = 5000;

/** Slices of one size, each read while the one before is being worked on. */
export async function* slicesOf(blob: Blob, job: Job): AsyncGenerator<Uint8Array> {
  const read = (from: number): Promise<ArrayBuffer> => {
    const slice = blob.slice(from, from + SLICE_BYTES).arrayBuffer();
    // The reader may stop before it gets to this one.
    slice.catch(() => undefined);
    return slice;
  };
  // A folder passes for a file, of any size, until it is read.
  let next = blob.size > 0 ? read(0) : blob.arrayBuffer();
  for (let from = 0; from === 0 || from < blob.size; from += SLICE_BYTES) {
    const bytes = new Uint8Array(await next);
    if (from + SLICE_BYTES < blob.size) next = read(from + SLICE_BYTES);
    await job.pace(from, blob.size);
    yield bytes;
  }
}

const byTrace = <Part extends { traceId: string }>(parts: Part[]): Map<string, Part> =>
  new Map(parts.map((part) => [traceKey(part.traceId), part]));

/** Its errors name the file. */
export async function parseFile(name: string, blob: Blob | Promise<Blob>, job: Job): Promise<ParsedFile> {
  try {
    const file = await blob;
    checkFileSize(name, file.size);
    const { parts, logs, notices, formats } = await readTraceFile(name, slicesOf(file, job), LIMITS, job.pace);
    const ofLogs = { logs: byTrace(logs.parts), logsWithoutTraceId: logs.withoutTraceId };
    return { parts: byTrace(parts), built: new Map(), ...ofLogs, notices, formats };
  } catch (error) {
    job.signal.throwIfAborted();
    if (error instanceof FormatError) throw error;
    const isGone = error instanceof DOMException && /^Not(Found|Readable)Error$/.test(error.name);
    const cause = isGone
      ? 'It is a folder with no files to open, or it was moved or changed.'
      : toFailure(error).message;
    throw new Error(`${name}: could not be read. ${cause}`, { cause: error });
  }
}

/** The trace with this key, joined from the files, which must all hold it. */
export function traceIn(files: ParsedFile[], key: string): Trace {
  if (files.length > 1) return buildTrace(files.map(({ parts }) => parts.get(key)!));
  const [{ parts, built }] = files;
  const trace = built.get(key) ?? buildTrace([parts.get(key)!]);
  if (trace.table.count >= SPANS_WORTH_KEEPING) built.set(key, trace);
  return trace;
}

interface Held {
  file: ParsedFile;
  /** When the file is dropped from memory, unless one of its traces is open. */
  until: number;
}

const SWEEP_EVERY_MS = 1000;
/** Long enough to pick the first or the next trace from the list. */
const CHOOSING_MS = 120_000;
/** For a file whose only trace was closed: long enough for a slip of the Back button. */
const LEAVING_MS = 3000;

const held = new Map<string, Held>();
const parsing = new Map<string, Promise<ParsedFile>>();
const sources = new WeakMap<Trace, string[]>();
let sweeper: ReturnType<typeof setInterval> | undefined;

function sweep(): void {
  const shown = new Set([...openTraces.values()].flatMap((trace) => sources.get(trace) ?? []));
  for (const [id, entry] of held) {
    if (shown.has(id)) entry.until = Date.now() + (entry.file.parts.size === 1 ? LEAVING_MS : CHOOSING_MS);
    else if (Date.now() > entry.until) held.delete(id);
  }
  if (held.size > 0) return;
  clearInterval(sweeper);
  sweeper = undefined;
}

export function holdParsed(id: string, file: ParsedFile): ParsedFile {
  held.set(id, { file, until: Date.now() + CHOOSING_MS });
  sweeper ??= setInterval(sweep, SWEEP_EVERY_MS);
  return file;
}

/** Keeps the files parsed for as long as the trace is open. */
export function holdFor(trace: Trace, ids: string[]): void {
  sources.set(trace, ids);
  for (const entry of ids.map((id) => held.get(id))) {
    if (entry?.file.parts.size === 1) entry.until = Date.now() + LEAVING_MS;
  }
}

export function releaseParsed(id: string): void {
  held.delete(id);
}

/** Parses the file unless that is done or under way. */
export async function parsedFile(record: FileRecord, job: Job): Promise<ParsedFile> {
  const { id, name } = record;
  // If the job that started it is canceled, this one starts again.
  while (parsing.has(id)) await parsing.get(id)?.catch(() => undefined);
  const known = held.get(id);
  if (known) return holdParsed(id, known.file);
  const work = parseFile(name, blobOf(record), job)
    .then((file) => holdParsed(id, file))
    .finally(() => parsing.delete(id));
  parsing.set(id, work);
  return work;
}

/** A job whose progress, in whatever unit, counts as the `size` bytes from `from` among `total`. */
export function partOf(job: Job, from: number, size: number, total: number): Job {
  return { signal: job.signal, pace: (done, of) => job.pace(from + (of ? (size * done) / of : 0), total) };
}
