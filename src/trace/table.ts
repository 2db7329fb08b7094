import { normalizeSpanId, packId, unpackId } from './ids';
import type { EpochNanos, Nanoseconds } from './time';

/** A span's position in its table: depth-first, with roots and siblings in start order. */
export type SpanIndex = number;

export const NO_SPAN: SpanIndex = -1;

export const UNKNOWN_SERVICE = 'unknown-service';

/** In the order of OTLP's enum. */
export const KIND_NAMES = ['unspecified', 'internal', 'server', 'client', 'producer', 'consumer'] as const;

export const Kind = { Unspecified: 0, Internal: 1, Server: 2, Client: 3, Producer: 4, Consumer: 5 } as const;

/** Reads `server`, `SPAN_KIND_SERVER` and `SpanKind.SERVER` alike. */
export function kindOf(name: string): number {
  const exact = (KIND_NAMES as readonly string[]).indexOf(name);
  if (exact >= 0) return exact;
  const plain = name.toLowerCase().replace(/^span_?kind[_.]/, '');
  return Math.max(0, (KIND_NAMES as readonly string[]).indexOf(plain));
}

export const Flag = {
  Error: 1 << 0,
  /** A descendant has `Error`. */
  ErrorBelow: 1 << 1,
  /** It hangs under its parent by a follows-from reference. */
  FollowsFrom: 1 << 2,
  /** An anchor: a parent recorded with at most 1 µs. Its `start` and `duration` are the extent of its descendants. */
  Anchor: 1 << 3,
  /** It has references besides the one to its parent. */
  LinksOut: 1 << 4,
  LinksIn: 1 << 5,
  HasEvents: 1 << 6,
  /** The input carries warnings for it. */
  HasWarnings: 1 << 7,
  /** The server half of a Zipkin call, which has the same ID as its client. */
  SharedId: 1 << 8,
  /** Its format lets several records describe one span. */
  Fragment: 1 << 9,
  MissingParent: 1 << 10,
  RepeatedId: 1 << 11,
  SelfReference: 1 << 12,
  CycleCut: 1 << 13,
  NoService: 1 << 14,
  NoStart: 1 << 15,
  NoDuration: 1 << 16,
  NegativeDuration: 1 << 17,
  /** It starts before its parent or, where the parent should wait for it, ends after it. */
  OutsideParent: 1 << 18,
  OtherTrace: 1 << 19,
  /** Its bytes may not spell out its text, because of escapes or binary values, so a search must decode it. */
  Encoded: 1 << 20,
  /** It has one of the `AGENT_ATTRIBUTES`. */
  Agent: 1 << 21,
} as const;

/** References inside the trace that are not edges of the tree. */
export interface Links {
  from: SpanIndex[];
  to: SpanIndex[];
  followsFrom: boolean[];
}

/**
 * A trace as columns, one entry a span. A parent comes before its children, and the subtree of span `i` is the range
 * from `i` up to `subtreeEnd[i]`, so a forward loop goes top down and a backward loop bottom up.
 *
 * It is plain data, so it can cross to another thread, and it is never changed once built.
 */
export interface SpanTable {
  traceId: string;
  /** The earliest start of any span; all other times count from here. */
  startTime: EpochNanos;
  /** To the latest end of any span. */
  traceDuration: Nanoseconds;
  count: number;
  /** The span that the trace is named after. */
  mainRoot: SpanIndex;
  /** The union of all spans' flags, so that a search for a flag that no span has can be skipped. */
  allFlags: number;
  /** What the input says about the trace as a whole. */
  warnings: string[];

  parent: Int32Array;
  subtreeEnd: Int32Array;
  depth: Int32Array;
  start: Float64Array;
  duration: Float64Array;
  kind: Uint8Array;
  flags: Int32Array;

  /** Indexes into `services`. */
  service: Int32Array;
  services: string[];
  /** Indexes into `names`. */
  name: Int32Array;
  names: string[];
  /** The service that a span says it called (`PEER_KEYS`): indexes into `peers`, whose first entry is empty. */
  peer: Int32Array;
  peers: string[];

  /** See `PackedId`. */
  idHigh: Int32Array;
  idLow: Int32Array;
  idDigits: Uint8Array;
  idTexts: Map<SpanIndex, string>;

  links: Links;
}

export const hasFlag = (table: SpanTable, span: SpanIndex, flag: number): boolean => (table.flags[span] & flag) !== 0;
export const hasChildren = (table: SpanTable, span: SpanIndex): boolean => table.subtreeEnd[span] > span + 1;
export const endOf = (table: SpanTable, span: SpanIndex): Nanoseconds => table.start[span] + table.duration[span];
export const nameOf = (table: SpanTable, span: SpanIndex): string => table.names[table.name[span]];
export const serviceOf = (table: SpanTable, span: SpanIndex): string => table.services[table.service[span]];

export function labelOf(table: SpanTable, span: SpanIndex): string {
  return `${serviceOf(table, span)}: ${nameOf(table, span)}`;
}

export const traceName = (table: SpanTable): string => labelOf(table, table.mainRoot);

export function spanIdOf(table: SpanTable, span: SpanIndex): string {
  const digits = table.idDigits[span];
  return digits > 0 ? unpackId(table.idHigh[span], table.idLow[span], digits) : (table.idTexts.get(span) ?? '');
}

/** The first span from `from` on with this ID in any spelling, or `NO_SPAN`. */
export function findSpanById(table: SpanTable, spanId: string, from: SpanIndex = 0): SpanIndex {
  const { high, low } = packId(normalizeSpanId(spanId));
  let span = table.idLow.indexOf(low, from);
  while (span !== NO_SPAN && table.idHigh[span] !== high) span = table.idLow.indexOf(low, span + 1);
  return span;
}

/** The children of `span`, or the roots for `NO_SPAN`. */
export function childrenOf(table: SpanTable, span: SpanIndex): SpanIndex[] {
  const children: SpanIndex[] = [];
  const end = span === NO_SPAN ? table.count : table.subtreeEnd[span];
  for (let child = span + 1; child < end; child = table.subtreeEnd[child]) children.push(child);
  return children;
}

/** Whether the parent went on without waiting: a follows-from child, or a consumer under a producer. */
export function isAsync(table: SpanTable, span: SpanIndex): boolean {
  if (hasFlag(table, span, Flag.FollowsFrom)) return true;
  const parent = table.parent[span];
  return table.kind[span] === Kind.Consumer && parent !== NO_SPAN && table.kind[parent] === Kind.Producer;
}
