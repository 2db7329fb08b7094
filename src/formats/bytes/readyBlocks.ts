// A chunk is usually copied into a `ByteWindow`'s block. For a large file that copy, into memory that was never
// touched, is a fifth of all the work. A source that can fill memory on another thread fills a whole block instead.

/** Zeros after the data: no JSON token holds one, so scanning loops need no bounds check. */
export const PADDING = 8;

/** Room before the data, for the start of a span that the previous block cut off. It costs nothing until it is used. */
const HEAD_ROOM = 1024 ** 2;

const chunks = new WeakSet<Uint8Array>();

/** Makes a chunk of up to `length` bytes that its reader may keep. `fill` returns how many bytes it wrote. */
export async function fillBlock(length: number, fill: (into: Uint8Array) => Promise<number>): Promise<Uint8Array> {
  const room = new Uint8Array(HEAD_ROOM + length + PADDING).subarray(HEAD_ROOM, HEAD_ROOM + length);
  const chunk = room.subarray(0, await fill(room));
  chunks.add(chunk);
  return chunk;
}

/** The block that a chunk of `fillBlock` lies in, if there is room before it for `bytes`. */
export function blockAround(chunk: Uint8Array, bytes: number): Uint8Array<ArrayBuffer> | undefined {
  return bytes <= HEAD_ROOM && chunks.has(chunk) ? new Uint8Array(chunk.buffer as ArrayBuffer) : undefined;
}
