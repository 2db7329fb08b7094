import { FormatError } from '../errors';
import type { Chunks } from '../format';
import { MAX_INFLATION, tooManyBytes } from '../limits';

/** Counts the bytes of one input at each depth of its containers, so that many small files cannot add up to a bomb. */
export class Growth {
  private readonly bytesAt = [0];

  constructor(private readonly maxBytes: number) {}

  /** The input itself is at depth 0. */
  async *limited(depth: number, chunks: Chunks): AsyncGenerator<Uint8Array> {
    const { bytesAt, maxBytes } = this;
    const { afterBytes, ratio } = MAX_INFLATION;
    for await (const chunk of chunks) {
      const bytes = (bytesAt[depth] = (bytesAt[depth] ?? 0) + chunk.length);
      if (bytes > maxBytes) throw new FormatError('too-large', tooManyBytes(maxBytes));
      if (bytes > afterBytes && bytes > bytesAt[0] * ratio) {
        const message = `grows too large when decompressed, past the limit of ${ratio} times its size, which traces do not reach`;
        throw new FormatError('too-large', `${message}; if you trust it, decompress it first`);
      }
      yield chunk;
    }
  }
}
