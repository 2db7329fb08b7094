// What the kernel in assembly/ and `Skimmer` agree on. Both compilers read this file.

/** How to read a member. Where its value has another form than the one named, the kernel declines the span. */
export const enum Read {
  /** A string that spans have in common, without its quotes. */
  Text = 1,
  /** Any value that spans have in common. */
  Value,
  /** A string of up to 16 hex digits. */
  Id,
  /** Up to 19 digits, bare or quoted. */
  Micros,
  Nanos,
  /** Any value. It is noted only if it is a list with elements. */
  NonEmpty,
  /** Null, or a list of `{key, …}` objects. One whose key is among the member's own words is noted as a `Value`. */
  Attributes,
  /** Null, or a list of objects. Each is noted, and then those of its members that are among the member's own words. */
  Objects,
}

/**
 * A note is five 32-bit integers: the number of a word, then
 * - for a text or value: from, to, slot, stamp. Equal stamps mean equal bytes, and stamp 0 means nothing;
 * - for an ID: high half, low half, digits;
 * - for a time: high and low half of its seconds, nanoseconds.
 */
export const NOTE_LENGTH = 5;
export const MOST_NOTES = 2048;

export const SLOTS = 4096;
export const MOST_WORD_BYTES = 48;

/** The kernel sees this much of the input at a time. */
export const WINDOW_BYTES = 256 * 1024;
