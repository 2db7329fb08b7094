import { Decompress } from 'fzstd';
import xxhash, { type XXHashAPI } from 'xxhash-wasm';
import { FormatError } from '../errors';
import type { FileReader } from '../format';
import { ByteReader, joinBytes } from './byteReader';
import { readCompressed, type Decompressor } from './compressed';

const FRAME_MAGIC = 0xfd2fb528;
/** Starts a skippable frame. Its last four bits may be anything. */
const SKIPPABLE_MAGIC = 0x184d2a50;
// From RFC 8878: the largest block, and the type of a run-length block.
const MAX_BLOCK_BYTES = 128 * 1024;
const REPEATED_BYTE_BLOCK = 1;

/** The default limit of the `zstd` command. The decoder sets this much memory aside. */
const MAX_WINDOW_BYTES = 128 * 1024 ** 2;

const littleEndian = (bytes: Uint8Array): number => bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);

let hashes: Promise<XXHashAPI | null> | undefined;

/** Null where a policy forbids WebAssembly. Checksums then go unchecked. */
const loadHashes = (): Promise<XXHashAPI | null> => (hashes ??= xxhash().catch(() => null));

class EndOfInput extends Error {}

/**
 * Decompresses any number of zstd frames (RFC 8878). The decoder gets one block at a time, since it would otherwise
 * decode all that it is given before any limit could be applied. It does not verify checksums, so that is done here.
 */
export class Unzstd implements Decompressor {
  cutShort = false;
  hasTrailingBytes = false;
  private input!: ByteReader;

  async *decompress(chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>): AsyncGenerator<Uint8Array> {
    this.input = new ByteReader(chunks);
    try {
      for (let magic = await this.input.take(4); magic.length > 0; magic = await this.input.take(4)) {
        if (littleEndian(magic) === FRAME_MAGIC) yield* this.readFrame(magic);
        else if ((littleEndian(magic) & ~0xf) === SKIPPABLE_MAGIC) await this.need(littleEndian(await this.need(4)));
        else if (magic.some((byte) => byte > 0x20)) return void (this.hasTrailingBytes = true);
      }
    } catch (error) {
      if (!(error instanceof EndOfInput)) throw error;
      this.cutShort = true;
    }
  }

  private async *readFrame(magic: Uint8Array): AsyncGenerator<Uint8Array> {
    const { header, hasChecksum, contentBytes } = await this.readHeader();
    const hash = hasChecksum ? (await loadHashes())?.create64() : undefined;
    const output: Uint8Array[] = [];
    const decoder = new Decompress((piece) => output.push(piece));
    let [pending, decodedBytes] = [[magic, header], 0];
    for (let isLast = false; !isLast; pending = []) {
      const blockHeader = await this.need(3);
      const bits = littleEndian(blockHeader);
      if (bits >> 3 > MAX_BLOCK_BYTES) throw this.damaged('a block is too large');
      const block = await this.need(((bits >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : bits >> 3);
      isLast = (bits & 1) === 1;
      const checksum = await this.need(isLast && hasChecksum ? 4 : 0);
      try {
        decoder.push(joinBytes([...pending, blockHeader, block, checksum]), isLast);
      } catch {
        throw this.damaged('a block cannot be decoded');
      }
      for (const piece of output) {
        hash?.update(piece);
        decodedBytes += piece.length;
      }
      if (isLast && (contentBytes ?? decodedBytes) !== decodedBytes) throw this.damaged('its size is wrong');
      if (isLast && hash && BigInt.asUintN(32, hash.digest()) !== BigInt(littleEndian(checksum))) {
        throw this.damaged('its checksum is wrong');
      }
      yield* output.splice(0);
    }
  }

  private async readHeader(): Promise<{ header: Uint8Array; hasChecksum: boolean; contentBytes?: number }> {
    const [flags] = await this.need(1);
    const isOneSegment = (flags & 0x20) !== 0;
    const window = await this.need(isOneSegment ? 0 : 1);
    const dictionary = await this.need([0, 1, 2, 4][flags & 3]);
    const size = await this.need([isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6]);
    const contentBytes = size.length > 0 ? littleEndian(size) + (size.length === 2 ? 256 : 0) : undefined;
    const windowBytes = isOneSegment ? contentBytes! : 2 ** (10 + (window[0] >> 3)) * (1 + (window[0] & 7) / 8);
    if (windowBytes > MAX_WINDOW_BYTES || littleEndian(dictionary) !== 0) {
      const need = windowBytes > MAX_WINDOW_BYTES ? 'a window of over 128 MiB' : 'a dictionary';
      throw new FormatError('malformed', `is a zstd file that needs ${need}; decompress it first, with "zstd -d"`);
    }
    const header = joinBytes([Uint8Array.of(flags), window, dictionary, size]);
    return { header, hasChecksum: (flags & 4) !== 0, contentBytes };
  }

  private async need(count: number): Promise<Uint8Array> {
    const bytes = await this.input.take(count);
    if (bytes.length < count) throw new EndOfInput();
    return bytes;
  }

  private damaged(why: string): FormatError {
    return new FormatError('malformed', `is a damaged zstd file: ${why}, near byte ${this.input.offset}`);
  }
}

export const readZstd: FileReader = (chunks, reading) => readCompressed('zstd', new Unzstd(), chunks, reading);
