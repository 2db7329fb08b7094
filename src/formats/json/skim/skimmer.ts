/**
 * The fast way to read Jaeger and OTLP JSON. To index a span, only a few fields are needed: its IDs, name, times and
 * flags. A WebAssembly kernel (`assembly/`) validates the JSON and picks those out, without building objects or
 * strings.
 *
 * 1. A format describes its spans in a layout: which members to look for, and how to read each (`layout.ts`).
 * 2. `Skimmer` copies a stretch of the input into the kernel's memory, the window, and has it read span after span.
 * 3. The kernel writes each span's fields into columns of numbers. For a text it calls back to get a number, and caches
 *    that number by the text's bytes, so a repeated name is decoded once.
 * 4. `Skimmer` hands the columns to the sink, with the byte range from which the rest of each span can be read later.
 *
 *     {"spanID":"00000000000000a1","operationName":"GET /cart","duration":1200,"tags":[…]}
 *     → IdLow 0xa1, Name 7 (the number of "GET /cart"), Duration 1200000, From and To around these bytes
 *
 * The kernel declines a span that is invalid, incomplete or unusual, and `JsonScanner` reads that one. So errors and
 * odd spellings are handled in one place, and input still opens where WebAssembly is forbidden.
 *
 * The kernel has a second job, listing attributes for searches: see `attributeScanner.ts`.
 */
import type { Resource } from '../../../trace/span';
import type { Origin, RecordFormat } from '../../../trace/spanRecords';
import { newOrigin, type SpanSink } from '../../spanSink';
import { BytesCache } from '../bytesCache';
import { NEED_MORE, type JsonScanner } from '../scanner';
import { loadKernel, newClientId, type Client, type Kernel } from './kernel';
import { toTraceId, type Decoder, type Layout } from './layout';
import { WINDOW_BYTES } from './protocol';

/**
 * The window is refilled when fewer bytes than this lie ahead in it. A longer span that crosses the window's end is
 * left to the scanner. A larger value would copy more bytes twice.
 */
const MIN_AHEAD = WINDOW_BYTES / 8;

/** A declined try at groups can waste a whole batch of spans, so tries back off exponentially, up to this many. */
const MAX_TRIES_SKIPPED = 64;

/** How to read whole groups of spans, such as OTLP's `resourceSpans`, whose resource and scope give the origin. */
export interface Groups {
  layout: Layout;
  format: RecordFormat;
  areDocuments: boolean;
}

interface Origins {
  originOf: (processId: string, process: Resource | undefined) => Origin;
}

/** Drives the kernel for one input. It is faster than `JsonScanner`, and needs no warm-up by the JIT compiler. */
export class Skimmer implements Client {
  readonly id = newClientId();
  /** The kernel's window mirrors this stretch of a block. */
  private block: Uint8Array;
  private from = 0;
  private to = 0;
  /** The processes, resources and scopes that the input spells out, by their numbers in the records. */
  private readonly originParts: Partial<Origin>[] = [{}];
  /** Origin numbers of whole groups, indexed by resource number and then by scope number. */
  private readonly groupOrigins: Map<number, number>[] = [];
  private readonly declines = new Map<Groups, { triesToSkip: number; lastSkipped: number }>();
  /** For the list being read: the origin number of each process ID seen so far. */
  private known = { origins: null as Origins | null, numbers: new Map<number, number>() };
  /** A second cache, for values that the kernel's own has evicted or that are too long for it. */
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

  /** Adds the spans of a list from the scanner's position on, and moves the scanner past them. Returns their count. */
  skim(layout: Layout, origins: Origins): number {
    const { json, kernel, sink } = this;
    this.mirror();
    const count = kernel.run(this, ({ skim }) =>
      skim(this.id, layout, this.from, json.pos, sink.records.referenceCount),
    );
    if (count === 0) {
      // Most likely the span is not whole yet, which would take the scanner much longer to find out.
      if (!json.finished && json.end - json.pos < MIN_AHEAD) throw NEED_MORE;
      return 0;
    }
    this.fillOrigins(count, origins);
    kernel.records.document.fill(sink.records.currentDocument, 0, count);
    sink.addBatch(kernel.records, count, this.block);
    json.pos = kernel.records.byteEnd[count - 1];
    return count;
  }

  /**
   * As `skim`, for groups. Where they are small, as in a file of many small traces, going through them member by member
   * would take several times as long as their spans do.
   */
  skimGroups(groups: Groups): number {
    const { json, kernel, sink } = this;
    const { records } = sink;
    const declined = this.declines.get(groups);
    if (declined && declined.triesToSkip-- > 0) return 0;
    this.mirror();
    const [count, end] = kernel.run(this, ({ skimGroups, groupsEnd }) => [
      skimGroups(this.id, groups.layout, this.from, json.pos, records.referenceCount, groups.areDocuments),
      groupsEnd(),
    ]);
    if (count === 0) {
      const triesToSkip = declined ? Math.min(MAX_TRIES_SKIPPED, declined.lastSkipped * 2 + 1) : 0;
      this.declines.set(groups, { triesToSkip, lastSkipped: triesToSkip });
      return 0;
    }
    this.declines.delete(groups);
    const { resource, scope, origin, document } = kernel.records;
    for (let at = 0; at < count; at++) {
      origin[at] = this.groupOrigin(groups.format, resource[at], scope[at]);
      document[at] += records.currentDocument;
    }
    sink.addBatch(kernel.records, count, this.block);
    if (groups.areDocuments) records.currentDocument = document[count - 1] + 1;
    json.pos = end;
    return count;
  }

  numberOf(decode: Decoder, from: number, to: number): number {
    // Most trace IDs are new, so caching them by their bytes would only add to the work.
    if (decode === toTraceId) return this.keep(decode(this.block, from, to));
    let numbers = this.numbers.get(decode);
    if (!numbers) this.numbers.set(decode, (numbers = new BytesCache((...range) => this.keep(decode(...range)))));
    return numbers.get(this.block, from, to);
  }

  private keep(decoded: ReturnType<Decoder>): number {
    if (typeof decoded === 'number') return decoded;
    if (typeof decoded === 'string') return this.sink.records.texts.numberOf(decoded);
    return decoded ? this.originParts.push(decoded) - 1 : 0;
  }

  private groupOrigin(format: RecordFormat, resource: number, scope: number): number {
    const byScope = (this.groupOrigins[resource] ??= new Map());
    let number = byScope.get(scope);
    if (number === undefined) {
      const origin = Object.assign(newOrigin(format), this.originParts[resource], this.originParts[scope]);
      byScope.set(scope, (number = this.sink.records.origins.numberOf(origin)));
    }
    return number;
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
    const { records } = this.sink;
    const { processId, process } = this.kernel.records;
    const number = records.origins.numberOf(
      origins.originOf(records.texts.items[processId[at]], this.originParts[process[at]].resource),
    );
    if (process[at] === 0) this.known.numbers.set(processId[at], number);
    return number;
  }

  /** Makes sure that the kernel's window holds the input that lies ahead of the scanner. */
  private mirror(): void {
    const { bytes, pos, end } = this.json;
    const isMirrored = this.kernel.windowOwner === this.id && bytes === this.block && pos >= this.from;
    if (isMirrored && this.to >= Math.min(end, pos + MIN_AHEAD)) return;
    this.block = bytes;
    this.from = pos;
    this.to = Math.min(end, pos + WINDOW_BYTES);
    this.kernel.load(this, bytes, pos, this.to);
  }
}
