import { open } from 'node:fs/promises';
import { fillBlock } from '../formats/bytes/readyBlocks';

const STREAM_CHUNK_BYTES = 1024 ** 2;
const BLOCK_BYTES = 8 * 1024 ** 2;

/** A file's bytes. Of a large one, the next block is read on another core while this one is worked on. */
export async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  const read = (): Promise<Uint8Array> => {
    const chunk = fillBlock(BLOCK_BYTES, async (into) => (await file.read(into, 0, into.length, null)).bytesRead);
    // The reader may stop before it gets to this one.
    chunk.catch(() => undefined);
    return chunk;
  };
  try {
    const stats = await file.stat();
    if (!stats.isFile() || stats.size <= BLOCK_BYTES) {
      yield* file.createReadStream({ highWaterMark: STREAM_CHUNK_BYTES, autoClose: false });
      return;
    }
    for (let chunk = await read(); chunk.length > 0;) {
      const next = read();
      yield chunk;
      chunk = await next;
    }
  } finally {
    await file.close();
  }
}
