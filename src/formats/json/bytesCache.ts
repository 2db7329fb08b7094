const SLOT_BITS = 12;

// A leading U+FEFF is part of a value like any other character.
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const decodeUtf8 = (bytes: Uint8Array, from = 0, to = bytes.length): string =>
  decoder.decode(bytes.subarray(from, to));

interface Entry<T> {
  spelling: Uint8Array;
  value: T;
}

/** Remembers what recently seen byte strings stand for, so that a repeated name is decoded once and shared. */
export class BytesCache<T> {
  private readonly entries = new Array<Entry<T> | null>(1 << SLOT_BITS).fill(null);

  constructor(private readonly make: (bytes: Uint8Array, from: number, to: number) => T) {}

  get(bytes: Uint8Array, from: number, to: number): T {
    let hash = to - from;
    for (let at = from; at < to; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    // Two slots a hash, so that a pair of colliding names do not keep evicting each other.
    const slot = (Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS)) & ~1;
    for (let way = slot; way <= slot + 1; way++) {
      const entry = this.entries[way];
      if (entry === null || entry.spelling.length !== to - from) continue;
      const { spelling } = entry;
      let same = 0;
      while (same < spelling.length && spelling[same] === bytes[from + same]) same++;
      if (same === spelling.length) return entry.value;
    }
    const value = this.make(bytes, from, to);
    this.entries[slot + 1] = this.entries[slot];
    this.entries[slot] = { spelling: bytes.subarray(from, to), value };
    return value;
  }
}
