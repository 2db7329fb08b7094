import type { TracePart } from '../trace/joinParts';
import { EMPTY_RESOURCE, type Resource, type SpanRecord } from '../trace/span';
import { SpanHead } from '../trace/spanHead';
import { SpanRecords, type Origin, type RecordFormat, type RecordBatch } from '../trace/spanRecords';
import { decodeRecord, encodeRecord } from './convertedSpans';
import { FormatError } from './errors';
import type { JsonObject } from './json/values';
import { tooMany } from './limits';
import type { LogSink } from './logs/logSink';

/** An entry of the `errors` list of a Jaeger reply, or the `error` of a v3 reply. */
export interface ServerError {
  code: number;
  message: string;
  traceId: string;
}

/** The format that some spans were read as. */
export interface FormatName {
  name: string;
  isCertain?: true | ((span: JsonObject) => boolean);
}

export const NOT_A_SPAN = 'JSON that is not a span';

const NONE: readonly never[] = [];

export function newOrigin(format: RecordFormat, resource: Resource = EMPTY_RESOURCE): Origin {
  return { format, resource, attributes: NONE, traceWarnings: NONE, traceId: '' };
}

/** Where the readers of all formats put what they find in one input. */
export class SpanSink {
  readonly records = new SpanRecords();
  /** For byte-level readers to fill before `addHead`. */
  readonly head = new SpanHead();
  /** What the user should know although the input opened. Each completes "file.json: …". */
  readonly notices: string[] = [];
  readonly serverErrors: ServerError[] = [];
  /** Whether the input had the shape of trace data, even with no span in it. */
  recognized = false;
  /** The input was cut short, and opened without its end. */
  isTorn = false;
  /** What was found instead of spans, such as `an OTLP metrics export`. */
  readonly otherContent = new Set<string>();
  /** For other content that is traces in a format that cannot be read: how to get one that can. */
  advice = '';
  readonly formats = new Map<RecordFormat, FormatName>();
  private readonly convertedFormats = new Map<string, RecordFormat>();
  private readonly origins = new Map<RecordFormat, Map<string, Origin>>();

  /** The input is a request that can hold only log records. */
  isLogsOnly = false;
  /** The files of an archive share one sink of log records. */
  private readonly earlierLogs: number;

  constructor(
    private readonly maxSpans: number,
    /** Missing where log records are not wanted, as in a reply. */
    readonly logs?: LogSink,
  ) {
    this.earlierLogs = logs?.count ?? 0;
  }

  /** Spans and log records. */
  get recordCount(): number {
    return this.records.count + (this.logs?.count ?? 0) - this.earlierLogs;
  }

  /** Gives a function that forgets the spans and log records added from now on. */
  checkpoint(): () => void {
    const [spans, logs] = [this.records.count, this.logs?.mark()];
    return () => {
      this.records.truncate(spans);
      if (logs) this.logs?.truncate(logs);
    };
  }

  addHead(origin: Origin, block: Uint8Array, byteStart: number, byteEnd: number): void {
    this.admit(1);
    this.records.add(this.head, origin, block, byteStart, byteEnd);
  }

  addBatch(batch: RecordBatch, count: number, block: Uint8Array): void {
    this.admit(count);
    this.records.addBatch(batch, count, block);
  }

  /** Adds a span that was decoded whole. `flags` are those that only its format knows. */
  addRecord(record: SpanRecord, origin: Origin, block: Uint8Array, from: number, to: number, flags = 0): void {
    this.head.fillFrom(record);
    this.head.flags |= flags;
    this.addHead(origin, block, from, to);
  }

  /** Adds a span that has no bytes of its own in the input. */
  addConverted(record: SpanRecord, name: string, flags = 0): void {
    const format = this.convertedFormats.get(name) ?? { decode: decodeRecord };
    this.convertedFormats.set(name, format);
    this.formats.set(format, { name });
    const bytes = encodeRecord({ ...record, resource: undefined });
    this.addRecord(record, this.sharedOrigin(format, record.resource), bytes, 0, bytes.length, flags);
  }

  /** Takes over what a file of an archive held. Its documents stay apart from those of the other files. */
  addMember({ records, formats }: SpanSink, parts: readonly TracePart[]): void {
    const firstDocument = this.records.currentDocument + 1;
    for (const { members } of parts) {
      this.admit(members.length);
      for (const record of members) this.records.copy(records, record, firstDocument);
    }
    this.records.currentDocument = firstDocument + records.currentDocument;
    if (this.logs) this.logs.records.currentDocument++;
    // These formats have been checked already, file by file.
    for (const [format, { name }] of formats) this.formats.set(format, { name, isCertain: true });
  }

  /** The names of the formats that gave spans or log records. */
  formatNames(): string[] {
    const used = new Set(this.records.origins.items.map(({ format }) => format));
    const ofSpans = [...used].flatMap((format) => this.formats.get(format)?.name ?? []);
    return [...new Set([...ofSpans, ...(this.logs?.records.count ? this.logs.formats : [])])];
  }

  /** Reads one of a series of documents. If it is torn after others gave spans, it is left out. */
  async readDocument(read: () => Promise<void>): Promise<void> {
    const [recordsBefore, goBack] = [this.recordCount, this.checkpoint()];
    try {
      await read();
    } catch (error) {
      if (!(error instanceof FormatError && error.reason === 'cut-short' && recordsBefore > 0)) throw error;
      goBack();
      this.notices.push(`${error.message}. Its last record is left out; all before it opened`);
      this.isTorn = true;
    }
    this.records.currentDocument++;
    if (this.logs) this.logs.records.currentDocument++;
  }

  /** One origin for all spans that carry an equal resource inside them. */
  sharedOrigin(format: RecordFormat, resource: Resource = EMPTY_RESOURCE): Origin {
    const byResource = this.origins.get(format) ?? new Map<string, Origin>();
    this.origins.set(format, byResource);
    const key = JSON.stringify(resource);
    const origin = byResource.get(key) ?? newOrigin(format, resource);
    byResource.set(key, origin);
    return origin;
  }

  private admit(count: number): void {
    if (this.records.count + count > this.maxSpans) throw new FormatError('too-large', tooMany('spans', this.maxSpans));
    this.recognized = true;
  }
}
