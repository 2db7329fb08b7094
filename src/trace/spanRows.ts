import { sameTrace, type PackedId } from './ids';
import type { Attribute, Resource, SpanRecord } from './span';
import type { SpanHead } from './spanHead';
import { Flag } from './table';

/** How to read a span again from the bytes it came in. */
export interface RecordFormat {
  decode(bytes: Uint8Array, origin: Origin): SpanRecord;
  /**
   * Given for formats where a key or a value of the decoded span stands in its bytes as text unless it is a
   * piece of one of these, which the decoder makes up. A search uses this to pass over spans without decoding them.
   */
  madeUpTexts?: readonly string[];
  /** Numbers do not stand in the bytes as text. */
  hasBinaryNumbers?: boolean;
  /** A way to read one key that is faster than decoding. Null for a key that only the decoder can give. */
  keyReader?(key: string): KeyReader | null;
}

/** The attributes of one span that have one key, leaving out those of its `Origin`. */
export interface KeyedAttributes {
  own: Attribute[];
  ofEvents: Attribute[];
}

/** Reads the span whose bytes are those of `block` from `from` up to `to`. Null if it must be decoded after all. */
export type KeyReader = (block: Uint8Array, from: number, to: number) => KeyedAttributes | null;

/** What a group of spans shares. A reader may fill it in late, since JSON keys come in any order. */
export interface Origin {
  format: RecordFormat;
  resource: Resource;
  /** Attributes that each span of the group has, such as its instrumentation scope. */
  attributes: readonly Attribute[];
  traceWarnings: readonly string[];
  /** For spans that do not name their trace. */
  traceId: string;
}

/** A span's position in `SpanRows`. */
export type Row = number;

type Column = Int32Array | Float64Array | Uint8Array;

function grown<T extends Column>(column: T, length: number): T {
  const larger = new (column.constructor as new (length: number) => T)(length);
  larger.set(column);
  return larger;
}

/** Spans in the order they arrived, of any number of traces, each with the place of its bytes. */
export class SpanRows {
  count = 0;
  idHigh = new Int32Array(0);
  idLow = new Int32Array(0);
  idDigits = new Uint8Array(0);
  readonly idTexts = new Map<Row, string>();
  startSeconds = new Float64Array(0);
  startNanos = new Int32Array(0);
  duration = new Float64Array(0);
  kind = new Uint8Array(0);
  flags = new Int32Array(0);
  /** Which document of the input it came in. A span that comes again in another one counts once. */
  document = new Int32Array(0);
  readonly traceId: string[] = [];
  readonly name: string[] = [];
  readonly peer: string[] = [];
  readonly origin: Origin[] = [];

  readonly block: Uint8Array[] = [];
  byteStart = new Int32Array(0);
  byteEnd = new Int32Array(0);

  /** Row `r` has the references from `firstReference[r]` up to `firstReference[r + 1]`: same trace, ID not zero. */
  firstReference = new Int32Array(1);
  referenceHigh = new Int32Array(0);
  referenceLow = new Int32Array(0);
  referenceFollows = new Uint8Array(0);

  /** Set by the reader; stamped on the rows added from then on. */
  currentDocument = 0;

  add(head: SpanHead, origin: Origin, block: Uint8Array, byteStart: number, byteEnd: number): void {
    const row = this.addRow(head.id, origin, block, byteStart, byteEnd);
    this.traceId[row] = head.traceId;
    this.name[row] = head.name;
    this.peer[row] = head.peer;
    this.startSeconds[row] = head.startSeconds;
    this.startNanos[row] = head.startNanos;
    this.duration[row] = head.duration;
    this.kind[row] = head.kind;
    this.flags[row] = head.flags;
    this.document[row] = this.currentDocument;
    const ownTrace = head.traceId || origin.traceId;
    for (let i = 0; i < head.referenceCount; i++) {
      const { id, traceId, followsFrom } = head.references[i];
      if ((id.high | id.low) === 0) continue;
      const foreign = traceId !== ownTrace && traceId !== '' && ownTrace !== '' && !sameTrace(traceId, ownTrace);
      if (foreign) this.flags[row] |= Flag.OtherTrace | Flag.LinksOut;
      else this.addReference(id.high, id.low, followsFrom);
    }
  }

  /** Appends a row of `source`, with its document number raised by `documentOffset`. */
  copy(source: SpanRows, from: Row, documentOffset: number): void {
    const id = { high: source.idHigh[from], low: source.idLow[from], digits: source.idDigits[from], text: '' };
    if (id.digits === 0) id.text = source.idTexts.get(from) ?? '';
    const row = this.addRow(id, source.origin[from], source.block[from], source.byteStart[from], source.byteEnd[from]);
    this.traceId[row] = source.traceId[from];
    this.name[row] = source.name[from];
    this.peer[row] = source.peer[from];
    this.startSeconds[row] = source.startSeconds[from];
    this.startNanos[row] = source.startNanos[from];
    this.duration[row] = source.duration[from];
    this.kind[row] = source.kind[from];
    this.flags[row] = source.flags[from];
    this.document[row] = source.document[from] + documentOffset;
    this.copyReferences(source, from);
  }

  /** Gives the last row the references of a row of `source`. */
  copyReferences(source: SpanRows, from: Row): void {
    for (let i = source.firstReference[from]; i < source.firstReference[from + 1]; i++) {
      this.addReference(source.referenceHigh[i], source.referenceLow[i], source.referenceFollows[i] === 1);
    }
  }

  /** Forgets the rows from `count` on. */
  truncate(count: number): void {
    this.count = count;
    for (const list of [this.traceId, this.name, this.peer, this.origin, this.block]) list.length = count;
  }

  bytesOf(row: Row): Uint8Array {
    return this.block[row].subarray(this.byteStart[row], this.byteEnd[row]);
  }

  private addRow(id: PackedId, origin: Origin, block: Uint8Array, byteStart: number, byteEnd: number): Row {
    const row = this.count++;
    if (row === this.flags.length) this.grow(Math.max(8, row * 2));
    this.idHigh[row] = id.high;
    this.idLow[row] = id.low;
    this.idDigits[row] = id.digits;
    if (id.digits === 0) this.idTexts.set(row, id.text);
    this.origin[row] = origin;
    this.block[row] = block;
    this.byteStart[row] = byteStart;
    this.byteEnd[row] = byteEnd;
    this.firstReference[row + 1] = this.firstReference[row];
    return row;
  }

  private addReference(high: number, low: number, followsFrom: boolean): void {
    const at = this.firstReference[this.count]++;
    if (at === this.referenceLow.length) {
      const length = Math.max(8, at * 2);
      this.referenceHigh = grown(this.referenceHigh, length);
      this.referenceLow = grown(this.referenceLow, length);
      this.referenceFollows = grown(this.referenceFollows, length);
    }
    this.referenceHigh[at] = high;
    this.referenceLow[at] = low;
    this.referenceFollows[at] = followsFrom ? 1 : 0;
  }

  private grow(length: number): void {
    this.idHigh = grown(this.idHigh, length);
    this.idLow = grown(this.idLow, length);
    this.idDigits = grown(this.idDigits, length);
    this.startSeconds = grown(this.startSeconds, length);
    this.startNanos = grown(this.startNanos, length);
    this.duration = grown(this.duration, length);
    this.kind = grown(this.kind, length);
    this.flags = grown(this.flags, length);
    this.document = grown(this.document, length);
    this.byteStart = grown(this.byteStart, length);
    this.byteEnd = grown(this.byteEnd, length);
    this.firstReference = grown(this.firstReference, length + 1);
  }
}
