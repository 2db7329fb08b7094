// What the kernel in assembly/ and `Skimmer` agree on. Both compilers read this file. Start reading at skimmer.ts.
// The kernel allocates nothing, so each of its buffers has a fixed size here. Larger ones would save calls and cost
// memory.

/** How to read a member. Where its value has another form than the one named, the kernel declines the span. */
export const enum Read {
  /** Any value. Naming a member that is of no use lets the kernel guess the one after it. */
  Skip,
  /** `Text` is a string without its quotes, `Value` any JSON value. The word's decoder turns it into a number. */
  Text,
  Value,
  /** Any value. If it is a list with elements, the word's decoder is called, with no bytes. Otherwise it is skipped. */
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
  /**
   * For listing attributes: a list of events, whose members are the words within it. The last event gets an entry with
   * an empty token.
   */
  Events,
  /** For listing attributes: any value that is to get an entry, such as an event's time. */
  Token,
}

/**
 * The columns that the kernel writes for each span, of 32-bit numbers. Those up to `Flags` hold what a decoder
 * returned. Flags are ORed together; a span that gives any other column two different numbers is declined.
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
  /** Whether the reference being read is a "follows from". */
  FollowsFrom,
  /** Anything but 0 declines the span. */
  Unusual,
  Flags,
  IdHigh,
  IdLow,
  IdDigits,
  StartNanos,
  /** How many references the input has had up to the end of this span. */
  ReferencesEnd,
  /** The span's byte range in its block of input. */
  From,
  To,
  /** The resource and scope of the groups that the span is in. */
  Resource,
  Scope,
  /** Which of the outermost groups it is in, from 0 up. */
  Group,
  /** Two columns of 64-bit floats, NaN if missing. */
  StartSeconds,
  Duration = 23,
}

export const PLACES = 25;
/** Spans per call to the kernel. */
export const MAX_RECORDS = 512;

/** References per call to the kernel. Each has three columns: the two halves of the ID, and `FollowsFrom`. */
export const MAX_REFERENCES = 1024;

/** The fields of an entry in a list of attributes. */
export const enum Entry {
  Span,
  /** The index of the event that has the attribute, or -1 for an attribute of the span itself. */
  Event,
  Opening,
}

export const ENTRY_FIELDS = 3;
export const MAX_ENTRIES = 16_384;

/** Room for the words of all layouts. Defining more, or a longer one, throws. */
export const MAX_WORDS = 512;
export const MAX_WORD_BYTES = 48;

/** The kernel sees this much of the input at a time. */
export const WINDOW_BYTES = 256 * 1024;
