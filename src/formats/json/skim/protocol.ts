// What the kernel in assembly/ and `Skimmer` agree on. Both compilers read this file.

/** How to read a member. Where its value has another form than the one named, the kernel declines the span. */
export const enum Read {
  /** Any value. Naming a member that is of no use lets the kernel guess the one after it. */
  Skip,
  /** A string without its quotes, or any value. The kernel asks what number it stands for, and remembers. */
  Text,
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
  /** Null, or a list of objects that hold spans. Their members are the words within this one. */
  Groups,
  /** Null, or a list of spans, read by another layout. */
  Spans,
  /** A `Value` of a group, such as its resource. Every span of the group gets its number. */
  Shared,
  /** When attributes are listed: a list of events, whose members are the words within it. The last gets an empty token. */
  Events,
  /** When attributes are listed: any value, which gets an entry. Its opening is the number of no bytes. */
  Token,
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
  /** What its groups share. */
  Resource,
  Scope,
  /** Which of the outermost groups it is in, from 0 up. */
  Group,
  /** Two columns of 64-bit floats, NaN if missing. */
  StartSeconds,
  Duration = 23,
}

export const PLACES = 25;
export const MOST_RECORDS = 512;

/** Their columns are the high and low half of an ID that is not zero, and `FollowsFrom`. */
export const MOST_REFERENCES = 1024;

/** The fields of an entry in a list of attributes. */
export const enum Entry {
  Span,
  /** Its position among the span's events, or -1 for the span's own. */
  Event,
  Opening,
}

export const ENTRY_FIELDS = 3;
export const MAX_ENTRIES = 16_384;

export const MOST_WORDS = 512;
export const MOST_WORD_BYTES = 48;

/** The kernel sees this much of the input at a time. */
export const WINDOW_BYTES = 256 * 1024;
