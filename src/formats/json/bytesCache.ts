const SLOT_BITS = 12;

// A leading U+FEFF is part of a value like any other character.
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const decodeUtf8 = (bytes: Uint8Array, from = 0, to = bytes.length): string =>
  decoder.decode(bytes.subarray(from, to));

/** The JSON string whose quotes are just outside the range. */
export function unquote(bytes: Uint8Array, from: number, to: number): string {
  const text = decodeUtf8(bytes, from, to);
  return text.includes('\\') ? (JSON.parse(`"${text}"`) as string) : text;
}

interface Entry<T> {
  /** The bytes where they were first seen. */
  view: DataView;
  from: number;
  length: number;
  value: T;
}

function hashOf(view: DataView, from: number, to: number): number {
  let hash = to - from;
  let at = from;
  for (; at + 4 <= to; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), 0x85ebca6b);
  for (; at < to; at++) hash = Math.imul(hash ^ view.getUint8(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
}

function spells(entry: Entry<unknown>, view: DataView, from: number, length: number): boolean {
  if (entry.length !== length) return false;
  const { view: known, from: knownFrom } = entry;
  let at = 0;
  for (; at + 4 <= length; at += 4)
    if (known.getInt32(knownFrom + at, true) !== view.getInt32(from + at, true)) return false;
  for (; at < length; at++) if (known.getUint8(knownFrom + at) !== view.getUint8(from + at)) return false;
  return true;
}

/** Remembers what recently seen byte strings stand for, so that a repeated name is decoded once and shared. */
export class BytesCache<T> {
  private readonly entries = new Array<Entry<T> | null>(1 << SLOT_BITS).fill(null);
  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);

  constructor(private readonly make: (bytes: Uint8Array, from: number, to: number) => T) {}

  get(bytes: Uint8Array, from: number, to: number): T {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    const { view, entries } = this;
    // Two slots per hash, so that a pair of colliding names do not keep evicting each other.
    const slot = (hashOf(view, from, to) >>> (32 - SLOT_BITS)) & ~1;
    for (let way = slot; way <= slot + 1; way++) {
      const entry = entries[way];
      if (entry !== null && spells(entry, view, from, to - from)) return entry.value;
    }
    const value = this.make(bytes, from, to);
    entries[slot + 1] = entries[slot];
    entries[slot] = { view, from, length: to - from, value };
    return value;
  }
}
