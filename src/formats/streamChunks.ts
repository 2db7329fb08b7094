/** Small enough to stay in the processor's cache between being filled and being read. */
const BUFFER_BYTES = 512 * 1024;

interface ChunkReader {
  read: () => Promise<Uint8Array | undefined>;
  cancel: () => Promise<void>;
}

/** Has the browser fill one buffer over and over, where it would make garbage of a new one for each chunk. */
function refillingReader(stream: ReadableStream<Uint8Array>): ChunkReader {
  const reader = stream.getReader({ mode: 'byob' });
  let buffer = new ArrayBuffer(BUFFER_BYTES);
  return {
    async read() {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return undefined;
      buffer = value.buffer;
      return value;
    },
    cancel: () => reader.cancel(),
  };
}

function readerFor(stream: ReadableStream<Uint8Array>): ChunkReader {
  try {
    // Node copies into the buffer from chunks that it has already made, which gains nothing.
    if ('WorkerGlobalScope' in globalThis) return refillingReader(stream);
  } catch {
    // Not every browser's streams are byte streams.
  }
  const reader = stream.getReader();
  return { read: async () => (await reader.read()).value, cancel: () => reader.cancel() };
}

/** The chunks of a web stream. Each is valid only until the next is asked for. */
export async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = readerFor(stream);
  try {
    for (let chunk = await reader.read(); chunk; chunk = await reader.read()) yield chunk;
  } finally {
    // A stream that failed has already thrown its reason from `read`.
    reader.cancel().catch(() => undefined);
  }
}
