import { LogRows, type LogHead, type LogInput, type LogOrigin } from '../../trace/logs/logRows';
import { FormatError } from '../errors';

/** A position to go back to. */
export interface LogMark {
  count: number;
  withoutTraceId: number;
}

/** Where the readers of logs put what they find in one input. */
export class LogSink {
  readonly rows = new LogRows();
  withoutTraceId = 0;

  constructor(private readonly maxRecords: number) {}

  /** Those without a trace ID too. */
  get count(): number {
    return this.rows.count + this.withoutTraceId;
  }

  add(head: LogHead, origin: LogOrigin, block: Uint8Array, from: number, to: number): void {
    // Outside a span, loggers write an ID of zeros.
    if (!/[^0]/.test(head.traceId)) return void this.withoutTraceId++;
    if (this.rows.count === this.maxRecords) {
      const limit = this.maxRecords.toLocaleString('en-US');
      throw new FormatError(
        'too-large',
        `has more than the limit of ${limit} log records; split it into smaller files`,
      );
    }
    this.rows.add(head, origin, block, from, to);
  }

  mark(): LogMark {
    return { count: this.rows.count, withoutTraceId: this.withoutTraceId };
  }

  /** Forgets what came after the mark. */
  truncate({ count, withoutTraceId }: LogMark): void {
    this.rows.count = count;
    this.withoutTraceId = withoutTraceId;
  }

  input(): LogInput {
    return { parts: this.rows.splitByTrace(), withoutTraceId: this.withoutTraceId };
  }
}
