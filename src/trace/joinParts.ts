import { IdIndex } from './idIndex';
import { traceKey } from './ids';
import { SpanRows, type Origin, type Row } from './spanRows';
import { Flag } from './table';

/** The spans of one trace in one file, reply or request. */
export interface TracePart {
  traceId: string;
  rows: SpanRows;
  members: Row[];
}

export interface StoredRecord {
  bytes: Uint8Array;
  origin: Origin;
}

/** The spans of one trace, each once. */
export interface JoinedRows {
  rows: SpanRows;
  ids: IdIndex;
  /** The further records of spans that came in pieces. */
  fragments: Map<Row, StoredRecord[]>;
}

/** Stands in where neither a span nor its envelope names a trace. */
const NO_TRACE_ID = '0000000000000000';

/** The row after those from `first` on that surely are of its trace. */
function endOfRun({ count, traceId, origin }: SpanRows, first: Row): Row {
  let row = first + 1;
  while (row < count && traceId[row] === traceId[first] && (traceId[row] !== 0 || origin[row] === origin[first])) row++;
  return row;
}

function withLength(numbers: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(length);
  longer.set(numbers);
  return longer;
}

/** In order of first appearance. It stops at the trace after `limit`. */
export function splitByTrace(rows: SpanRows, limit = Infinity): TracePart[] {
  const parts: TracePart[] = [];
  // Indexed by the text number of a trace ID or its key. An entry is the position of its part plus one.
  let partOf = new Int32Array(rows.texts.items.length);
  for (let row = 0; row < rows.count && parts.length <= limit;) {
    const [end, spelling] = [endOfRun(rows, row), rows.traceId[row]];
    let position = partOf[spelling];
    if (position === 0) {
      const traceId = rows.traceIdOf(row) || rows.originOf(row).traceId || NO_TRACE_ID;
      const key = traceKey(traceId);
      const number = spelling !== 0 && key === traceId ? spelling : rows.texts.numberOf(key);
      if (number >= partOf.length) partOf = withLength(partOf, number * 2);
      if (partOf[number] === 0) {
        // Allocated at its exact length, since an array that grows by `push` starts with room for 17.
        const members = new Array<Row>(end - row);
        for (let at = 0; row < end; at++) members[at] = row++;
        partOf[number] = parts.push({ traceId, rows, members });
      }
      position = partOf[number];
      if (spelling !== 0) partOf[spelling] = position;
    }
    while (row < end) parts[position - 1].members.push(row++);
  }
  return parts;
}

function concatenate(parts: readonly TracePart[]): SpanRows {
  if (parts.length === 1) {
    const [{ rows, members }] = parts;
    return members.length === rows.count ? rows : rows.pick(members);
  }
  const all = new SpanRows();
  const count = parts.reduce((sum, { members }) => sum + members.length, 0);
  // Most spans have one reference.
  all.makeRoom(count, count);
  let documentOffset = 0;
  for (const { rows, members } of parts) {
    for (const row of members) all.copy(rows, row, documentOffset);
    documentOffset += rows.currentDocument + 1;
  }
  return all;
}

const serviceOfRow = (rows: SpanRows, row: Row): string => rows.originOf(row).resource.serviceName;

/** Times count to the microsecond only, since one copy may have come through Jaeger's classic API. */
function fingerprint(rows: SpanRows, pieces: Row[]): string {
  const micros = (nanos: number): number => Math.floor(nanos / 1000);
  const known = <T>(read: (row: Row) => T): T | undefined => pieces.map(read).find(Boolean);
  return [
    known((row) => rows.startSeconds[row]),
    known((row) => micros(rows.startNanos[row])),
    known((row) => micros(rows.duration[row])),
    known((row) => rows.kind[row]),
    known((row) => serviceOfRow(rows, row)),
    known((row) => rows.nameOf(row)),
  ].join('\0');
}

/** Among spans with one ID, drops the copies that an earlier document already had. */
function withoutResent(rows: SpanRows, spans: Row[][]): Row[][] {
  const prints = spans.map((pieces) => fingerprint(rows, pieces));
  const firstDocument = new Map<string, number>();
  spans.forEach(([row], at) => {
    firstDocument.set(prints[at], Math.min(rows.document[row], firstDocument.get(prints[at]) ?? Infinity));
  });
  return spans.filter(([row], at) => firstDocument.get(prints[at]) === rows.document[row]);
}

/** Among spans with one ID, drops those that were written when they started and again when they ended. */
function withoutStarted(rows: SpanRows, spans: Row[][]): Row[][] {
  const beginning = ([row]: Row[]): string =>
    [rows.startSeconds[row], rows.startNanos[row], rows.kind[row], serviceOfRow(rows, row), rows.nameOf(row)].join(
      '\0',
    );
  const isRunning = (pieces: Row[]): boolean =>
    !Number.isNaN(rows.startSeconds[pieces[0]]) && pieces.every((row) => Number.isNaN(rows.duration[row]));
  if (!spans.some(isRunning)) return spans;
  const ended = new Set(spans.filter((pieces) => !isRunning(pieces)).map(beginning));
  return spans.filter((pieces) => !isRunning(pieces) || !ended.has(beginning(pieces)));
}

function arePiecesOfOneSpan(rows: SpanRows, a: Row, b: Row): boolean {
  const agree = <T>(x: T, y: T): boolean => !x || !y || x === y;
  const bothTimed = !Number.isNaN(rows.startSeconds[a] + rows.startSeconds[b]);
  const sameStart = rows.startSeconds[a] === rows.startSeconds[b] && rows.startNanos[a] === rows.startNanos[b];
  return (
    (rows.flags[a] & rows.flags[b] & Flag.Fragment) !== 0 &&
    agree(rows.kind[a], rows.kind[b]) &&
    agree(serviceOfRow(rows, a), serviceOfRow(rows, b)) &&
    (!bothTimed || sameStart)
  );
}

/** Keeps an input that repeats one ID throughout from costing quadratic time. */
const MOST_CANDIDATES = 32;

/** Sorts the rows of one ID into spans. The fullest record of each comes first. */
function groupPieces(rows: SpanRows, group: Row[]): Row[][] {
  const fullness = (row: Row): number => (Number.isNaN(rows.startSeconds[row]) ? 0 : 2) + Math.sign(rows.kind[row]);
  const spans: Row[][] = [];
  for (const row of group.toSorted((a, b) => fullness(b) - fullness(a))) {
    const fits = (pieces: Row[]): boolean =>
      pieces.slice(0, MOST_CANDIDATES).every((piece) => arePiecesOfOneSpan(rows, piece, row));
    const home = rows.flags[row] & Flag.Fragment ? spans.slice(0, MOST_CANDIDATES).find(fits) : undefined;
    if (home) home.push(row);
    else spans.push([row]);
  }
  return spans;
}

/** Fills the gaps of the last row of `into` from another record of the same span. */
function absorb(into: SpanRows, source: SpanRows, piece: Row): void {
  const row = into.count - 1;
  into.name[row] ||= into.texts.numberOf(source.nameOf(piece));
  into.peer[row] ||= into.texts.numberOf(source.peerOf(piece));
  into.kind[row] ||= source.kind[piece];
  into.flags[row] |= source.flags[piece];
  if (Number.isNaN(into.duration[row])) into.duration[row] = source.duration[piece];
  if (!serviceOfRow(into, row)) into.origin[row] = into.origins.numberOf(source.originOf(piece));
  if (into.firstReference[row] === into.firstReference[row + 1]) into.copyReferences(source, piece);
}

/** Joins the parts of one trace. Spans that were sent again are dropped, and fragments merge. */
export function joinParts(parts: readonly TracePart[]): JoinedRows {
  const all = concatenate(parts);
  const ids = new IdIndex(all);
  const fragments = new Map<Row, StoredRecord[]>();
  if (!ids.hasRepeats) return { rows: all, ids, fragments };

  const dropped = new Uint8Array(all.count);
  const piecesOf = new Map<Row, Row[]>();
  for (const group of ids.repeats()) {
    for (const row of group) dropped[row] = 1;
    for (const [first, ...pieces] of withoutResent(all, withoutStarted(all, groupPieces(all, group)))) {
      dropped[first] = 0;
      if (pieces.length > 0) piecesOf.set(first, pieces);
    }
  }

  const rows = new SpanRows();
  for (let row = 0; row < all.count; row++) {
    if (dropped[row]) continue;
    rows.copy(all, row, 0);
    const pieces = piecesOf.get(row);
    if (!pieces) continue;
    for (const piece of pieces) absorb(rows, all, piece);
    const records = pieces.map((piece) => ({ bytes: all.bytesOf(piece), origin: all.originOf(piece) }));
    fragments.set(rows.count - 1, records);
  }
  return { rows, ids: new IdIndex(rows), fragments };
}
