export interface Limits {
  /** Of one input, after decompression. */
  bytes: number;
  /** In one input. */
  spans: number;
}

export const LIMITS: Limits = { bytes: 2 * 1024 ** 3, spans: 4_000_000 };

/** Levels of lists and objects. */
export const MAX_NESTING = 1000;
