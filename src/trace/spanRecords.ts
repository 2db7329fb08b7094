import type { AttributeScanner, KeyTest } from './attributeScan';
import { float64s, int32s, uint8s } from './columns';
import { sameTrace, type PackedId } from './ids';
import { Numbering } from './numbering';
import type { Attribute, Resource, SpanRecord } from './span';
import type { SpanHead } from './spanHead';
import { Flag } from './table';

/** How to read a span again from the bytes it came in. */
export interface RecordFormat {
  decode(bytes: Uint8Array, origin: Origin): SpanRecord;
  /**
   * The texts that the decoder adds by itself. A format that sets this promises that every other key and value appears
   * literally in a span's bytes, so a search can rule spans out without decoding them.
   */
  madeUpTexts?: readonly string[];
  /** Numbers are stored in binary, so a search cannot find them in the bytes. */
  hasBinaryNumbers?: boolean;
  /** A way to read the attributes with some keys that is faster than decoding. Null where only the decoder can. */
  attributeScanner?(wants: KeyTest): AttributeScanner | null;
}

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

/** A span's position in `SpanRecords`. */
export type RecordIndex = number;

type Column = Int32Array | Float64Array | Uint8Array;

function resize<Name extends string>(columns: Record<NoInfer<Name>, Column>, name: Name, length: number): void {
  const larger = new (columns[name].constructor as new (length: number) => Column)(length);
  if (columns[name].length > 0) larger.set(columns[name]);
  columns[name] = larger;
}

/**
 * Columns grow in few, large steps: each step copies the column, while unused room costs nothing until it is touched.
 */
const roomFor = (count: number): number => Math.max(8, count < 4096 ? count * 2 : count * 4);

// Shared, since a search makes records for each of thousands of small traces.
const [NO_INTEGERS, NO_BYTES, NO_FLOATS] = [new Int32Array(0), new Uint8Array(0), new Float64Array(0)];

const NO_REFERENCES = new Int32Array(1);

const HEAD_COLUMNS = [
  ...(['idHigh', 'idLow', 'idDigits', 'traceId', 'name', 'peer', 'kind', 'flags'] as const),
  ...(['startSeconds', 'startNanos', 'duration', 'origin', 'byteStart', 'byteEnd', 'document'] as const),
];
const RECORD_COLUMNS = [...HEAD_COLUMNS, 'block'] as const;
const REFERENCE_COLUMNS = ['referenceHigh', 'referenceLow', 'referenceFollows'] as const;

/** Spans of one block with hex IDs, as `SpanRecords` holds them. The columns may be longer than needed. */
export type RecordBatch = Record<
  (typeof HEAD_COLUMNS)[number] | (typeof REFERENCE_COLUMNS)[number] | 'referencesEnd',
  Column
>;

/**
 * Spans in the order they arrived, of any number of traces. Each is a record: an index into these columns, which hold
 * the fields that a table needs and the place of the span's bytes.
 */
export class SpanRecords {
  count = 0;
  idHigh = NO_INTEGERS;
  idLow = NO_INTEGERS;
  idDigits = NO_BYTES;
  readonly idTexts = new Map<RecordIndex, string>();
  startSeconds = NO_FLOATS;
  startNanos = NO_INTEGERS;
  duration = NO_FLOATS;
  kind = NO_BYTES;
  flags = NO_INTEGERS;
  /** Which document of the input it came in. A span that comes again in another one counts once. */
  document = NO_INTEGERS;

  /** These three columns hold indexes into `texts`, where 0 is the empty text. */
  traceId = NO_INTEGERS;
  name = NO_INTEGERS;
  peer = NO_INTEGERS;
  readonly texts: Numbering<string>;

  origin = NO_INTEGERS;
  readonly origins: Numbering<Origin>;

  block = NO_INTEGERS;
  readonly blocks: Numbering<Uint8Array>;
  byteStart = NO_INTEGERS;
  byteEnd = NO_INTEGERS;

  /** Record `r` has the references from `firstReference[r]` up to `firstReference[r + 1]`: same trace, ID not zero. */
  firstReference = NO_REFERENCES;
  referenceHigh = NO_INTEGERS;
  referenceLow = NO_INTEGERS;
  referenceFollows = NO_BYTES;

  /** The number of the document being read. The reader sets it, and every span added from then on gets it. */
  currentDocument = 0;

  /** It shares the numbering of `source`, so `texts`, `origins` and `blocks` may hold more than its records use. */
  constructor(source?: SpanRecords) {
    this.texts = source?.texts ?? new Numbering('');
    this.origins = source?.origins ?? new Numbering();
    this.blocks = source?.blocks ?? new Numbering();
  }

  add(head: SpanHead, origin: Origin, block: Uint8Array, byteStart: number, byteEnd: number): void {
    const record = this.addRecord(head.id, origin, block, byteStart, byteEnd);
    this.traceId[record] = this.texts.numberOf(head.traceId);
    this.name[record] = this.texts.numberOf(head.name);
    this.peer[record] = this.texts.numberOf(head.peer);
    this.startSeconds[record] = head.startSeconds;
    this.startNanos[record] = head.startNanos;
    this.duration[record] = head.duration;
    this.kind[record] = head.kind;
    this.flags[record] = head.flags;
    this.document[record] = this.currentDocument;
    const ownTrace = head.traceId || origin.traceId;
    for (let i = 0; i < head.referenceCount; i++) {
      const { id, traceId, followsFrom } = head.references[i];
      if ((id.high | id.low) === 0) continue;
      const foreign = traceId !== ownTrace && traceId !== '' && ownTrace !== '' && !sameTrace(traceId, ownTrace);
      // A link to another trace is ordinary, and a parent there is not.
      if (foreign) this.flags[record] |= Flag.LinksOut | (followsFrom ? 0 : Flag.OtherTrace);
      else this.addReference(id.high, id.low, followsFrom);
    }
  }

  /** Adds the first `count` spans of a batch, whose `referencesEnd` goes on from `referenceCount`. */
  addBatch(batch: RecordBatch, count: number, block: Uint8Array): void {
    const [from, to] = [this.count, this.count + count];
    const [firstReference, referencesEnd] = [this.referenceCount, batch.referencesEnd[count - 1]];
    if (to > this.flags.length) this.grow(Math.max(to, roomFor(this.flags.length)));
    if (referencesEnd > this.referenceLow.length) this.growReferences(referencesEnd);
    for (const name of HEAD_COLUMNS) this[name].set(batch[name].subarray(0, count), from);
    for (const name of REFERENCE_COLUMNS) {
      this[name].set(batch[name].subarray(0, referencesEnd - firstReference), firstReference);
    }
    this.firstReference.set(batch.referencesEnd.subarray(0, count), from + 1);
    this.block.fill(this.blocks.numberOf(block), from, to);
    this.count = to;
  }

  /** A new `SpanRecords` with only these records. */
  pick(members: readonly RecordIndex[]): SpanRecords {
    const picked = new SpanRecords(this);
    const { firstReference } = this;
    let references = 0;
    for (const record of members) references += firstReference[record + 1] - firstReference[record];
    picked.makeRoom(members.length, references);
    for (const from of members) {
      const record = picked.count++;
      picked.idHigh[record] = this.idHigh[from];
      picked.idLow[record] = this.idLow[from];
      picked.idDigits[record] = this.idDigits[from];
      if (this.idDigits[from] === 0) picked.idTexts.set(record, this.idTexts.get(from) ?? '');
      picked.origin[record] = this.origin[from];
      picked.block[record] = this.block[from];
      picked.byteStart[record] = this.byteStart[from];
      picked.byteEnd[record] = this.byteEnd[from];
      picked.traceId[record] = this.traceId[from];
      picked.name[record] = this.name[from];
      picked.peer[record] = this.peer[from];
      picked.firstReference[record + 1] = picked.firstReference[record];
      picked.copyValues(this, from, 0);
    }
    return picked;
  }

  /**
   * Allocates the columns of an empty instance. They are listed one by one, since a loop over their names takes several
   * times as long.
   */
  makeRoom(count: number, references: number): void {
    this.idHigh = int32s(count);
    this.idLow = int32s(count);
    this.idDigits = uint8s(count);
    this.startSeconds = float64s(count);
    this.startNanos = int32s(count);
    this.duration = float64s(count);
    this.kind = uint8s(count);
    this.flags = int32s(count);
    this.document = int32s(count);
    this.traceId = int32s(count);
    this.name = int32s(count);
    this.peer = int32s(count);
    this.origin = int32s(count);
    this.block = int32s(count);
    this.byteStart = int32s(count);
    this.byteEnd = int32s(count);
    this.firstReference = int32s(count + 1);
    this.referenceHigh = int32s(references);
    this.referenceLow = int32s(references);
    this.referenceFollows = uint8s(references);
  }

  /** Appends a record of `source`, with its document number raised by `documentOffset`. */
  copy(source: SpanRecords, from: RecordIndex, documentOffset: number): void {
    const id = { high: source.idHigh[from], low: source.idLow[from], digits: source.idDigits[from], text: '' };
    if (id.digits === 0) id.text = source.idTexts.get(from) ?? '';
    const record = this.addRecord(
      id,
      source.originOf(from),
      source.blockOf(from),
      source.byteStart[from],
      source.byteEnd[from],
    );
    this.traceId[record] = this.texts.numberOf(source.traceIdOf(from));
    this.name[record] = this.texts.numberOf(source.nameOf(from));
    this.peer[record] = this.texts.numberOf(source.peerOf(from));
    this.copyValues(source, from, documentOffset);
  }

  /** Copies to the last record the fields that are plain values, and not indexes into shared lists. */
  private copyValues(source: SpanRecords, from: RecordIndex, documentOffset: number): void {
    const record = this.count - 1;
    this.startSeconds[record] = source.startSeconds[from];
    this.startNanos[record] = source.startNanos[from];
    this.duration[record] = source.duration[from];
    this.kind[record] = source.kind[from];
    this.flags[record] = source.flags[from];
    this.document[record] = source.document[from] + documentOffset;
    this.copyReferences(source, from);
  }

  /** Gives the last record the references of a record of `source`. */
  copyReferences(source: SpanRecords, from: RecordIndex): void {
    for (let i = source.firstReference[from]; i < source.firstReference[from + 1]; i++) {
      this.addReference(source.referenceHigh[i], source.referenceLow[i], source.referenceFollows[i] === 1);
    }
  }

  /** Forgets the records from `count` on. */
  truncate(count: number): void {
    this.count = count;
  }

  get referenceCount(): number {
    return this.firstReference[this.count];
  }

  /** Empty for a span that does not name its trace. */
  traceIdOf(record: RecordIndex): string {
    return this.texts.items[this.traceId[record]];
  }

  nameOf(record: RecordIndex): string {
    return this.texts.items[this.name[record]];
  }

  peerOf(record: RecordIndex): string {
    return this.texts.items[this.peer[record]];
  }

  originOf(record: RecordIndex): Origin {
    return this.origins.items[this.origin[record]];
  }

  blockOf(record: RecordIndex): Uint8Array {
    return this.blocks.items[this.block[record]];
  }

  bytesOf(record: RecordIndex): Uint8Array {
    return this.blockOf(record).subarray(this.byteStart[record], this.byteEnd[record]);
  }

  private addRecord(id: PackedId, origin: Origin, block: Uint8Array, byteStart: number, byteEnd: number): RecordIndex {
    const record = this.count++;
    if (record === this.flags.length) this.grow(roomFor(record));
    this.idHigh[record] = id.high;
    this.idLow[record] = id.low;
    this.idDigits[record] = id.digits;
    if (id.digits === 0) this.idTexts.set(record, id.text);
    this.origin[record] = this.origins.numberOf(origin);
    this.block[record] = this.blocks.numberOf(block);
    this.byteStart[record] = byteStart;
    this.byteEnd[record] = byteEnd;
    this.firstReference[record + 1] = this.firstReference[record];
    return record;
  }

  private addReference(high: number, low: number, followsFrom: boolean): void {
    const at = this.firstReference[this.count]++;
    if (at === this.referenceLow.length) this.growReferences(at + 1);
    this.referenceHigh[at] = high;
    this.referenceLow[at] = low;
    this.referenceFollows[at] = followsFrom ? 1 : 0;
  }

  private grow(length: number): void {
    for (const name of RECORD_COLUMNS) resize(this, name, length);
    resize(this, 'firstReference', length + 1);
  }

  private growReferences(least: number): void {
    const length = Math.max(least, roomFor(this.referenceLow.length));
    for (const name of REFERENCE_COLUMNS) resize(this, name, length);
  }
}
