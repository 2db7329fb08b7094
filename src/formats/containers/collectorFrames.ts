import { FormatError } from '../errors';
import type { FileReader, FileReading } from '../format';
import { MAX_RECORD_BYTES } from '../limits';
import { LeftOutLines } from '../text/leftOutLines';
import { ByteReader } from './byteReader';
import { Unzstd } from './zstd';

const LENGTH_BYTES = 4;
const ZSTD_FIRST_BYTE = 0x28;
const OPEN_OBJECT = 0x7b;
const LINE_FEED = Uint8Array.of(0x0a);

function lengthPrefix(pieces: Uint8Array[]): Uint8Array {
  const prefix = new Uint8Array(LENGTH_BYTES);
  new DataView(prefix.buffer).setUint32(
    0,
    pieces.reduce((sum, { length }) => sum + length, 0),
  );
  return prefix;
}

/** Turns the batches of a collector's file into what it writes without compression: JSON Lines, or protobuf frames. */
class Batches {
  readonly damaged = new LeftOutLines('batch', 'batches');
  /** Why the file could not be read to its end. */
  stop?: FormatError;

  constructor(private readonly limited: FileReading['limited']) {}

  async *plain(input: ByteReader): AsyncGenerator<Uint8Array> {
    for (let number = 1; ; number++) {
      const batch = await this.next(input);
      if (!batch) return;
      if (batch.length === 0) continue;
      const pieces = batch[0] === ZSTD_FIRST_BYTE ? await this.decompress(batch) : await this.copy(batch);
      if (!pieces) this.damaged.add(number);
      else if (pieces[0]?.[0] === OPEN_OBJECT) yield* [...pieces, LINE_FEED];
      else if (pieces[0]?.length) yield* [lengthPrefix(pieces), ...pieces];
    }
  }

  private async next(input: ByteReader): Promise<Uint8Array | undefined> {
    const prefix = await input.take(LENGTH_BYTES);
    if (prefix.length === 0) return undefined;
    const length = prefix.reduce((sum, byte) => sum * 256 + byte, 0);
    if (length > MAX_RECORD_BYTES) {
      this.stop = new FormatError('malformed', `is a collector file that is damaged near byte ${input.offset}`);
      return undefined;
    }
    const batch = await input.take(length);
    if (prefix.length === LENGTH_BYTES && batch.length === length) return batch;
    this.stop = new FormatError('cut-short', `is a collector file that ends early, at byte ${input.offset}`);
    return undefined;
  }

  /** Only JSON is left uncompressed in such a file. */
  private async copy(batch: Uint8Array): Promise<Uint8Array[] | undefined> {
    return batch[0] === OPEN_OBJECT ? this.collect([batch]) : undefined;
  }

  private async decompress(batch: Uint8Array): Promise<Uint8Array[] | undefined> {
    const unzstd = new Unzstd();
    try {
      const pieces = await this.collect(unzstd.decompress([batch].values()));
      return unzstd.cutShort || unzstd.hasTrailingBytes ? undefined : pieces;
    } catch (error) {
      if (error instanceof FormatError && error.reason === 'malformed') return undefined;
      throw error;
    }
  }

  private async collect(content: AsyncIterable<Uint8Array> | Uint8Array[]): Promise<Uint8Array[]> {
    const pieces: Uint8Array[] = [];
    for await (const piece of this.limited(content)) pieces.push(piece);
    return pieces;
  }
}

/** Reads the file exporter's length-prefixed batches: JSON, or zstd of JSON or protobuf. A damaged batch is skipped. */
export const readCollectorFrames: FileReader = async (chunks, { sink, limited, readInner }) => {
  const batches = new Batches(limited);
  try {
    await readInner(batches.plain(new ByteReader(chunks)));
  } catch (error) {
    if (!(error instanceof FormatError && error.reason === 'empty')) throw error;
    throw (
      batches.stop ?? (batches.damaged.count > 0 ? new FormatError('malformed', 'is a damaged collector file') : error)
    );
  }
  sink.notices.push(...batches.damaged.notices('damaged'));
  if (batches.stop) sink.notices.push(`${batches.stop.message}; all before that opened`);
  sink.isTorn ||= batches.stop !== undefined;
};
