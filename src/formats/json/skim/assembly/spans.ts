// Validates spans, and writes a record of each.
import { Place, PLACES, Read } from '../protocol';
import { parsedDigits, parsedId, parseId } from './ids';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  DECLINED,
  isDigit,
  lastEscape,
  NULL,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  skipMark,
  skipSpace,
  skipString,
  skipValue,
} from './json';
import {
  clearRecords,
  closeRecord,
  closeReference,
  index,
  note,
  noteDuration,
  noteEnd,
  noteId,
  noteReferenceId,
  noteSince,
  noteStart,
  openRecord,
} from './record';
import { findWord, lengthIn, numberIn, recall, remember, slotOfName, slotOfOpening } from './tables';
import { argumentOf, begin, block, numberOfValue, placeOf, readName, readOf } from './words';

/** The bytes of `"key` as a little-endian integer. */
const KEY: u32 = 0x79656b22;

/** The resource and scope numbers of the groups being read, indexed by `Place`. */
const SHARED = memory.data(PLACES * 4);

/** The layout in which an unknown member is declined instead of skipped, or 0. */
let closedLayout = 0;
let afterGroups: usize = 0;

function noteValue(word: i32, from: usize, to: usize): bool {
  return note(placeOf(word), numberOfValue(word, from, to));
}

function readId(read: Read, at: usize, end: usize): bool {
  if (load<u8>(at) != QUOTE || !parseId(at + 1, end - 1)) return false;
  if (read == Read.Id) noteId(parsedId, parsedDigits);
  else noteReferenceId(parsedId);
  return read != Read.ParentId || closeReference();
}

function readTime(read: Read, at: usize, end: usize): bool {
  const quotes: usize = load<u8>(at) == QUOTE ? 1 : 0;
  const digits = end - at - 2 * quotes;
  if (digits == 0 || digits > 19) return false;
  let count: u64 = 0;
  for (at += quotes; at < end - quotes; at++) {
    if (!isDigit(load<u8>(at))) return false;
    count = count * 10 + (load<u8>(at) & 15);
  }
  if (read == Read.StartMicros) noteStart(count / 1_000_000, (count % 1_000_000) * 1000);
  else if (read == Read.DurationMicros) noteDuration(count / 1_000_000, (count % 1_000_000) * 1000);
  else if (read == Read.StartNanos) noteStart(count / 1_000_000_000, count % 1_000_000_000);
  else noteEnd(count);
  return true;
}

/** `at` is after the attribute's last value. `word` is 0 for a key that is not wanted. */
function closeAttribute(word: i32, start: usize, at: usize): usize {
  return load<u8>(at) == CLOSE_OBJECT && (word == 0 || noteValue(word, start, at + 1)) ? at + 1 : DECLINED;
}

/** If the attribute begins with the same bytes as the last one in this position, only its value needs validating. */
function readAttribute(scope: i32, start: usize, opening: usize): usize {
  const value = start + lengthIn(opening);
  const word = recall(opening, scope, start, value);
  const end = word < 0 ? DECLINED : closeAttribute(word, start, skipSpace(skipValue(value)));
  return end != DECLINED ? end : parseAttribute(scope, start, opening);
}

function parseAttribute(scope: i32, start: usize, opening: usize): usize {
  let word = 0;
  let at = skipMark(start, OPEN_OBJECT);
  while (true) {
    const name = at;
    const isKey = load<u32>(name) == KEY && load<u8>(name + 4) == QUOTE;
    const value = skipMark(skipSpace(skipString(name)), COLON);
    if (lastEscape > name) return DECLINED;
    at = skipValue(value);
    if (isKey) {
      if (at == DECLINED || load<u8>(value) != QUOTE || lastEscape > value) return DECLINED;
      word = findWord(scope, value + 1, at - 1);
    }
    at = skipSpace(at);
    if (load<u8>(at) != COMMA) {
      if (!isKey && at != DECLINED) remember(opening, scope, start, value, word);
      return closeAttribute(word, start, at);
    }
    at = skipSpace(at + 1);
  }
}

function readReference(scope: i32, at: usize): usize {
  const end = readObject(scope, at);
  return closeReference() ? end : DECLINED;
}

function readSpan(layout: i32, at: usize): usize {
  if (!openRecord()) return DECLINED;
  const end = readObject(layout, at);
  return end != DECLINED && closeRecord(at - block, end - block) ? end : DECLINED;
}

/** A group's resource or scope may come after its spans, so it is written to them at the end. */
function readGroup(scope: i32, place: Place, at: usize): usize {
  const first = index;
  store<i32>(SHARED + place * 4, 0);
  const end = readObject(scope, at);
  noteSince(first, place, load<i32>(SHARED + place * 4));
  return end;
}

function readElement(word: i32, read: Read, at: usize, position: i32): usize {
  if (read == Read.Attributes) return readAttribute(word, at, slotOfOpening(position));
  if (read == Read.References) return readReference(word, at);
  return read == Read.Spans ? readSpan(argumentOf(word), at) : readGroup(word, placeOf(word), at);
}

function readList(word: i32, read: Read, at: usize): usize {
  if (load<u32>(at) == NULL) return at + 4;
  at = skipMark(at, OPEN_LIST);
  if (load<u8>(at) == CLOSE_LIST) return at + 1;
  let position = 0;
  while (true) {
    at = skipSpace(readElement(word, read, at, position++));
    if (load<u8>(at) != COMMA) return load<u8>(at) == CLOSE_LIST ? at + 1 : DECLINED;
    at = skipSpace(at + 1);
  }
}

function readValidated(word: i32, read: Read, at: usize, end: usize): bool {
  if (read >= Read.StartMicros) return readTime(read, at, end);
  if (read >= Read.Id) return readId(read, at, end);
  if (read == Read.Text) return load<u8>(at) == QUOTE && noteValue(word, at + 1, end - 1);
  if (read == Read.Value) return noteValue(word, at, end);
  return load<u8>(at) != OPEN_LIST || skipSpace(at + 1) == end - 1 || noteValue(word, at, at);
}

function readMember(word: i32, at: usize): usize {
  const read = readOf(word);
  if (read >= Read.Attributes && read <= Read.Spans) return readList(word, read, at);
  const end = skipValue(at);
  if (read == Read.Skip || end == DECLINED) return end;
  if (read != Read.Shared) return readValidated(word, read, at, end) ? end : DECLINED;
  store<i32>(SHARED + placeOf(word) * 4, numberOfValue(word, at, end));
  return end;
}

function readObject(scope: i32, at: usize): usize {
  at = skipMark(at, OPEN_OBJECT);
  let slot = slotOfName(scope, true);
  while (true) {
    const colonEnd = readName(scope, at, slot);
    const word = numberIn(slot);
    if (colonEnd == DECLINED || (word == 0 && scope == closedLayout)) return DECLINED;
    at = skipSpace(readMember(word, skipSpace(colonEnd)));
    if (load<u8>(at) != COMMA) return load<u8>(at) == CLOSE_OBJECT ? at + 1 : DECLINED;
    at = skipSpace(at + 1);
    slot = slotOfName(word, false);
  }
}

/** Reads the spans of a list from `from` on. It stops at one that is unusual, invalid or not whole, and tells how many came before. */
export function skim(client: f64, layout: i32, windowStart: usize, from: usize, earlierReferences: i32): i32 {
  begin(client, windowStart);
  clearRecords(earlierReferences);
  closedLayout = 0;
  let at = block + from;
  while (at != DECLINED) at = skipMark(skipSpace(readSpan(layout, at)), COMMA);
  return index;
}

/**
 * As `skim`, for whole groups of spans: the resources of a list, or else documents that follow each other. A document is
 * taken only if it has no unknown member, which may hold something else, and the next one is seen to begin.
 */
export function skimGroups(
  client: f64,
  layout: i32,
  windowStart: usize,
  from: usize,
  earlierReferences: i32,
  areDocuments: bool,
): i32 {
  begin(client, windowStart);
  clearRecords(earlierReferences);
  closedLayout = areDocuments ? layout : 0;
  let at = skipSpace(block + from);
  let spans = 0;
  let group = 0;
  while (true) {
    const end = skipSpace(areDocuments ? readObject(layout, at) : readGroup(layout, Place.Resource, at));
    if (end == DECLINED || index == spans || (areDocuments && load<u8>(end) != OPEN_OBJECT)) return spans;
    noteSince(spans, Place.Group, areDocuments ? group++ : 0);
    spans = index;
    afterGroups = end - block;
    at = areDocuments ? end : skipMark(end, COMMA);
  }
}

/** The position after the last group that `skimGroups` took. */
export function groupsEnd(): usize {
  return afterGroups;
}
