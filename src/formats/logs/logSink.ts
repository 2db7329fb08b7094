import { LogRecords, type LogFormat, type LogHead, type LogInput, type LogOrigin } from '../../trace/logs/logRecords';
import { FormatError } from '../errors';

/** A position to go back to. */
interface LogMark {
  count: number;
  withoutTraceId: number;
}

/** What a line was read as. */
interface LineKind {
  format: LogFormat;
  name: string;
  service: string;
}

/** Blocks double up to this, so that a small file takes little memory and a large one few blocks. */
const MAX_BLOCK_BYTES = 4 * 1024 ** 2;
/** All lines of a file are one document, though JSON lines are read as many. */
const DOCUMENT_OF_LINES = -1;
/** Escapes that hide a letter from a search of the bytes. */
const ESCAPE = /\\u00[2-7]|\\\//;

/** Outside a span, loggers write an ID of zeros. */
const namesTrace = ({ traceId }: { traceId: string }): boolean => /[^0]/.test(traceId);

const encoder = new TextEncoder();

/** Where the readers of logs put what they find in one input. */
export class LogSink {
  readonly records = new LogRecords();
  withoutTraceId = 0;
  /** The names of the formats that records were read as. */
  readonly formats = new Set<string>();
  /** Lines of text without IDs, and how many of them have a time or a level. They count if the input proves to be a log. */
  private readonly text = { lines: 0, withHeader: 0 };
  private readonly origins = new Map<string, LogOrigin>();
  private block = new Uint8Array(0);
  private used = 0;

  constructor(private readonly maxRecords: number) {}

  /** The number of log records, including those without a trace ID. */
  get count(): number {
    return this.records.count + this.withoutTraceId;
  }

  add(head: LogHead, origin: LogOrigin, block: Uint8Array, from: number, to: number): void {
    if (!namesTrace(head)) return void this.withoutTraceId++;
    if (this.records.count === this.maxRecords) {
      const limit = this.maxRecords.toLocaleString('en-US');
      throw new FormatError(
        'too-large',
        `has more than the limit of ${limit} log records; split it into smaller files`,
      );
    }
    this.records.add(head, origin, block, from, to);
  }

  /** Keeps a copy of the line, since in the input it may be escaped or in pieces. */
  addLine(head: LogHead, { format, name, service }: LineKind, text: string): void {
    this.formats.add(name);
    if (!namesTrace(head)) return void this.withoutTraceId++;
    const key = `${name} ${service}`;
    if (!this.origins.has(key)) this.origins.set(key, { format, service, attributes: [] });
    const from = this.write(text);
    const { records } = this;
    const document = records.currentDocument;
    records.currentDocument = DOCUMENT_OF_LINES;
    const { traceId, spanId, time } = head;
    this.add(
      { traceId, spanId, time, isEncoded: head.isEncoded || ESCAPE.test(text) },
      this.origins.get(key)!,
      this.block,
      from,
      this.used,
    );
    records.currentDocument = document;
  }

  addTextWithoutId(hasHeader: boolean): void {
    this.text.lines++;
    if (hasHeader) this.text.withHeader++;
  }

  /** For an input without spans: refuses a log that cannot be joined. One line of text is too little to tell a log by. */
  checkForIds(): void {
    if (this.records.count > 0 || (this.count === 0 && this.text.withHeader <= Math.max(1, this.text.lines / 2)))
      return;
    throw new FormatError('not-traces', 'is a log, but none of its lines has a trace ID, so it cannot join any traces');
  }

  mark(): LogMark {
    return { count: this.records.count, withoutTraceId: this.withoutTraceId };
  }

  /** Forgets what came after the mark. */
  truncate({ count, withoutTraceId }: LogMark): void {
    this.records.count = count;
    this.withoutTraceId = withoutTraceId;
  }

  input(): LogInput {
    return {
      parts: this.records.splitByTrace(),
      withoutTraceId: this.withoutTraceId + (this.count > 0 ? this.text.lines : 0),
    };
  }

  /** Gives where in `block` the text starts. */
  private write(text: string): number {
    const maxBytes = text.length * 3;
    if (this.used + maxBytes > this.block.length) {
      this.block = new Uint8Array(Math.max(maxBytes, Math.min(this.block.length * 2, MAX_BLOCK_BYTES)));
      this.used = 0;
    }
    const from = this.used;
    this.used += encoder.encodeInto(text, this.block.subarray(from)).written;
    return from;
  }
}
