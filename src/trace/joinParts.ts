import { IdIndex } from './idIndex';
import { traceKey } from './ids';
import { SpanRecords, type Origin, type RecordIndex } from './spanRecords';
import { Flag } from './table';

/** The spans of one trace in one file, reply or request. */
export interface TracePart {
  traceId: string;
  records: SpanRecords;
  members: RecordIndex[];
}

export interface StoredRecord {
  bytes: Uint8Array;
  origin: Origin;
}

/** The spans of one trace, each once. */
export interface JoinedRecords {
  records: SpanRecords;
  ids: IdIndex;
  /** The further records of spans that came in pieces. */
  fragments: Map<RecordIndex, StoredRecord[]>;
}

/** Stands in where neither a span nor its envelope names a trace. */
const NO_TRACE_ID = '0000000000000000';

/** The end of the run of records from `first` on that surely belong to the same trace. */
function endOfRun({ count, traceId, origin }: SpanRecords, first: RecordIndex): RecordIndex {
  let record = first + 1;
  while (
    record < count &&
    traceId[record] === traceId[first] &&
    (traceId[record] !== 0 || origin[record] === origin[first])
  )
    record++;
  return record;
}

function withLength(numbers: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(length);
  longer.set(numbers);
  return longer;
}

/** In order of first appearance. It stops at the trace after `limit`. */
export function splitByTrace(records: SpanRecords, limit = Infinity): TracePart[] {
  const parts: TracePart[] = [];
  // Indexed by the text number of a trace ID or its key. An entry is the position of its part plus one.
  let partOf = new Int32Array(records.texts.items.length);
  for (let record = 0; record < records.count && parts.length <= limit;) {
    const [end, spelling] = [endOfRun(records, record), records.traceId[record]];
    let position = partOf[spelling];
    if (position === 0) {
      const traceId = records.traceIdOf(record) || records.originOf(record).traceId || NO_TRACE_ID;
      const key = traceKey(traceId);
      const number = spelling !== 0 && key === traceId ? spelling : records.texts.numberOf(key);
      if (number >= partOf.length) partOf = withLength(partOf, number * 2);
      if (partOf[number] === 0) {
        // Allocated at its exact length, since an array that grows by `push` starts with room for 17.
        const members = new Array<RecordIndex>(end - record);
        for (let at = 0; record < end; at++) members[at] = record++;
        partOf[number] = parts.push({ traceId, records, members });
      }
      position = partOf[number];
      if (spelling !== 0) partOf[spelling] = position;
    }
    while (record < end) parts[position - 1].members.push(record++);
  }
  return parts;
}

function concatenate(parts: readonly TracePart[]): SpanRecords {
  if (parts.length === 1) {
    const [{ records, members }] = parts;
    return members.length === records.count ? records : records.pick(members);
  }
  const all = new SpanRecords();
  const count = parts.reduce((sum, { members }) => sum + members.length, 0);
  // Most spans have one reference.
  all.makeRoom(count, count);
  let documentOffset = 0;
  for (const { records, members } of parts) {
    for (const record of members) all.copy(records, record, documentOffset);
    documentOffset += records.currentDocument + 1;
  }
  return all;
}

const serviceOfRecord = (records: SpanRecords, record: RecordIndex): string =>
  records.originOf(record).resource.serviceName;

/** Times count to the microsecond only, since one copy may have come through Jaeger's classic API. */
function fingerprint(records: SpanRecords, pieces: RecordIndex[]): string {
  const micros = (nanos: number): number => Math.floor(nanos / 1000);
  const known = <T>(read: (record: RecordIndex) => T): T | undefined => pieces.map(read).find(Boolean);
  return [
    known((record) => records.startSeconds[record]),
    known((record) => micros(records.startNanos[record])),
    known((record) => micros(records.duration[record])),
    known((record) => records.kind[record]),
    known((record) => serviceOfRecord(records, record)),
    known((record) => records.nameOf(record)),
  ].join('\0');
}

/** Among spans with one ID, drops the copies that an earlier document already had. */
function withoutResent(records: SpanRecords, spans: RecordIndex[][]): RecordIndex[][] {
  const prints = spans.map((pieces) => fingerprint(records, pieces));
  const firstDocument = new Map<string, number>();
  spans.forEach(([record], at) => {
    firstDocument.set(prints[at], Math.min(records.document[record], firstDocument.get(prints[at]) ?? Infinity));
  });
  return spans.filter(([record], at) => firstDocument.get(prints[at]) === records.document[record]);
}

/** Among spans with one ID, drops those that were written when they started and again when they ended. */
function withoutStarted(records: SpanRecords, spans: RecordIndex[][]): RecordIndex[][] {
  const beginning = ([record]: RecordIndex[]): string =>
    [
      records.startSeconds[record],
      records.startNanos[record],
      records.kind[record],
      serviceOfRecord(records, record),
      records.nameOf(record),
    ].join('\0');
  const isRunning = (pieces: RecordIndex[]): boolean =>
    !Number.isNaN(records.startSeconds[pieces[0]]) && pieces.every((record) => Number.isNaN(records.duration[record]));
  if (!spans.some(isRunning)) return spans;
  const ended = new Set(spans.filter((pieces) => !isRunning(pieces)).map(beginning));
  return spans.filter((pieces) => !isRunning(pieces) || !ended.has(beginning(pieces)));
}

function arePiecesOfOneSpan(records: SpanRecords, a: RecordIndex, b: RecordIndex): boolean {
  const agree = <T>(x: T, y: T): boolean => !x || !y || x === y;
  const bothTimed = !Number.isNaN(records.startSeconds[a] + records.startSeconds[b]);
  const sameStart =
    records.startSeconds[a] === records.startSeconds[b] && records.startNanos[a] === records.startNanos[b];
  return (
    (records.flags[a] & records.flags[b] & Flag.Fragment) !== 0 &&
    agree(records.kind[a], records.kind[b]) &&
    agree(serviceOfRecord(records, a), serviceOfRecord(records, b)) &&
    (!bothTimed || sameStart)
  );
}

/** Keeps an input that repeats one ID throughout from costing quadratic time. */
const MAX_CANDIDATES = 32;

/** Sorts the records of one ID into spans. The fullest record of each comes first. */
function groupPieces(records: SpanRecords, group: RecordIndex[]): RecordIndex[][] {
  const fullness = (record: RecordIndex): number =>
    (Number.isNaN(records.startSeconds[record]) ? 0 : 2) + Math.sign(records.kind[record]);
  const spans: RecordIndex[][] = [];
  for (const record of group.toSorted((a, b) => fullness(b) - fullness(a))) {
    const fits = (pieces: RecordIndex[]): boolean =>
      pieces.slice(0, MAX_CANDIDATES).every((piece) => arePiecesOfOneSpan(records, piece, record));
    const home = records.flags[record] & Flag.Fragment ? spans.slice(0, MAX_CANDIDATES).find(fits) : undefined;
    if (home) home.push(record);
    else spans.push([record]);
  }
  return spans;
}

/** Fills the gaps of the last record of `into` from another record of the same span. */
function absorb(into: SpanRecords, source: SpanRecords, piece: RecordIndex): void {
  const record = into.count - 1;
  into.name[record] ||= into.texts.numberOf(source.nameOf(piece));
  into.peer[record] ||= into.texts.numberOf(source.peerOf(piece));
  into.kind[record] ||= source.kind[piece];
  into.flags[record] |= source.flags[piece];
  if (Number.isNaN(into.duration[record])) into.duration[record] = source.duration[piece];
  if (!serviceOfRecord(into, record)) into.origin[record] = into.origins.numberOf(source.originOf(piece));
  if (into.firstReference[record] === into.firstReference[record + 1]) into.copyReferences(source, piece);
}

/** Joins the parts of one trace. Spans that were sent again are dropped, and fragments merge. */
export function joinParts(parts: readonly TracePart[]): JoinedRecords {
  const all = concatenate(parts);
  const ids = new IdIndex(all);
  const fragments = new Map<RecordIndex, StoredRecord[]>();
  if (!ids.hasRepeats) return { records: all, ids, fragments };

  const dropped = new Uint8Array(all.count);
  const piecesOf = new Map<RecordIndex, RecordIndex[]>();
  for (const group of ids.repeats()) {
    for (const record of group) dropped[record] = 1;
    for (const [first, ...pieces] of withoutResent(all, withoutStarted(all, groupPieces(all, group)))) {
      dropped[first] = 0;
      if (pieces.length > 0) piecesOf.set(first, pieces);
    }
  }

  const records = new SpanRecords();
  for (let record = 0; record < all.count; record++) {
    if (dropped[record]) continue;
    records.copy(all, record, 0);
    const pieces = piecesOf.get(record);
    if (!pieces) continue;
    for (const piece of pieces) absorb(records, all, piece);
    const stored = pieces.map((piece) => ({ bytes: all.bytesOf(piece), origin: all.originOf(piece) }));
    fragments.set(records.count - 1, stored);
  }
  return { records, ids: new IdIndex(records), fragments };
}
