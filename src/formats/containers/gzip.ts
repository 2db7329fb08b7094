import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
} from 'pako';
import { FormatError } from '../errors';
import type { FileReader } from '../format';
import { MAX_INFLATION } from '../limits';

/** A download can be compressed a second time on its way. */
const MAX_LAYERS = 2;

const GZIP_WINDOW = 15 + 16;
const GZIP_FIRST_BYTE = 0x1f;
const PIECE_BYTES = 256 * 1024;

/**
 * Inflates a gzip file of any number of members. `DecompressionStream` will not do: browsers refuse a second member,
 * and drop the output that comes before a fault.
 */
class Gunzip {
  /** The input ended inside a member. What came before has been given out. */
  cutShort = false;
  /** Something other than padding followed the last member. */
  hasTrailingBytes = false;
  private readonly stream = new ZStream();
  private inMember = false;
  private bytesIn = 0;
  private bytesOut = 0;

  constructor() {
    zlibInflateInit2(this.stream, GZIP_WINDOW);
  }

  async *inflate(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      if (this.hasTrailingBytes) return;
      yield* this.inflateChunk(chunk);
    }
    this.cutShort = this.inMember;
  }

  private *inflateChunk(chunk: Uint8Array): Generator<Uint8Array> {
    const { stream } = this;
    let at = 0;
    let hasMoreOutput = false;
    // One buffer serves all pieces, since there may be a member for each line.
    const output = new Uint8Array(Math.min(PIECE_BYTES, chunk.length * 32));
    while (at < chunk.length || hasMoreOutput) {
      if (!this.inMember) {
        while (chunk[at] <= 0x20 && chunk[at] !== GZIP_FIRST_BYTE) at++;
        this.hasTrailingBytes = at < chunk.length && chunk[at] !== GZIP_FIRST_BYTE;
        if (at === chunk.length || this.hasTrailingBytes) return;
        zlibInflateReset(stream);
      }
      Object.assign(stream, { input: chunk, next_in: at, avail_in: chunk.length - at });
      Object.assign(stream, { output, next_out: 0, avail_out: output.length });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      this.count(stream.next_in - at, stream.next_out);
      if (status !== Z_OK && status !== Z_STREAM_END && status !== Z_BUF_ERROR) {
        throw new FormatError('malformed', `is a damaged gzip file: ${stream.msg}, near byte ${this.bytesIn}`);
      }
      at = stream.next_in;
      this.inMember = status !== Z_STREAM_END;
      hasMoreOutput = this.inMember && stream.avail_out === 0;
      if (stream.next_out > 0) yield output.slice(0, stream.next_out);
    }
  }

  private count(bytesIn: number, bytesOut: number): void {
    this.bytesIn += bytesIn;
    this.bytesOut += bytesOut;
    const { afterBytes, ratio } = MAX_INFLATION;
    if (this.bytesOut <= afterBytes || this.bytesOut <= this.bytesIn * ratio) return;
    const message = `grows too large when decompressed, past the limit of ${ratio} times its size, which traces do not reach`;
    throw new FormatError('too-large', `${message}; if you trust it, decompress it first`);
  }
}

export const readGzip: FileReader = async (chunks, { sink, depth, readInner }) => {
  if (depth >= MAX_LAYERS)
    throw new FormatError('not-traces', 'is compressed with gzip several times over; decompress it first');
  const gunzip = new Gunzip();
  const inflated = gunzip.inflate(chunks);
  try {
    await readInner(inflated);
  } catch (error) {
    // Damage shows first as nonsense, and only at the end as a wrong checksum, which is the better message.
    if (error instanceof FormatError && error.reason === 'malformed') while (!(await inflated.next()).done);
    if (!(error instanceof FormatError && gunzip.cutShort)) throw error;
    throw new FormatError('cut-short', 'is a gzip file that ends early: it was cut short');
  }
  if (gunzip.cutShort && !sink.isTorn) sink.notices.push('is a gzip file that ends early, so spans may be missing');
  sink.isTorn ||= gunzip.cutShort;
  if (gunzip.hasTrailingBytes) sink.notices.push('has other bytes after its gzip data, which are left out');
};
