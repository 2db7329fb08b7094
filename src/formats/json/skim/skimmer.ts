import type { PackedId } from '../../../trace/ids';
import type { BytesCache } from '../bytesCache';
import type { JsonScanner } from '../scanner';
import { loadKernel, type Kernel, type Layout } from './kernel';
import { NOTE_LENGTH, SLOTS, WINDOW_BYTES } from './protocol';

/** With less than this ahead, the window moves on. A longer span that crosses its end is left to the scanner. */
const LEAST_AHEAD = WINDOW_BYTES / 8;

/** What the kernel's remembered values stand for, to the skimmer that used it last. */
const stamps = new Int32Array(SLOTS);
const meanings = new Array<unknown>(SLOTS).fill(null);

let lastSkimmer = 0;
let windowOwner = 0;

/**
 * Has a WebAssembly kernel validate a span and pick out some of its members, several times faster than `JsonScanner`
 * and without a warm-up. It declines whatever is unusual, so errors and odd spellings are dealt with in one place.
 */
export class Skimmer {
  private readonly id = ++lastSkimmer;
  /** The kernel's window mirrors this stretch of a block. */
  private block: Uint8Array;
  private from = 0;
  private to = 0;
  private at = 0;
  private readonly notes: Int32Array;

  private constructor(
    private readonly json: JsonScanner,
    private readonly kernel: Kernel,
  ) {
    this.block = json.bytes;
    this.notes = kernel.notes;
  }

  /** Null where WebAssembly is missing or forbidden. */
  static over(json: JsonScanner): Skimmer | null {
    // Loading may write to the window.
    windowOwner = 0;
    const kernel = loadKernel();
    return kernel && new Skimmer(json, kernel);
  }

  /** Reads the object at the scanner's position, without moving it. If true, `next` goes through the members found. */
  skim(layout: Layout<string>): boolean {
    const { bytes, pos, end } = this.json;
    const isMirrored = windowOwner === this.id && bytes === this.block && pos >= this.from;
    if (!isMirrored || this.to < Math.min(end, pos + LEAST_AHEAD)) this.mirror(bytes, pos, end);
    this.at = -NOTE_LENGTH;
    return this.kernel.skim(layout.scope, pos - this.from);
  }

  /** The empty string after the last. */
  next<Name extends string>(layout: Layout<Name>): Name | '' {
    return layout.names[this.notes[(this.at += NOTE_LENGTH)]];
  }

  /** Where the object ends, once `next` has given all. */
  get end(): number {
    return this.from + this.notes[this.at + 1];
  }

  /** A member must always be given caches that decode alike. */
  value<T>(cache: BytesCache<T>): T {
    const { notes, at } = this;
    const slot = notes[at + 3];
    const stamp = notes[at + 4];
    if (stamp === 0 || stamp !== stamps[slot]) {
      meanings[slot] = cache.get(this.block, this.from + notes[at + 1], this.from + notes[at + 2]);
      stamps[slot] = stamp;
    }
    return meanings[slot] as T;
  }

  spanId(into: PackedId): void {
    const { notes, at } = this;
    into.high = notes[at + 1];
    into.low = notes[at + 2];
    into.digits = notes[at + 3];
  }

  get seconds(): number {
    return this.notes[this.at + 1] * 2 ** 32 + (this.notes[this.at + 2] >>> 0);
  }

  get nanos(): number {
    return this.notes[this.at + 3];
  }

  private mirror(block: Uint8Array, from: number, end: number): void {
    if (windowOwner !== this.id) stamps.fill(0);
    windowOwner = this.id;
    this.block = block;
    this.from = from;
    this.to = Math.min(end, from + WINDOW_BYTES);
    this.kernel.window.set(block.subarray(from, this.to));
    this.kernel.window[this.to - from] = 0;
  }
}
