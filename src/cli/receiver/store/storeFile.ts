import { existsSync } from 'node:fs';
import { open, realpath, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { formatCount } from '../../../trace/wording';
import { CommandError, isSystemError, reasonOf } from '../../errors';
import type { LiveStore } from './liveStore';
import { lockStore } from './storeLock';
import { StoreReader } from './storeReader';

/** Spans can hold secrets. */
const OWNER_ONLY = 0o600;

/** A new file is durable only once its folder is. Not every system can be asked for that. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(dirname(path)).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

async function endsMidLine(file: FileHandle, size: number): Promise<boolean> {
  return size > 0 && (await file.read(Buffer.alloc(1), 0, 1, size - 1)).buffer.toString() !== '\n';
}

/** The file that a receiver appends to. */
export class StoreFile {
  private constructor(
    readonly path: string,
    readonly close: () => Promise<void>,
  ) {}

  /** Reads it into `store`, or creates it. A torn last line is cut off, since it was never acknowledged. */
  static async open(path: string, store: LiveStore, report: (message: string) => void): Promise<StoreFile> {
    let unlock: (() => Promise<void>) | undefined;
    try {
      const reader = new StoreReader(path, store, report);
      const isNew = !existsSync(path);
      if (!isNew) await reader.checkFile();
      unlock = await lockStore(isNew ? path : await realpath(path));
      if (isNew) await (await open(path, 'a', OWNER_ONLY)).close();
      await reader.readNew();
      const file = await open(path, 'r+');
      try {
        const torn = (await file.stat()).size - reader.offset;
        if (torn > 0) {
          await file.truncate(reader.offset);
          report(
            `${path}: its last line was torn, so its ${formatCount(torn)} bytes are dropped; all before it is kept`,
          );
        }
      } finally {
        await file.close();
      }
      return new StoreFile(path, unlock);
    } catch (error) {
      await unlock?.();
      throw isSystemError(error) ? new CommandError(`${path}: ${reasonOf(error)}`) : error;
    }
  }

  /**
   * Resolves once the lines are on the disk, and leaves none of them if it fails. One call at a time. The file is opened
   * each time, so that it can be deleted or moved away under a running receiver.
   */
  async append(lines: Buffer[]): Promise<void> {
    const file = await open(this.path, 'a+', OWNER_ONLY);
    try {
      const { size } = await file.stat();
      try {
        const separator = (await endsMidLine(file, size)) ? [Buffer.from('\n')] : [];
        await file.appendFile(Buffer.concat([...separator, ...lines]));
        await file.datasync();
      } catch (error) {
        // If this fails too, what is left becomes a damaged line of its own, which loading skips.
        await file.truncate(size).catch(() => undefined);
        throw error;
      }
      if (size === 0) await syncFolder(this.path);
    } finally {
      await file.close();
    }
  }
}
