import { open, stat, type FileHandle } from 'node:fs/promises';
import { FormatError } from '../../../formats/errors';
import { formatCount } from '../../../trace/wording';
import { CommandError } from '../../errors';
import type { LiveStore } from './liveStore';
import { HEAD_BYTES, isOtlpLine, isOurs, readStoreLines, STORE_VERSION, versionOf } from './storeFormat';

/** Short lines are read together, since each input has a cost of its own. */
const CHUNK_BYTES = 256 * 1024;

const NEWLINE = 0x0a;

const MAX_REPORTED_LINES = 5;

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** Whether the file is one that a receiver wrote. */
export async function isStoreFile(path: string): Promise<boolean> {
  const file = (await stat(path).catch(() => undefined))?.isFile() && (await open(path).catch(() => undefined));
  if (!file) return false;
  return versionOf(await readAt(file, 0, HEAD_BYTES).finally(() => file.close())) !== undefined;
}

/** Runs of whole lines, and last whatever follows the last newline. */
async function* runsOfLines(file: FileHandle, from: number, to: number): AsyncGenerator<Buffer> {
  let begun: Buffer[] = [];
  for (let at = from; at < to; at += CHUNK_BYTES) {
    const chunk = await readAt(file, at, Math.min(CHUNK_BYTES, to - at));
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      yield Buffer.concat([...begun, chunk.subarray(0, end)]);
      begun = [];
    }
    begun.push(chunk.subarray(end));
  }
  const rest = Buffer.concat(begun);
  if (rest.length > 0) yield rest;
}

function linesOf(run: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let at = 0; at < run.length; at += lines.at(-1)!.length) {
    lines.push(run.subarray(at, run.indexOf(NEWLINE, at) + 1 || run.length));
  }
  return lines;
}

/** Reads a store file into memory, and after that what has been appended. It never changes the file. */
export class StoreReader {
  /** All before this has been read. Anything after it is a line that is torn, or still being written. */
  offset = 0;
  /** The bytes just before `offset`, by which a file that was replaced or cut back is noticed. */
  private lastBytes: Buffer = Buffer.alloc(0);
  private damagedLines = 0;

  constructor(
    private readonly path: string,
    private readonly store: LiveStore,
    private readonly report: (message: string) => void,
  ) {}

  async checkFile(): Promise<void> {
    if (!(await stat(this.path)).isFile()) throw new CommandError(`${this.path}: is not a regular file`);
  }

  /** Fails with a `CommandError` for a file that is no store or is too new, and otherwise with the system's error. */
  async readNew(): Promise<void> {
    await this.checkFile();
    const file = await open(this.path);
    try {
      const { size } = await file.stat();
      if (!(await this.readLastBytes(file)).equals(this.lastBytes)) {
        this.store.clear();
        this.offset = 0;
      }
      if (this.offset === 0) this.checkStart(await readAt(file, 0, HEAD_BYTES));
      await this.readLines(file, size).finally(async () => (this.lastBytes = await this.readLastBytes(file)));
    } finally {
      await file.close();
    }
  }

  private readLastBytes(file: FileHandle): Promise<Buffer> {
    const length = Math.min(this.offset, 4096);
    return readAt(file, this.offset - length, length);
  }

  private async readLines(file: FileHandle, size: number): Promise<void> {
    // Anything further back would only be evicted again. The first half of what is read shows which traces lost spans.
    const start = size - 2 * this.store.maxBytes;
    let isMidLine = start > this.offset;
    if (isMidLine) this.offset = Math.floor(start);
    for await (const run of runsOfLines(file, this.offset, size)) {
      const lines = linesOf(run);
      if (isMidLine) this.offset += lines.shift()!.length;
      for (const line of lines) this.checkVersion(line);
      if (!isMidLine && lines.length > 1 && !(await this.add(lines))) this.offset += run.length;
      else for (const line of lines) await this.readLine(line);
      isMidLine = false;
    }
  }

  private async readLine(line: Buffer): Promise<void> {
    const fault = await this.add([line]);
    if (fault && fault.reason !== 'empty') {
      if (this.offset === 0 && !isOurs(line)) throw this.notAStore();
      if (line.at(-1) !== NEWLINE) return;
      const nth = ++this.damagedLines;
      const where = `${this.path}: the line at byte ${formatCount(this.offset)} is damaged and left out`;
      if (nth <= MAX_REPORTED_LINES) this.report(nth < MAX_REPORTED_LINES ? where : `${where}; any more go unreported`);
    }
    this.offset += line.length;
  }

  /** Gives the reason if the lines cannot be read, and then adds none. */
  private async add(lines: Buffer[]): Promise<FormatError | undefined> {
    try {
      for (const contents of await readStoreLines(lines)) this.store.addContents(contents);
      return undefined;
    } catch (error) {
      if (error instanceof FormatError) return error;
      throw error;
    }
  }

  private checkStart(head: Buffer): void {
    if (!isOtlpLine(head)) throw this.notAStore();
    this.checkVersion(head);
  }

  private checkVersion(line: Buffer): void {
    const version = versionOf(line) ?? 0;
    if (version <= STORE_VERSION) return;
    const versions = `has format version ${version}, and this Spoor reads up to ${STORE_VERSION}`;
    throw new CommandError(`${this.path}: ${versions}; upgrade Spoor, or name another store file`);
  }

  private notAStore(): CommandError {
    return new CommandError(`${this.path}: is not OTLP JSON Lines, so it cannot be a store; it is left as it is`);
  }
}
