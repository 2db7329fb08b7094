import { FormatError } from '../errors';

/** Enough to get past the first attribute key of a protobuf resource. */
const HEAD_BYTES = 512;

/** The first bytes of an input, and the whole of it, those bytes included. */
export interface Peeked {
  head: Uint8Array;
  chunks: AsyncGenerator<Uint8Array>;
}

export async function peek(source: AsyncGenerator<Uint8Array>): Promise<Peeked> {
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
    // An empty rest may be of a buffer that a later read has taken back.
    if (rest?.length) yield rest;
    yield* source;
  }
  return { head: head.subarray(0, length), chunks: replay() };
}

const startsWith = (head: Uint8Array, magic: string, at = 0): boolean =>
  [...magic].every((char, i) => head[at + i] === char.charCodeAt(0));

export const isGzip = (head: Uint8Array): boolean => startsWith(head, '\x1f\x8b');

const ZSTD = '\x28\xb5\x2f\xfd';

const UNREADABLE: [magic: string, at: number, message: string][] = [
  ['PK\x03\x04', 0, 'is a zip archive; unpack it and open the files in it'],
  ['PK\x05\x06', 0, 'is an empty zip archive'],
  ['ustar', 257, 'is a tar archive; unpack it and open the files in it'],
  [ZSTD, 0, 'is compressed with zstd; decompress it first, with "zstd -d"'],
  [ZSTD, 4, 'is a collector file compressed with zstd; have the file exporter write it without "compression"'],
  ['\xfd7zXZ', 0, 'is compressed with xz; decompress it first, with "xz -d"'],
  ['BZh', 0, 'is compressed with bzip2; decompress it first, with "bzip2 -d"'],
  ['\x1f\x8b', 0, 'is compressed with gzip several times over; decompress it first'],
  ['\xff\xfe\0\0', 0, 'is UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 0, 'is UTF-32 text; save it as UTF-8'],
];

const isControl = (byte: number): boolean => byte < 0x20 && !'\t\n\r\x1b'.includes(String.fromCharCode(byte));

function utf16Order(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(head, '\xff\xfe')) return 'utf-16le';
  if (startsWith(head, '\xfe\xff')) return 'utf-16be';
  // Without a mark: JSON starts with ASCII, in which every other byte is zero.
  const zerosAt = (side: number): boolean =>
    head.length >= 4 && head.subarray(0, 6).every((byte, at) => (at % 2 === side ? byte === 0 : byte !== 0));
  return zerosAt(1) ? 'utf-16le' : zerosAt(0) ? 'utf-16be' : undefined;
}

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'protobuf' | 'protobuf-frames';

/** The tag of `resource_spans`, with which OTLP protobuf starts. It is a line feed too. */
const FIRST_TAG = 0x0a;

/** How an input is encoded, from its first bytes. Refuses what cannot hold traces. */
export function encodingOf(head: Uint8Array): Encoding {
  const isBinary = head.some(isControl);
  for (const [magic, at, message] of UNREADABLE) {
    if ((at === 0 || isBinary) && startsWith(head, magic, at)) throw new FormatError('not-traces', message);
  }
  const utf16 = utf16Order(head);
  if (utf16) return utf16;
  // Protobuf cannot get far without a control character, and JSON has none.
  if (isBinary && head[0] === FIRST_TAG) return 'protobuf';
  if (head[0] < 0x09 && head[4] === FIRST_TAG) return 'protobuf-frames';
  // JSON with a stray control character is better served by a message with its position.
  if (!isBinary || /^\s*(\[\s*)*\{\s*"/.test(new TextDecoder().decode(head))) return 'utf-8';
  throw new FormatError('not-traces', 'is binary data in no known trace format');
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
