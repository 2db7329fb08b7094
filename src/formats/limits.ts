export interface Limits {
  /** The size of one input, after decompression. */
  bytes: number;
  /** The spans in one input. */
  spans: number;
  /** The traces in one input. Each costs some hundred bytes of the heap, however small it is. */
  traces?: number;
}

export const LIMITS: Limits = { bytes: 2 * 1024 ** 3, spans: 4_000_000, traces: 1_000_000 };

export const tooManyBytes = (limit: number): string =>
  `is larger than the limit of ${limit.toLocaleString('en-US')} bytes; split it into smaller files`;

export const tooMany = (things: string, limit: number): string =>
  `has more than the limit of ${limit.toLocaleString('en-US')} ${things}; split it into smaller files`;

/** Enough for a zip of a `.tar.gz` of a collector's compressed files. An archive can hold itself. */
export const MAX_CONTAINERS = 6;

/** Levels of lists and objects. */
export const MAX_NESTING = 1000;

/** The size of one span or other value that is read whole. It is decoded as a string, and those end at 512 MiB. */
export const MAX_RECORD_BYTES = 256 * 1024 ** 2;

/** Trace files grow 5 to 30 times when decompressed, and bombs a thousand times or more. */
export const MAX_INFLATION = { ratio: 200, afterBytes: 64 * 1024 ** 2 };
