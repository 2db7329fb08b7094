import type { Resource } from '../../../trace/span';
import type { Origin } from '../../../trace/spanRows';
import type { SpanSink } from '../../spanSink';
import { BytesCache } from '../bytesCache';
import { NEED_MORE, type JsonScanner } from '../scanner';
import { loadKernel, type Client, type Kernel } from './kernel';
import type { Decoder, Layout } from './layout';
import { WINDOW_BYTES } from './protocol';

/** With less than this ahead, the window moves on. A longer span that crosses its end is left to the scanner. */
const LEAST_AHEAD = WINDOW_BYTES / 8;

let lastId = 0;

export interface Origins {
  originOf: (processId: string, process: Resource | undefined) => Origin;
}

/**
 * Has a WebAssembly kernel validate spans and pick out their heads, faster than `JsonScanner` and without its warm-up.
 * The kernel declines whatever is unusual, so errors and odd spellings are dealt with in one place.
 */
export class Skimmer implements Client {
  readonly id = ++lastId;
  /** The kernel's window mirrors this stretch of a block. */
  private block: Uint8Array;
  private from = 0;
  private to = 0;
  /** The processes that spans spell out, by their numbers in the records. */
  private readonly processes: (Resource | undefined)[] = [undefined];
  /** The last list's origins that only a process ID names, by that ID's number. */
  private known = { origins: null as Origins | null, numbers: new Map<number, number>() };
  /** For the values that the kernel has forgotten, or that are too long for it. */
  private readonly numbers = new Map<Decoder, BytesCache<number>>();

  private constructor(
    private readonly json: JsonScanner,
    private readonly sink: SpanSink,
    private readonly kernel: Kernel,
  ) {
    this.block = json.bytes;
  }

  /** Null where WebAssembly is missing or forbidden. */
  static over(json: JsonScanner, sink: SpanSink): Skimmer | null {
    const kernel = loadKernel();
    return kernel && new Skimmer(json, sink, kernel);
  }

  /** Adds spans of a list from the scanner's position on, and moves it to the end of the last. Tells how many. */
  skim(layout: Layout, origins: Origins): number {
    const { json, kernel, sink } = this;
    const isMirrored = kernel.windowOwner === this.id && json.bytes === this.block && json.pos >= this.from;
    if (!isMirrored || this.to < Math.min(json.end, json.pos + LEAST_AHEAD)) this.mirror();
    const count = kernel.skim(this, layout, this.from, json.pos, sink.rows.referenceCount);
    if (count === 0) {
      // Most likely the span is not whole yet, which would take the scanner much longer to find out.
      if (!json.finished && json.end - json.pos < LEAST_AHEAD) throw NEED_MORE;
      return 0;
    }
    this.fillOrigins(count, origins);
    sink.addBatch(kernel.records, count, this.block);
    json.pos = kernel.records.byteEnd[count - 1];
    return count;
  }

  numberOf(decode: Decoder, from: number, to: number): number {
    const numbers = this.numbers.get(decode) ?? new BytesCache((...range) => this.keep(decode(...range)));
    this.numbers.set(decode, numbers);
    return numbers.get(this.block, from, to);
  }

  private keep(decoded: ReturnType<Decoder>): number {
    if (typeof decoded === 'number') return decoded;
    if (typeof decoded === 'string') return this.sink.rows.texts.numberOf(decoded);
    return decoded ? this.processes.push(decoded) - 1 : 0;
  }

  private fillOrigins(count: number, origins: Origins): void {
    if (this.known.origins !== origins) this.known = { origins, numbers: new Map() };
    const { numbers } = this.known;
    const { processId, process, origin } = this.kernel.records;
    for (let at = 0; at < count; at++) {
      origin[at] = (process[at] === 0 ? numbers.get(processId[at]) : undefined) ?? this.lookUpOrigin(at, origins);
    }
  }

  private lookUpOrigin(at: number, origins: Origins): number {
    const { rows } = this.sink;
    const { processId, process } = this.kernel.records;
    const number = rows.origins.numberOf(
      origins.originOf(rows.texts.items[processId[at]], this.processes[process[at]]),
    );
    if (process[at] === 0) this.known.numbers.set(processId[at], number);
    return number;
  }

  private mirror(): void {
    const { bytes, pos, end } = this.json;
    this.kernel.windowOwner = this.id;
    this.block = bytes;
    this.from = pos;
    this.to = Math.min(end, pos + WINDOW_BYTES);
    this.kernel.window.set(bytes.subarray(pos, this.to));
    this.kernel.window[this.to - pos] = 0;
  }
}
