import { pacedLoop, type Pace } from '../common/pacing';

/** What a string costs besides its characters: its header, and its entries in a list and a map. */
const BYTES_PER_STRING = 60;

/** With more distinct texts than this, most are new, and looking each up would cost more than testing it again. */
const MAX_LOOKED_UP = 20_000;

/** A chunk is closed at this length, which is far below the longest possible string. */
const CHUNK_CHARACTERS = 64 * 1024;

/** FNV-1a, from a seed that an input cannot know. */
function hashOf(text: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * The values of one attribute, by index. Equal texts share an index until they prove to be many, as IDs and URLs do.
 * From then on each is appended to a long string, since a million strings of their own would cost
 * the garbage collector more than reading them did.
 */
export class Texts {
  /** The first texts, or all while `areDistinct`. */
  readonly distinct: string[] = [];
  areDistinct = true;
  /** An estimate of the memory used. */
  bytes = 0;
  private readonly known = new Map<string, number>();

  private readonly chunks: string[] = [];
  /** The texts of the chunk that is not closed yet. */
  private pending: string[] = [];
  /** For each text after the distinct ones: its chunk, and where it ends there. */
  private readonly chunkOf: number[] = [];
  private readonly ends: number[] = [];

  get length(): number {
    return this.distinct.length + this.ends.length;
  }

  /** Adds a text, and returns its index. */
  add(text: string): number {
    if (!this.areDistinct) return this.append(text);
    const { distinct, known } = this;
    const index = known.get(text);
    if (index !== undefined) return index;
    known.set(text, distinct.length);
    this.areDistinct = distinct.length < MAX_LOOKED_UP;
    this.bytes += BYTES_PER_STRING + text.length;
    return distinct.push(text) - 1;
  }

  at(index: number): string {
    const place = index - this.distinct.length;
    if (place < 0) return this.distinct[index];
    const chunk = this.chunkOf[place];
    if (chunk === this.chunks.length) this.closeChunk();
    const start = place > 0 && this.chunkOf[place - 1] === chunk ? this.ends[place - 1] : 0;
    return this.chunks[chunk].slice(start, this.ends[place]);
  }

  /** Each text once, and for each index its place among those. A table in a typed array is much faster than a `Map`. */
  async withoutRepeats(pace: Pace): Promise<{ values: string[]; numbers: Int32Array }> {
    const [values, numbers] = [[] as string[], new Int32Array(this.length)];
    const mask = 2 ** Math.ceil(Math.log2(this.length * 2 + 1)) - 1;
    // Two numbers per slot: an index into `values` plus one, or 0 if the slot is free, and that text's hash.
    const slots = new Int32Array((mask + 1) * 2);
    const seed = (Math.random() * 2 ** 31) | 0;
    await pacedLoop(this.length, pace, (index) => {
      const text = this.at(index);
      const hash = hashOf(text, seed);
      let slot = (hash & mask) * 2;
      while (slots[slot] !== 0 && (slots[slot + 1] !== hash || values[slots[slot] - 1] !== text)) {
        slot = (slot + 2) & (mask * 2);
      }
      if (slots[slot] === 0) {
        slots[slot] = values.push(text);
        slots[slot + 1] = hash;
      }
      numbers[index] = slots[slot] - 1;
    });
    return { values, numbers };
  }

  private append(text: string): number {
    const end = (this.pending.length > 0 ? this.ends[this.ends.length - 1] : 0) + text.length;
    this.pending.push(text);
    this.chunkOf.push(this.chunks.length);
    this.ends.push(end);
    this.bytes += 16 + text.length;
    if (end >= CHUNK_CHARACTERS) this.closeChunk();
    return this.length - 1;
  }

  private closeChunk(): void {
    this.chunks.push(this.pending.join(''));
    this.pending = [];
  }
}
