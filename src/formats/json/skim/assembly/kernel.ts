// AssemblyScript. After a change in this folder, `npm run wasm` writes ../kernelBytes.ts anew.
import { MOST_RECORDS, MOST_WORDS, Read, WINDOW_BYTES } from '../protocol';
import { parsedDigits, parsedId, parseId } from './ids';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  DECLINED,
  forgetEscapes,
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
  note,
  noteDuration,
  noteEnd,
  noteId,
  noteReferenceId,
  noteStart,
  openRecord,
} from './record';
import {
  addWord,
  findWord,
  lengthIn,
  MOST_VALUE_BYTES,
  numberIn,
  recall,
  remember,
  slotOfName,
  slotOfOpening,
  slotOfValue,
} from './tables';

export { RECORDS, REFERENCES } from './record';

/** With room for the zero after the input, and for loads that start at it. */
export const WINDOW = memory.data(WINDOW_BYTES + 32, 16);

/** The number, from 0 up, that a stretch of the block stands for. */
declare function decode(decoder: i32, from: usize, to: usize): i32;

// By word number.
const READS = memory.data(MOST_WORDS);
const PLACES = memory.data(MOST_WORDS);
const DECODERS = memory.data(MOST_WORDS);

/** `"key` as it loads. */
const KEY: u32 = 0x79656b22;

/** Whose numbers are remembered and recalled. */
let input: i64 = 0;
/** Where the block would begin if all of it were here. It may wrap around. */
let block: usize = 0;

/** Makes the first `length` bytes of the window a word within the word `scope`. Numbers start at 1. */
export function define(scope: i32, length: usize, word: i32, read: u8, place: u8, decoder: u8): void {
  addWord(scope, WINDOW, WINDOW + length, word);
  store<u8>(READS + word, read);
  store<u8>(PLACES + word, place);
  store<u8>(DECODERS + word, decoder);
}

function noteValue(word: i32, from: usize, to: usize): bool {
  const decoder = <i32>load<u8>(DECODERS + word);
  const scope = (input << 8) | decoder;
  const slot = slotOfValue(decoder, from, to);
  let number = recall(slot, scope, from, to);
  if (number < 0) {
    number = decode(decoder, from - block, to - block);
    remember(slot, scope, from, to, number);
  }
  return note(load<u8>(PLACES + word), number);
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

/** All but the last value can be compared with what was validated before, if the same key was here last time. */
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

function readList(word: i32, at: usize, ofAttributes: bool): usize {
  if (load<u32>(at) == NULL) return at + 4;
  at = skipMark(at, OPEN_LIST);
  if (load<u8>(at) == CLOSE_LIST) return at + 1;
  let index = 0;
  while (true) {
    at = skipSpace(ofAttributes ? readAttribute(word, at, slotOfOpening(index++)) : readReference(word, at));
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
  const read = <Read>load<u8>(READS + word);
  if (read >= Read.Attributes) return readList(word, at, read == Read.Attributes);
  const end = skipValue(at);
  return word == 0 || (end != DECLINED && readValidated(word, read, at, end)) ? end : DECLINED;
}

/** Reads a member's name and colon, and remembers them with their word in `opening`. */
function parseName(scope: i32, at: usize, opening: usize): usize {
  const nameEnd = skipString(at);
  if (nameEnd == DECLINED || lastEscape > at) return DECLINED;
  const colonEnd = skipSpace(nameEnd) + 1;
  if (load<u8>(colonEnd - 1) != COLON || colonEnd - at > <usize>MOST_VALUE_BYTES) return DECLINED;
  remember(opening, scope, at, colonEnd, findWord(scope, at + 1, nameEnd - 1));
  return colonEnd;
}

function readObject(scope: i32, at: usize): usize {
  at = skipMark(at, OPEN_OBJECT);
  let opening = slotOfName(scope, true);
  while (true) {
    let colonEnd = at + lengthIn(opening);
    if (recall(opening, scope, at, colonEnd) < 0) colonEnd = parseName(scope, at, opening);
    if (colonEnd == DECLINED) return DECLINED;
    const word = numberIn(opening);
    at = skipSpace(readMember(word, skipSpace(colonEnd)));
    if (load<u8>(at) != COMMA) return load<u8>(at) == CLOSE_OBJECT ? at + 1 : DECLINED;
    at = skipSpace(at + 1);
    opening = slotOfName(word, false);
  }
}

/**
 * Validates the spans of a list from `from` on, whose members are the words within `scope`, and writes a record of each.
 * It stops at one that is unusual, invalid or not whole, and tells how many came before. Positions count in a block, of
 * which the window holds the part from `windowStart`.
 */
export function skim(ofInput: f64, scope: i32, windowStart: usize, from: usize, earlierReferences: i32): i32 {
  input = <i64>ofInput;
  block = WINDOW - windowStart;
  forgetEscapes();
  clearRecords();
  let at = block + from;
  let count = 0;
  for (; count < MOST_RECORDS; count++) {
    openRecord(count);
    const end = readObject(scope, at);
    if (end == DECLINED || !closeRecord(at - block, end - block, earlierReferences)) break;
    at = skipMark(skipSpace(end), COMMA);
  }
  return count;
}
