import { readOtlpRequest } from '../../../formats/readTraces';
import type { TracePart } from '../../../trace/joinParts';
import { ApiError } from '../../api/replies';
import { reasonOf } from '../../errors';
import type { ReceivedSpan } from '../otlp/batch';
import type { LiveStore } from './liveStore';
import type { StoreFile } from './storeFile';
import { storeLine } from './storeFormat';

interface Waiting {
  spans: ReceivedSpan[];
  resolve: () => void;
  reject: (error: unknown) => void;
}

/**
 * Puts spans in the file, and then in memory. Memory is filled from the very line that was written, so a restart shows
 * the same. Batches that arrive during a write share the next one, and with it the wait for the disk.
 */
export class Keeper {
  private waiting: Waiting[] = [];
  private work?: Promise<void>;

  constructor(
    private readonly store: LiveStore,
    private readonly file?: Pick<StoreFile, 'path' | 'append'>,
  ) {}

  /** Resolves once the spans are durable. Those that are held already are left out. */
  keep(spans: ReceivedSpan[]): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ spans, resolve, reject });
      this.work ??= this.drain();
    });
  }

  async idle(): Promise<void> {
    await this.work;
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) {
      const round = this.waiting.splice(0);
      await this.keepRound(round).then(
        () => round.forEach(({ resolve }) => resolve()),
        (error: unknown) => round.forEach(({ reject }) => reject(error)),
      );
    }
    this.work = undefined;
  }

  private async keepRound(round: Waiting[]): Promise<void> {
    const inRound = new Set<string>();
    const identity = ({ group, json }: ReceivedSpan): string => group.service + json;
    const inputs: { line: Buffer; parts: TracePart[] }[] = [];
    for (const batch of round) {
      const fresh = batch.spans.filter(
        (span) => !this.store.has(span) && !(inRound.size > 0 && inRound.has(identity(span))),
      );
      if (fresh.length === 0) continue;
      try {
        const line = storeLine(fresh);
        inputs.push({ line, parts: (await readOtlpRequest([line], 'json')).parts });
        if (batch !== round.at(-1)) for (const span of fresh) inRound.add(identity(span));
      } catch (error) {
        batch.reject(new ApiError(413, `The batch is too large to keep (${reasonOf(error)}). Send smaller batches.`));
      }
    }
    if (inputs.length === 0) return;
    await this.file?.append(inputs.map(({ line }) => line)).catch((error: unknown) => {
      throw new ApiError(
        503,
        `The spans cannot be written to ${this.file!.path}: ${reasonOf(error)}. Earlier ones are safe.`,
      );
    });
    for (const { parts } of inputs) this.store.add(parts);
  }
}
