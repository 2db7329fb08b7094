import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { FormatError } from '../formats/errors';
import { checkFileSize, readTraceFile, type TraceFile } from '../formats/readTraces';
import type { TracePart } from '../trace/joinParts';
import { plural } from '../trace/wording';
import { CommandError, isSystemError, reasonOf } from './errors';
import { fileChunks } from './fileChunks';
import { expandPatterns, filesIn, isFolder, isPattern } from './findFiles';
import { checkHeap } from './heapGuard';
import { LogFiles } from './logFiles';
import { warn } from './terminal';

export const STANDARD_INPUT = '-';

interface PartSink {
  readonly size: number;
  add(parts: readonly TracePart[]): void;
}

interface FileCounts {
  read: number;
  refused: number;
  /** The names of the files that were read as each format. */
  byFormat: Map<string, string[]>;
}

const NO_MATCH = 'no file matches this pattern';

const nameOf = (path: string): string => (path === STANDARD_INPUT ? 'standard input' : path);

/** Any other file in a folder may be a README or a script that only starts like JSON. */
const DATA_FILE_NAME = /\.(json|jsonl|ndjson|csv|tsv|pb|binpb|bin|gz|tgz|zst|zip|tar)$/i;

async function* watched(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    checkHeap();
    yield chunk;
  }
}

/** A folder may hold files of other kinds. They are left out, whereas a damaged trace file is refused as usual. */
async function readOne(path: string, isInFolder: boolean): Promise<TraceFile | 'refused' | 'left out'> {
  const name = nameOf(path);
  try {
    if (path !== STANDARD_INPUT) checkFileSize(name, statSync(path).size);
    const chunks = path === STANDARD_INPUT ? process.stdin : fileChunks(path);
    return await readTraceFile(name, watched(chunks));
  } catch (error) {
    if (error instanceof FormatError && isInFolder && !(error.isDamage && DATA_FILE_NAME.test(path))) {
      warn(`${error.message}. It is left out`);
      return 'left out';
    }
    if (error instanceof FormatError) warn(error.message);
    else if (isSystemError(error)) warn(`${name}: ${isPattern(path) ? NO_MATCH : reasonOf(error)}`);
    else throw error;
    return 'refused';
  }
}

/**
 * Adds the traces of files, folders and patterns to `into` and their log records to `logs`, and says how many files it
 * read and refused. The reasons go to standard error.
 */
export async function readFiles(paths: readonly string[], into: PartSink, logs = new LogFiles()): Promise<FileCounts> {
  const counts: FileCounts = { read: 0, refused: 0, byFormat: new Map() };
  const hasOpened = new Map<string, boolean>();

  async function add(path: string, isInFolder: boolean): Promise<boolean> {
    const input = await readOne(path, isInFolder);
    if (input === 'refused') counts.refused++;
    if (typeof input === 'string') return false;
    counts.read++;
    for (const format of input.formats) {
      const names = counts.byFormat.get(format) ?? [];
      names.push(nameOf(path));
      counts.byFormat.set(format, names);
    }
    input.notices.forEach(warn);
    into.add(input.parts);
    logs.add(nameOf(path), input);
    return true;
  }

  for (const given of await expandPatterns(paths)) {
    const isInFolder = given !== STANDARD_INPUT && isFolder(given);
    const files = isInFolder ? filesIn(given) : [given];
    for (const path of files) {
      if (!hasOpened.has(resolve(path))) hasOpened.set(resolve(path), await add(path, isInFolder));
    }
    if (!isInFolder || files.some((path) => hasOpened.get(resolve(path)))) continue;
    warn(`${given}: is a folder with no trace files that open`);
    counts.refused++;
  }
  return counts;
}

/** For a server, which needs every file to exist and one to open. Gives `3 traces from 2 files`, or '' for no files. */
export async function loadFiles(paths: readonly string[], into: PartSink, logs: LogFiles): Promise<string> {
  const missing = paths.filter((path) => path !== STANDARD_INPUT && !existsSync(path) && !isPattern(path));
  if (missing.length > 0) throw new CommandError(`${missing.join(', ')}: no such file or directory`);
  const before = into.size;
  const { read, refused } = await readFiles(paths, into, logs);
  // Each refusal has had its line.
  if (read === 0 && refused > 0) throw new CommandError();
  logs.report();
  return read > 0
    ? `${into.size > before ? plural(into.size - before, 'trace') : 'log lines'} from ${plural(read, 'file')}`
    : '';
}
