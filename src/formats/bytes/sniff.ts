/** Enough to get past the first attribute key of a protobuf resource. */
const HEAD_BYTES = 512;

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** The start of an input. */
export interface Head {
  bytes: Uint8Array;
  /** Meaningful only if the input is text. */
  encoding: Encoding;
  /** The start has a control character. Text has none, and protobuf cannot get far without one. */
  isBinary: boolean;
}

/** Gives the start of an input, and the whole of it, the start included. */
export async function peek(
  source: AsyncGenerator<Uint8Array>,
): Promise<{ head: Head; chunks: AsyncGenerator<Uint8Array> }> {
  const head = new Uint8Array(HEAD_BYTES);
  let length = 0;
  let rest: Uint8Array | undefined;
  while (length < HEAD_BYTES) {
    const next = await source.next();
    if (next.done) break;
    const taken = next.value.subarray(0, HEAD_BYTES - length);
    head.set(taken, length);
    length += taken.length;
    rest = next.value.subarray(taken.length);
  }
  async function* replay(): AsyncGenerator<Uint8Array> {
    yield head.subarray(0, length);
    // An empty remainder may belong to a buffer that a later read has taken back.
    if (rest?.length) yield rest;
    yield* source;
  }
  const bytes = head.subarray(0, length);
  const encoding = encodingOf(bytes);
  return { head: { bytes, encoding, isBinary: encoding === 'utf-8' && bytes.some(isControl) }, chunks: replay() };
}

export const startsWith = (head: Uint8Array, magic: string, at = 0): boolean =>
  [...magic].every((char, i) => head[at + i] === char.charCodeAt(0));

const isControl = (byte: number): boolean => byte < 0x20 && !'\t\n\r\x1b'.includes(String.fromCharCode(byte));

/** A crash can leave zeros in a log, and a program can print a bell. Binary data has such bytes all over. */
export function isDamagedText(start: string): boolean {
  const pieces = start.slice(0, -1).split(/(?:[^\P{Cc}\s]|\ufffd)+(?!\[)/u);
  return pieces.length <= 3 && pieces.join('').length >= HEAD_BYTES / 4;
}

function encodingOf(head: Uint8Array): Encoding {
  if (startsWith(head, '\xff\xfe')) return 'utf-16le';
  if (startsWith(head, '\xfe\xff')) return 'utf-16be';
  // Without a byte-order mark, UTF-16 still shows: JSON starts with ASCII, in which every other byte is then zero.
  const zerosAt = (side: number): boolean =>
    head.length >= 4 && head.subarray(0, 6).every((byte, at) => (at % 2 === side ? byte === 0 : byte !== 0));
  return zerosAt(1) ? 'utf-16le' : zerosAt(0) ? 'utf-16be' : 'utf-8';
}

export async function* utf16ToUtf8(chunks: AsyncIterable<Uint8Array>, order: Encoding): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(order);
  const encoder = new TextEncoder();
  const pieceBytes = 1024 * 1024;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += pieceBytes) {
      yield encoder.encode(decoder.decode(chunk.subarray(at, at + pieceBytes), { stream: true }));
    }
  }
  // The decoder is not flushed: half a character is left only by a cut, which the JSON shows better.
}
