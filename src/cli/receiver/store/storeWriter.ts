import { ApiError } from '../../api/replies';
import { reasonOf } from '../../errors';
import type { Batch, Item } from '../otlp/batch';
import { LOGS } from '../otlp/signals';
import type { LiveStore } from './liveStore';
import type { StoreFile } from './storeFile';
import { fingerprintOf, readStoreLines, storeLine, type Contents } from './storeFormat';

interface Waiting {
  batch: Batch;
  resolve: () => void;
  reject: (error: unknown) => void;
}

/**
 * Puts spans and logs in the file, and then in memory. Memory is filled from the very line that was written, so a restart shows
 * the same. Batches that arrive during a write share the next one, and with it the wait for the disk.
 */
export class StoreWriter {
  private waiting: Waiting[] = [];
  private work?: Promise<void>;

  constructor(
    private readonly store: LiveStore,
    private readonly file?: Pick<StoreFile, 'path' | 'append'>,
  ) {}

  /** Resolves once the batch is durable. What is held already is left out. */
  write(batch: Batch): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ batch, resolve, reject });
      this.work ??= this.drain();
    });
  }

  async idle(): Promise<void> {
    await this.work;
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) {
      const round = this.waiting.splice(0);
      await this.writeRound(round).then(
        () => round.forEach(({ resolve }) => resolve()),
        (error: unknown) => round.forEach(({ reject }) => reject(error)),
      );
    }
    this.work = undefined;
  }

  /** The line for what is new in a batch, if anything is, and what tells that again. `inRound` is not held yet. */
  private freshLine(batch: Batch, inRound: Set<string>): { line: Buffer; identities: () => string[] } | undefined {
    if (batch.items.length === 0) return undefined;
    if (batch.signal === LOGS) {
      const line = storeLine(batch);
      const fingerprint = fingerprintOf(line);
      const isHeld = this.store.hasLogLine(fingerprint) || inRound.has(fingerprint);
      return isHeld ? undefined : { line, identities: () => [fingerprint] };
    }
    const identity = ({ group, json }: Item): string => group.service + json;
    const items = batch.items.filter(
      (span) => !this.store.has(span) && !(inRound.size > 0 && inRound.has(identity(span))),
    );
    return items.length > 0
      ? { line: storeLine({ ...batch, items }), identities: () => items.map(identity) }
      : undefined;
  }

  private async writeRound(round: Waiting[]): Promise<void> {
    const inRound = new Set<string>();
    const [lines, contents]: [Buffer[], Contents[]] = [[], []];
    for (const waiting of round) {
      try {
        const fresh = this.freshLine(waiting.batch, inRound);
        if (!fresh) continue;
        contents.push(...(await readStoreLines([fresh.line])));
        lines.push(fresh.line);
        if (waiting !== round.at(-1)) for (const identity of fresh.identities()) inRound.add(identity);
      } catch (error) {
        waiting.reject(new ApiError(413, `The batch is too large to keep (${reasonOf(error)}). Send smaller batches.`));
      }
    }
    if (lines.length === 0) return;
    await this.file?.append(lines).catch((error: unknown) => {
      throw new ApiError(
        503,
        `The batch cannot be written to ${this.file!.path}: ${reasonOf(error)}. Earlier ones are safe.`,
      );
    });
    for (const one of contents) this.store.addContents(one);
  }
}
