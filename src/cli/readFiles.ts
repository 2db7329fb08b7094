import { createReadStream } from 'node:fs';
import { FormatError } from '../formats/errors';
import { readTraceFile, type TraceInput } from '../formats/readTraces';
import type { TracePart } from '../trace/joinParts';
import { isSystemError, reasonOf } from './errors';
import { warn } from './terminal';

export const STANDARD_INPUT = '-';

const CHUNK_BYTES = 1 << 20;

async function readOne(path: string): Promise<TraceInput | null> {
  const name = path === STANDARD_INPUT ? 'standard input' : path;
  try {
    const chunks = path === STANDARD_INPUT ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
    return await readTraceFile(name, chunks);
  } catch (error) {
    if (error instanceof FormatError) warn(error.message);
    else if (isSystemError(error)) warn(`${name}: ${reasonOf(error)}`);
    else throw error;
    return null;
  }
}

/** Adds the files' traces to `into`, and says how many files it read and refused. The reasons go to standard error. */
export async function readFiles(
  paths: readonly string[],
  into: { add(parts: readonly TracePart[]): void },
): Promise<{ read: number; refused: number }> {
  const counts = { read: 0, refused: 0 };
  for (const path of new Set(paths)) {
    const input = await readOne(path);
    counts[input ? 'read' : 'refused']++;
    input?.notices.forEach(warn);
    into.add(input?.parts ?? []);
  }
  return counts;
}
