import type { RecordBatch } from '../../../trace/spanRecords';
import { KERNEL_BASE64 } from './kernelBytes';
import { words, type Decoder, type Layout } from './layout';
import {
  ENTRY_FIELDS,
  MAX_ENTRIES,
  MAX_RECORDS,
  MAX_REFERENCES,
  MAX_WORD_BYTES,
  Place,
  WINDOW_BYTES,
} from './protocol';

/** What assembly/kernel.ts exports. */
interface Exports extends Record<
  'WINDOW' | 'RECORDS' | 'REFERENCES' | 'ENTRIES' | 'TOKENS',
  WebAssembly.Global<'i32'>
> {
  memory: WebAssembly.Memory;
  define: (scope: number, length: number, word: number, read: number, place: number, argument: number) => void;
  skim: (client: number, layout: Layout, windowStart: number, from: number, earlierReferences: number) => number;
  skimGroups: (...skim: [...Parameters<Exports['skim']>, areDocuments: boolean]) => number;
  groupsEnd: () => number;
  startList: (client: number, windowStart: number) => void;
  listAttributes: (layout: Layout, from: number, span: number) => number;
  tokensEnd: () => number;
}

let lastClientId = 0;

export const newClientId = (): number => ++lastClientId;

/** A user of the shared kernel, such as the reader of one input. It turns values into numbers for the kernel. */
export interface Client {
  /** Unique, because the kernel caches numbers and must not give one client those of another. */
  id: number;
  numberOf: (decode: Decoder, from: number, to: number) => number;
}

/** The kernel's output columns. The client fills in `origin` from the process, resource and scope columns. */
type Records = RecordBatch & Record<'processId' | 'process' | 'resource' | 'scope', Int32Array>;

function recordsIn({ memory: { buffer }, RECORDS, REFERENCES }: Exports): Records {
  const startOf = (place: Place): number => RECORDS.value + place * MAX_RECORDS * 4;
  const whole = (place: Place): Int32Array => new Int32Array(buffer, startOf(place), MAX_RECORDS);
  const floats = (place: Place): Float64Array => new Float64Array(buffer, startOf(place), MAX_RECORDS);
  const ofReferences = (column: number): Int32Array =>
    new Int32Array(buffer, REFERENCES.value + column * MAX_REFERENCES * 4, MAX_REFERENCES);
  return {
    idHigh: whole(Place.IdHigh),
    idLow: whole(Place.IdLow),
    idDigits: whole(Place.IdDigits),
    traceId: whole(Place.TraceId),
    name: whole(Place.Name),
    peer: whole(Place.Peer),
    kind: whole(Place.Kind),
    flags: whole(Place.Flags),
    startSeconds: floats(Place.StartSeconds),
    startNanos: whole(Place.StartNanos),
    duration: floats(Place.Duration),
    processId: whole(Place.ProcessId),
    process: whole(Place.Process),
    resource: whole(Place.Resource),
    scope: whole(Place.Scope),
    document: whole(Place.Group),
    origin: new Int32Array(MAX_RECORDS),
    byteStart: whole(Place.From),
    byteEnd: whole(Place.To),
    referencesEnd: whole(Place.ReferencesEnd),
    referenceHigh: ofReferences(0),
    referenceLow: ofReferences(1),
    referenceFollows: ofReferences(2),
  };
}

/** `Uint8Array.from` with a callback takes milliseconds, at a time when the first trace is waiting. */
function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

const encoder = new TextEncoder();

/** The WebAssembly instance, and views of its memory. */
export class Kernel {
  readonly window: Uint8Array;
  readonly records: Records;
  readonly entries: Int32Array;
  readonly tokens: Uint8Array;
  /** The client whose bytes the window holds. */
  windowOwner = 0;
  private client: Client | null = null;
  private readonly exports: Exports;
  private readonly decoders: (Decoder | undefined)[] = [];
  private knownWords = 0;

  constructor() {
    const bytes = fromBase64(KERNEL_BASE64);
    const decode = (decoder: number, from: number, to: number): number =>
      this.client!.numberOf(this.decoders[decoder]!, from, to);
    const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { words: { decode } });
    this.exports = instance.exports as unknown as Exports;
    this.window = new Uint8Array(this.exports.memory.buffer, this.exports.WINDOW.value, WINDOW_BYTES + 1);
    this.records = recordsIn(this.exports);
    this.entries = new Int32Array(this.exports.memory.buffer, this.exports.ENTRIES.value, MAX_ENTRIES * ENTRY_FIELDS);
    this.tokens = new Uint8Array(this.exports.memory.buffer, this.exports.TOKENS.value);
  }

  /** Passes the kernel the layouts that were defined since the last call. */
  learnWords(): void {
    for (; this.knownWords < words.length; this.knownWords++) {
      const word = words[this.knownWords];
      if (!word) continue;
      this.windowOwner = 0;
      const { written } = encoder.encodeInto(word.spelling, this.window);
      if (written > MAX_WORD_BYTES) throw new Error(`"${word.spelling}" is too long for the kernel.`);
      if (!this.decoders.includes(word.decode)) this.decoders.push(word.decode);
      const argument = word.layout ?? this.decoders.indexOf(word.decode);
      this.exports.define(word.scope, written, this.knownWords, word.read, word.place ?? 0, argument);
    }
  }

  /** Copies a stretch of a block into the window. */
  load(client: Client, block: Uint8Array, from: number, to: number): void {
    this.windowOwner = client.id;
    this.window.set(block.subarray(from, to));
    this.window[to - from] = 0;
  }

  /** Runs `work`, and meanwhile sends the kernel's calls for decoding to `client`. */
  run<T>(client: Client, work: (exports: Exports) => T): T {
    this.client = client;
    try {
      return work(this.exports);
    } finally {
      this.client = null;
    }
  }
}

function createKernel(): Kernel | null {
  try {
    return new Kernel();
  } catch {
    // A Content-Security-Policy may forbid WebAssembly.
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
