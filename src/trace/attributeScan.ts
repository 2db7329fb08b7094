export type KeyTest = (key: string) => boolean;

/** In place of an event's position, for an attribute of the span itself. */
export const NO_EVENT = -1;

/**
 * A pseudo key under which every event reports its time, as nanoseconds since 1970. It may be reported again, empty.
 */
export const EVENT_TIME = '\0time';

/** `event` is the position among the span's events as they were recorded, or `NO_EVENT`. */
export type AttributeVisitor = (record: number, event: number, key: string, text: string) => void;

/** Where the bytes of each record are. `SpanRecords` has it. */
export interface RecordBytes {
  block: Int32Array;
  byteStart: Int32Array;
  byteEnd: Int32Array;
  blockOf(record: number): Uint8Array;
}

/**
 * Visits the attributes that decoding the `wanted` records would give, except those of their origin. A record's
 * attributes come together, and those of one key in order. Returns the records that it left out, which must be decoded
 * after all.
 */
export type AttributeScanner = (
  records: RecordBytes,
  wanted: readonly number[],
  visit: AttributeVisitor,
) => readonly number[];
