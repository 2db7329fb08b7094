import type { Resource } from '../../../trace/span';
import type { Origin, RecordFormat } from '../../../trace/spanRows';
import { newOrigin, type SpanSink } from '../../spanSink';
import { BytesCache } from '../bytesCache';
import { NEED_MORE, type JsonScanner } from '../scanner';
import { loadKernel, newClientId, type Client, type Kernel } from './kernel';
import { toTraceId, type Decoder, type Layout } from './layout';
import { WINDOW_BYTES } from './protocol';

/** With less than this ahead, the window moves on. A longer span that crosses its end is left to the scanner. */
const LEAST_AHEAD = WINDOW_BYTES / 8;

/** After groups are declined, tries are spaced ever further, up to this: one may cost reading 512 spans twice. */
const MAX_TRIES_SKIPPED = 64;

/** Whole groups of spans, in which resources and scopes stand for parts of an origin. */
export interface Groups {
  layout: Layout;
  format: RecordFormat;
  areDocuments: boolean;
}

export interface Origins {
  originOf: (processId: string, process: Resource | undefined) => Origin;
}

/**
 * Has a WebAssembly kernel validate spans and pick out their heads, faster than `JsonScanner` and without its warm-up.
 * The kernel declines whatever is unusual, so errors and odd spellings are dealt with in one place.
 */
export class Skimmer implements Client {
  readonly id = newClientId();
  /** The kernel's window mirrors this stretch of a block. */
  private block: Uint8Array;
  private from = 0;
  private to = 0;
  /** The processes, resources and scopes that the input spells out, by their numbers in the records. */
  private readonly originParts: Partial<Origin>[] = [{}];
  /** The numbers of the origins of whole groups, by those of their resource and then their scope. */
  private readonly groupOrigins: Map<number, number>[] = [];
  private readonly declines = new Map<Groups, { triesToSkip: number; lastSkipped: number }>();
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
    this.mirror();
    const count = kernel.run(this, ({ skim }) => skim(this.id, layout, this.from, json.pos, sink.rows.referenceCount));
    if (count === 0) {
      // Most likely the span is not whole yet, which would take the scanner much longer to find out.
      if (!json.finished && json.end - json.pos < LEAST_AHEAD) throw NEED_MORE;
      return 0;
    }
    this.fillOrigins(count, origins);
    kernel.records.document.fill(sink.rows.currentDocument, 0, count);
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
    const { rows } = sink;
    const declined = this.declines.get(groups);
    if (declined && declined.triesToSkip-- > 0) return 0;
    this.mirror();
    const [count, end] = kernel.run(this, ({ skimGroups, groupsEnd }) => [
      skimGroups(this.id, groups.layout, this.from, json.pos, rows.referenceCount, groups.areDocuments),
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
      document[at] += rows.currentDocument;
    }
    sink.addBatch(kernel.records, count, this.block);
    if (groups.areDocuments) rows.currentDocument = document[count - 1] + 1;
    json.pos = end;
    return count;
  }

  numberOf(decode: Decoder, from: number, to: number): number {
    // Most are new, so remembering them by their bytes would only add to the work.
    if (decode === toTraceId) return this.keep(decode(this.block, from, to));
    let numbers = this.numbers.get(decode);
    if (!numbers) this.numbers.set(decode, (numbers = new BytesCache((...range) => this.keep(decode(...range)))));
    return numbers.get(this.block, from, to);
  }

  private keep(decoded: ReturnType<Decoder>): number {
    if (typeof decoded === 'number') return decoded;
    if (typeof decoded === 'string') return this.sink.rows.texts.numberOf(decoded);
    return decoded ? this.originParts.push(decoded) - 1 : 0;
  }

  private groupOrigin(format: RecordFormat, resource: number, scope: number): number {
    const byScope = (this.groupOrigins[resource] ??= new Map());
    let number = byScope.get(scope);
    if (number === undefined) {
      const origin = Object.assign(newOrigin(format), this.originParts[resource], this.originParts[scope]);
      byScope.set(scope, (number = this.sink.rows.origins.numberOf(origin)));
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
    const { rows } = this.sink;
    const { processId, process } = this.kernel.records;
    const number = rows.origins.numberOf(
      origins.originOf(rows.texts.items[processId[at]], this.originParts[process[at]].resource),
    );
    if (process[at] === 0) this.known.numbers.set(processId[at], number);
    return number;
  }

  /** Sees that the window holds what lies ahead. */
  private mirror(): void {
    const { bytes, pos, end } = this.json;
    const isMirrored = this.kernel.windowOwner === this.id && bytes === this.block && pos >= this.from;
    if (isMirrored && this.to >= Math.min(end, pos + LEAST_AHEAD)) return;
    this.block = bytes;
    this.from = pos;
    this.to = Math.min(end, pos + WINDOW_BYTES);
    this.kernel.load(this, bytes, pos, this.to);
  }
}
