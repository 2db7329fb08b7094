// What the kernel in assembly/ and `Skimmer` agree on. Both compilers read this file.

/** How to read a member. Where its value has another form than the one named, the kernel declines the span. */
export const enum Read {
  /** A string without its quotes, or any value. The kernel asks what number it stands for, and remembers. */
  Text = 1,
  Value,
  /** Any value. It is read as a `Value` of no bytes if it is a list with elements. */
  NonEmpty,
  /** Up to 16 hex digits, or 12 of base64. A `ParentId` is a reference by itself; a `ReferenceId` is in `References`. */
  Id,
  ParentId,
  ReferenceId,
  /** Up to 19 digits, bare or quoted. */
  StartMicros,
  DurationMicros,
  StartNanos,
  EndNanos,
  /** Null, or a list of `{key, …}` objects. One whose key is a word within the member is read whole, as a `Value`. */
  Attributes,
  /** Null, or a list of objects whose members are the words within this one. */
  References,
}

/**
 * The places of a span's record, each a column of 32-bit numbers. Up to `Flags` they take the number that a value stands
 * for. Flags add up; a span that gives any other place two numbers is declined.
 */
export const enum Place {
  TraceId,
  /** It must agree with `TraceId`. */
  ReferenceTraceId,
  Name,
  Peer,
  ProcessId,
  Process,
  /** From an attribute, or else `OwnKind`. */
  Kind,
  OwnKind,
  /** Of the reference being read. */
  FollowsFrom,
  /** Anything but 0 declines the span. */
  Unusual,
  Flags,
  IdHigh,
  IdLow,
  IdDigits,
  StartNanos,
  /** Where the span's references end among all of the input. */
  ReferencesEnd,
  /** Where its bytes are in their block. */
  From,
  To,
  /** Two columns of 64-bit floats, NaN if missing. */
  StartSeconds,
  Duration = 20,
}

export const PLACES = 22;
export const MOST_RECORDS = 512;

/** Their columns are the high and low half of an ID that is not zero, and `FollowsFrom`. */
export const MOST_REFERENCES = 1024;

export const MOST_WORDS = 256;
export const MOST_WORD_BYTES = 48;

/** The kernel sees this much of the input at a time. */
export const WINDOW_BYTES = 256 * 1024;
