import { KERNEL_BASE64 } from './kernelBytes';
import { words, type Decoder, type Layout } from './layout';
import {
  MOST_RECORDS,
  MOST_REFERENCES,
  MOST_WORD_BYTES,
  RECORD_LENGTH,
  REFERENCE_LENGTH,
  WINDOW_BYTES,
} from './protocol';

/** Of assembly/kernel.ts. */
interface Exports extends Record<'WINDOW' | 'RECORDS' | 'REFERENCES', WebAssembly.Global<'i32'>> {
  memory: WebAssembly.Memory;
  define: (scope: number, length: number, word: number, read: number, place: number, decoder: number) => void;
  skim: (input: number, layout: Layout, from: number) => number;
}

/** Who the kernel is working for. */
export interface Client {
  /** Its own, since the kernel remembers the numbers that it gave. */
  id: number;
  numberOf: (decode: Decoder, from: number, to: number) => number;
}

const encoder = new TextEncoder();

/** The WebAssembly instance, and views of its memory. */
export class Kernel {
  readonly window: Uint8Array;
  readonly records: Int32Array;
  readonly recordFloats: Float64Array;
  readonly references: Int32Array;
  /** The client whose bytes the window holds. */
  windowOwner = 0;
  private client: Client | null = null;
  private readonly exports: Exports;
  private readonly decoders: (Decoder | undefined)[] = [];
  private knownWords = 0;

  constructor() {
    const bytes = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
    const decode = (decoder: number, from: number, to: number): number =>
      this.client!.numberOf(this.decoders[decoder]!, from, to);
    const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { kernel: { decode } });
    this.exports = instance.exports as unknown as Exports;
    const { memory, WINDOW, RECORDS, REFERENCES } = this.exports;
    this.window = new Uint8Array(memory.buffer, WINDOW.value, WINDOW_BYTES + 1);
    this.records = new Int32Array(memory.buffer, RECORDS.value, MOST_RECORDS * RECORD_LENGTH);
    this.recordFloats = new Float64Array(memory.buffer, RECORDS.value, (MOST_RECORDS * RECORD_LENGTH) / 2);
    this.references = new Int32Array(memory.buffer, REFERENCES.value, MOST_REFERENCES * REFERENCE_LENGTH);
  }

  /** Takes in the layouts that were defined since the last time. */
  learnWords(): void {
    for (; this.knownWords < words.length; this.knownWords++) {
      const word = words[this.knownWords];
      if (!word) continue;
      this.windowOwner = 0;
      const { written } = encoder.encodeInto(word.spelling, this.window);
      if (written > MOST_WORD_BYTES) throw new Error(`"${word.spelling}" is too long for the kernel.`);
      if (!this.decoders.includes(word.decode)) this.decoders.push(word.decode);
      const decoder = this.decoders.indexOf(word.decode);
      this.exports.define(word.scope, written, this.knownWords, word.read, word.place ?? 0, decoder);
    }
  }

  /** How many records it wrote. */
  skim(client: Client, layout: Layout, from: number): number {
    this.client = client;
    try {
      return this.exports.skim(client.id, layout, from);
    } finally {
      this.client = null;
    }
  }
}

function createKernel(): Kernel | null {
  try {
    return new Kernel();
  } catch {
    // A Content-Security-Policy may forbid it.
    return null;
  }
}

let kernel: Kernel | null | undefined;

/** One instance serves all inputs, since each reserves gigabytes of address space. */
export function loadKernel(): Kernel | null {
  if (kernel === undefined) kernel = createKernel();
  kernel?.learnWords();
  return kernel;
}
