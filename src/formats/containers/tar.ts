import { createTarDecoder, type ParsedTarEntry } from 'modern-tar';
import { FormatError } from '../errors';
import type { FileReader } from '../format';
import { isClutter } from './clutter';
import { Members } from './members';

/** An archive ends with two blocks of zeros, and some writers make do with one. */
const BLOCK_BYTES = 512;

/** Feeds the decoder. A failure of the input is kept, since it must not pass for the fault of one file. */
class Feed {
  failure?: { error: unknown };
  private trailingZeros = 0;
  private isStopped = false;

  get hasEndMark(): boolean {
    return this.trailingZeros >= BLOCK_BYTES;
  }

  stop(): void {
    this.isStopped = true;
  }

  async run(chunks: AsyncIterator<Uint8Array>, decoder: WritableStream<Uint8Array>): Promise<void> {
    const writer = decoder.getWriter();
    const next = (): Promise<Uint8Array | undefined> =>
      chunks.next().then(
        ({ done, value }) => (done ? undefined : new Uint8Array(value)),
        (error: unknown) => void (this.failure = { error }),
      );
    let length = 0;
    for (let chunk = await next(); chunk && !this.isStopped; chunk = await next()) {
      const last = chunk.findLastIndex((byte) => byte !== 0);
      this.trailingZeros = last < 0 ? this.trailingZeros + chunk.length : chunk.length - last - 1;
      length += chunk.length;
      await writer.write(chunk);
    }
    // The decoder may drop a whole file that lacks only the padding of its last block.
    if (length % BLOCK_BYTES > 0) await writer.write(new Uint8Array(BLOCK_BYTES - (length % BLOCK_BYTES)));
    await writer.close();
  }
}

const damaged = (): FormatError => new FormatError('malformed', 'is a damaged tar archive');

const valueOf = <T>(reader: ReadableStreamDefaultReader<T>): Promise<T | undefined> =>
  reader.read().then(
    ({ value }) => value,
    () => Promise.reject(damaged()),
  );

async function* bytesOf(body: ReadableStreamDefaultReader<Uint8Array>, size: number): AsyncGenerator<Uint8Array> {
  let missing = size;
  for (let chunk = await valueOf(body); chunk; chunk = await valueOf(body)) {
    missing -= chunk.length;
    yield chunk;
  }
  // Not `cut-short`, which would make a reader keep what it has: the decoder gives an arbitrary part of a truncated
  // file.
  if (missing > 0) throw new FormatError('malformed', 'is cut short');
}

async function readEntry({ header, body }: ParsedTarEntry, members: Members): Promise<void> {
  const reader = body.getReader();
  if (header.type === 'file' && !isClutter(header.name)) await members.read(header.name, bytesOf(reader, header.size));
  // To cancel a body that has ended would make the decoder drop the next file's.
  while (await valueOf(reader));
}

/** Reads a tar archive as it arrives, with pax and GNU headers. Links and folders are passed over. */
export const readTar: FileReader = async (chunks, reading) => {
  // In its strict mode, the decoder would drop the sound files before a cut.
  const { readable, writable } = createTarDecoder({ strict: false });
  const [feed, members, entries] = [new Feed(), new Members('tar', reading), readable.getReader()];
  // If the decoder fails, its entries do too.
  const fed = feed.run(chunks, writable).catch(() => undefined);
  try {
    for (let entry = await valueOf(entries); entry; entry = await valueOf(entries)) await readEntry(entry, members);
  } catch (error) {
    feed.stop();
    await entries.cancel().catch(() => undefined);
    throw error;
  } finally {
    await fed;
  }
  if (feed.failure) throw feed.failure.error;
  members.end();
  if (feed.hasEndMark) return;
  reading.sink.notices.push('is a tar archive that ends early, so spans may be missing');
  reading.sink.isTorn = true;
};
