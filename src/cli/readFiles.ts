import { existsSync, statSync } from 'node:fs';
import { FormatError } from '../formats/errors';
import { checkFileSize, readTraceFile, type TraceFile } from '../formats/readTraces';
import type { TracePart } from '../trace/joinParts';
import { plural } from '../trace/wording';
import { CommandError, isSystemError, reasonOf } from './errors';
import { fileChunks } from './fileChunks';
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

const nameOf = (path: string): string => (path === STANDARD_INPUT ? 'standard input' : path);

async function readOne(path: string): Promise<TraceFile | null> {
  const name = nameOf(path);
  try {
    if (path !== STANDARD_INPUT) checkFileSize(name, statSync(path).size);
    const chunks = path === STANDARD_INPUT ? process.stdin : fileChunks(path);
    return await readTraceFile(name, chunks);
  } catch (error) {
    if (error instanceof FormatError) warn(error.message);
    else if (isSystemError(error)) warn(`${name}: ${reasonOf(error)}`);
    else throw error;
    return null;
  }
}

/**
 * Adds the files' traces to `into` and their log records to `logs`, and says how many files it read and refused. The
 * reasons go to standard error.
 */
export async function readFiles(paths: readonly string[], into: PartSink, logs = new LogFiles()): Promise<FileCounts> {
  const counts: FileCounts = { read: 0, refused: 0, byFormat: new Map() };
  for (const path of new Set(paths)) {
    const input = await readOne(path);
    counts[input ? 'read' : 'refused']++;
    for (const format of input?.formats ?? []) {
      const names = counts.byFormat.get(format) ?? [];
      names.push(nameOf(path));
      counts.byFormat.set(format, names);
    }
    input?.notices.forEach(warn);
    into.add(input?.parts ?? []);
    if (input) logs.add(nameOf(path), input);
  }
  return counts;
}

/** For a server, which needs every file to exist and one to open. Gives `3 traces from 2 files`, or '' for no files. */
export async function loadFiles(paths: readonly string[], into: PartSink, logs: LogFiles): Promise<string> {
  const missing = paths.filter((path) => path !== STANDARD_INPUT && !existsSync(path));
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
