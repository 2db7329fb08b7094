import type { Resource } from '../../../trace/span';
import type { Origin } from '../../../trace/spanRows';
import type { SpanSink } from '../../spanSink';
import { BytesCache } from '../bytesCache';
import type { JsonScanner } from '../scanner';
import { loadKernel, type Client, type Kernel } from './kernel';
import type { Decoder, Layout } from './layout';
import { Place, RECORD_LENGTH, REFERENCE_LENGTH, WINDOW_BYTES } from './protocol';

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
  /** The texts and objects that records point to. */
  private readonly kept: (string | object)[] = [''];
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
    const { json, kernel } = this;
    const isMirrored = kernel.windowOwner === this.id && json.bytes === this.block && json.pos >= this.from;
    if (!isMirrored || this.to < Math.min(json.end, json.pos + LEAST_AHEAD)) this.mirror();
    const count = kernel.skim(this, layout, json.pos - this.from);
    for (let at = 0; at < count * RECORD_LENGTH; at += RECORD_LENGTH) this.addSpan(at, origins);
    return count;
  }

  numberOf(decode: Decoder, from: number, to: number): number {
    const numbers = this.numbers.get(decode) ?? new BytesCache((...range) => this.keep(decode(...range)));
    this.numbers.set(decode, numbers);
    return numbers.get(this.block, this.from + from, this.from + to);
  }

  private keep(decoded: ReturnType<Decoder>): number {
    if (typeof decoded === 'number') return decoded;
    return decoded ? this.kept.push(decoded) - 1 : 0;
  }

  private addSpan(at: number, origins: Origins): void {
    const { json, sink, kept } = this;
    const { head } = sink;
    const { records, recordFloats, references } = this.kernel;
    head.traceId = kept[records[at + Place.TraceId]] as string;
    head.name = kept[records[at + Place.Name]] as string;
    head.peer = kept[records[at + Place.Peer]] as string;
    head.kind = records[at + Place.Kind] || records[at + Place.OwnKind];
    head.flags = records[at + Place.Flags];
    head.id.high = records[at + Place.IdHigh];
    head.id.low = records[at + Place.IdLow];
    head.id.digits = records[at + Place.IdDigits];
    head.startSeconds = recordFloats[(at + Place.StartSeconds) >> 1];
    head.startNanos = records[at + Place.StartNanos];
    head.duration = recordFloats[(at + Place.Duration) >> 1];
    head.referenceCount = 0;
    const first = at === 0 ? 0 : records[at - RECORD_LENGTH + Place.ReferencesEnd];
    for (let next = first; next < records[at + Place.ReferencesEnd]; next += REFERENCE_LENGTH) {
      const reference = head.addReference();
      reference.id.high = references[next];
      reference.id.low = references[next + 1];
      reference.followsFrom = references[next + 2] !== 0;
    }
    const process = (kept[records[at + Place.Process]] || undefined) as Resource | undefined;
    const origin = origins.originOf(kept[records[at + Place.ProcessId]] as string, process);
    json.pos = this.from + records[at + Place.To];
    sink.addHead(origin, this.block, this.from + records[at + Place.From], json.pos);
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
