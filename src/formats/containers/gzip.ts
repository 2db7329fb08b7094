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
import { readCompressed, type Decompressor } from './compressed';

/** zlib's `windowBits`: the largest window (15), plus 16 to expect a gzip header. */
const GZIP_WINDOW = 15 + 16;
const GZIP_FIRST_BYTE = 0x1f;
const PIECE_BYTES = 256 * 1024;

/**
 * Inflates a gzip file of any number of members. `DecompressionStream` will not do: browsers refuse a second member,
 * and drop the output that comes before a fault.
 */
class Gunzip implements Decompressor {
  cutShort = false;
  hasTrailingBytes = false;
  private readonly stream = new ZStream();
  private inMember = false;
  private bytesIn = 0;

  constructor() {
    zlibInflateInit2(this.stream, GZIP_WINDOW);
  }

  async *decompress(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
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
      this.bytesIn += stream.next_in - at;
      if (status !== Z_OK && status !== Z_STREAM_END && status !== Z_BUF_ERROR) {
        throw new FormatError('malformed', `is a damaged gzip file: ${stream.msg}, near byte ${this.bytesIn}`);
      }
      at = stream.next_in;
      this.inMember = status !== Z_STREAM_END;
      hasMoreOutput = this.inMember && stream.avail_out === 0;
      if (stream.next_out > 0) yield output.slice(0, stream.next_out);
    }
  }
}

export const readGzip: FileReader = (chunks, reading) => readCompressed('gzip', new Gunzip(), chunks, reading);
