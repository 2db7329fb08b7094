import { packId, traceKey } from '../ids';
import { Numbering } from '../numbering';
import type { Attribute } from '../span';
import type { RecordFormat, RecordIndex } from '../spanRecords';
import type { EpochNanos } from '../time';

/** What a record says of its time: a moment, a date and time in an unknown zone, or only the time of day. */
export const Clock = { Absolute: 0, NoZone: 1, TimeOfDay: 2 } as const;

export interface LogTime {
  /** Read as if it were UTC. A time of day counts from midnight. */
  nanos: EpochNanos;
  clock: (typeof Clock)[keyof typeof Clock];
}

/** What the join needs of a log record. The rest stays as bytes. */
export interface LogHead {
  /** Both IDs are normalized. The span ID may be empty. */
  traceId: string;
  spanId: string;
  time: LogTime | null;
  /** Its bytes may not spell out its text, so a search must decode it. */
  isEncoded: boolean;
}

/** How to read a log record again from its bytes. */
export interface LogFormat extends Pick<RecordFormat, 'madeUpTexts' | 'hasBinaryNumbers'> {
  /** Formats of one family give one record the same attributes. */
  family: string;
  /**
   * The attributes of the event that it becomes. Where it has them, they are named `event`, `message`, `level`,
   * `exception.type`, `exception.message` and `exception.stacktrace`, whatever its logger calls them.
   */
  decode(bytes: Uint8Array): Attribute[];
}

/** What a group of records shares. A reader may fill it in late, since JSON keys come in any order. */
export interface LogOrigin {
  format: LogFormat;
  /** Empty if unknown. */
  service: string;
  /** Each record of the group has these too. */
  attributes: readonly Attribute[];
}

/** The records of one trace in one file or request. */
export interface LogPart {
  traceId: string;
  records: LogRecords;
  members: RecordIndex[];
}

/** The log records of one file or request. */
export interface LogInput {
  parts: LogPart[];
  /** How many were left out because they name no trace. */
  withoutTraceId: number;
}

/** A record's cells, which stand side by side since a join reads them together. */
export const Cell = {
  Trace: 0,
  SpanHigh: 1,
  SpanLow: 2,
  /** Whole days since 1970, the seconds of that day, and their nanoseconds. */
  Day: 3,
  Second: 4,
  Nanos: 5,
  /** A `Clock`, or `NO_TIME`. */
  Clock: 6,
  IsEncoded: 7,
  /** Which document of the input it came in. A record that comes again in another one counts once. */
  Document: 8,
  Origin: 9,
  Block: 10,
  ByteStart: 11,
  ByteEnd: 12,
} as const;

export const NO_TIME = -1;

const CELLS_PER_RECORD = Object.keys(Cell).length;
const SECONDS_PER_DAY = 86_400;

/** Log records in the order they arrived, of any number of traces, each with the place of its bytes. */
export class LogRecords {
  count = 0;
  cells = new Int32Array(0);
  readonly traceIds = new Numbering<string>();
  readonly origins = new Numbering<LogOrigin>();
  readonly blocks = new Numbering<Uint8Array>();
  /** The number of the document being read. The reader sets it, and everything added from then on gets it. */
  currentDocument = 0;

  add(head: LogHead, origin: LogOrigin, block: Uint8Array, byteStart: number, byteEnd: number): void {
    const at = this.count++ * CELLS_PER_RECORD;
    if (at === this.cells.length) {
      const larger = new Int32Array(Math.max(CELLS_PER_RECORD, at * 2));
      larger.set(this.cells);
      this.cells = larger;
    }
    const { cells } = this;
    const { high, low } = packId(head.spanId);
    const nanos = head.time?.nanos ?? 0n;
    const seconds = Number(nanos / 1_000_000_000n);
    cells[at + Cell.Trace] = this.traceIds.numberOf(head.traceId);
    cells[at + Cell.SpanHigh] = high;
    cells[at + Cell.SpanLow] = low;
    cells[at + Cell.Day] = seconds / SECONDS_PER_DAY;
    cells[at + Cell.Second] = seconds % SECONDS_PER_DAY;
    cells[at + Cell.Nanos] = Number(nanos % 1_000_000_000n);
    cells[at + Cell.Clock] = head.time?.clock ?? NO_TIME;
    cells[at + Cell.IsEncoded] = Number(head.isEncoded);
    cells[at + Cell.Document] = this.currentDocument;
    cells[at + Cell.Origin] = this.origins.numberOf(origin);
    cells[at + Cell.Block] = this.blocks.numberOf(block);
    cells[at + Cell.ByteStart] = byteStart;
    cells[at + Cell.ByteEnd] = byteEnd;
  }

  get(record: RecordIndex, cell: (typeof Cell)[keyof typeof Cell]): number {
    return this.cells[record * CELLS_PER_RECORD + cell];
  }

  secondsOf(record: RecordIndex): number {
    return this.get(record, Cell.Day) * SECONDS_PER_DAY + this.get(record, Cell.Second);
  }

  originOf(record: RecordIndex): LogOrigin {
    return this.origins.items[this.get(record, Cell.Origin)];
  }

  blockOf(record: RecordIndex): Uint8Array {
    return this.blocks.items[this.get(record, Cell.Block)];
  }

  bytesOf(record: RecordIndex): Uint8Array {
    return this.blockOf(record).subarray(this.get(record, Cell.ByteStart), this.get(record, Cell.ByteEnd));
  }

  attributesOf(record: RecordIndex): Attribute[] {
    const { format, attributes } = this.originOf(record);
    return [...format.decode(this.bytesOf(record)), ...attributes];
  }

  /** In order of first appearance. */
  splitByTrace(): LogPart[] {
    const byKey = new Map<string, LogPart>();
    const byNumber: LogPart[] = [];
    const partOf = (traceId: string): LogPart => {
      const key = traceKey(traceId);
      if (!byKey.has(key)) byKey.set(key, { traceId, records: this, members: [] });
      return byKey.get(key)!;
    };
    for (let record = 0; record < this.count; record++) {
      const number = this.get(record, Cell.Trace);
      (byNumber[number] ??= partOf(this.traceIds.items[number])).members.push(record);
    }
    return [...byKey.values()];
  }
}
