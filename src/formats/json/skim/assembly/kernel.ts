// AssemblyScript. After a change in this folder, `npm run wasm` writes ../kernelBytes.ts anew.
import { MOST_NOTES, NOTE_LENGTH, Read, WINDOW_BYTES } from '../protocol';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  DECLINED,
  forgetEscapes,
  hexDigit,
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
import { addWord, findWord, slotOfValue, stampValue } from './tables';

/** With room for the zero after the input, and for loads that start at it. */
export const WINDOW = memory.data(WINDOW_BYTES + 32, 16);
export const NOTES = memory.data((MOST_NOTES + 1) * NOTE_LENGTH * 4, 16);

/** By word number. */
const READS = memory.data(256);

/** `"key` as it loads. */
const KEY: u32 = 0x79656b22;

let noteCount = 0;

/** Makes the first `length` bytes of the window a word within the word `scope`. Numbers run from 1 to 255. */
export function define(scope: i32, length: usize, word: i32, read: u8): void {
  addWord(scope, WINDOW, WINDOW + length, word);
  store<u8>(READS + word, read);
}

function note(word: i32, a: i32, b: i32, c: i32, d: i32): void {
  const at = NOTES + min(noteCount++, MOST_NOTES) * NOTE_LENGTH * 4;
  store<i32>(at, word);
  store<i32>(at, a, 4);
  store<i32>(at, b, 8);
  store<i32>(at, c, 12);
  store<i32>(at, d, 16);
}

function noteValue(word: i32, from: usize, to: usize): void {
  const slot = slotOfValue(word, from, to);
  note(word, <i32>(from - WINDOW), <i32>(to - WINDOW), slot, stampValue(slot, word, from, to));
}

function readId(word: i32, at: usize, end: usize): usize {
  const digits = end - at - 2;
  if (load<u8>(at) != QUOTE || digits > 16) return DECLINED;
  let id: u64 = 0;
  let invalid = 0;
  while (++at < end - 1) {
    const digit = hexDigit(load<u8>(at));
    invalid |= digit;
    id = (id << 4) | (<u64>digit);
  }
  note(word, <i32>(id >> 32), <i32>id, <i32>digits, 0);
  return invalid < 0 ? DECLINED : end;
}

function readTime(word: i32, at: usize, end: usize, inMicros: bool): usize {
  const quotes: usize = load<u8>(at) == QUOTE ? 1 : 0;
  const digits = end - at - 2 * quotes;
  if (digits == 0 || digits > 19) return DECLINED;
  let count: u64 = 0;
  for (at += quotes; at < end - quotes; at++) {
    if (!isDigit(load<u8>(at))) return DECLINED;
    count = count * 10 + (load<u8>(at) & 15);
  }
  const seconds = inMicros ? count / 1_000_000 : count / 1_000_000_000;
  const nanos = inMicros ? (count - seconds * 1_000_000) * 1000 : count - seconds * 1_000_000_000;
  note(word, <i32>(seconds >> 32), <i32>seconds, <i32>nanos, 0);
  return end;
}

function readAttribute(word: i32, start: usize): usize {
  let isWanted = false;
  let at = skipMark(start, OPEN_OBJECT);
  while (true) {
    const name = at;
    const isKey = load<u32>(name) == KEY && load<u8>(name + 4) == QUOTE;
    const value = skipMark(skipSpace(skipString(name)), COLON);
    if (lastEscape > name) return DECLINED;
    at = skipValue(value);
    if (isKey) {
      if (at == DECLINED || load<u8>(value) != QUOTE || lastEscape > value) return DECLINED;
      isWanted = findWord(word, value + 1, at - 1) != 0;
    }
    at = skipSpace(at);
    if (load<u8>(at) != COMMA) break;
    at = skipSpace(at + 1);
  }
  if (load<u8>(at) != CLOSE_OBJECT) return DECLINED;
  if (isWanted) noteValue(word, start, at + 1);
  return at + 1;
}

function readList(word: i32, at: usize, ofAttributes: bool): usize {
  if (load<u32>(at) == NULL) return at + 4;
  at = skipMark(at, OPEN_LIST);
  if (load<u8>(at) == CLOSE_LIST) return at + 1;
  while (true) {
    if (!ofAttributes) note(word, 0, 0, 0, 0);
    at = skipSpace(ofAttributes ? readAttribute(word, at) : readObject(word, at));
    if (load<u8>(at) != COMMA) return load<u8>(at) == CLOSE_LIST ? at + 1 : DECLINED;
    at = skipSpace(at + 1);
  }
}

function readMember(word: i32, at: usize): usize {
  const read = <Read>load<u8>(READS + word);
  if (read == Read.Attributes || read == Read.Objects) return readList(word, at, read == Read.Attributes);
  const end = skipValue(at);
  if (end == DECLINED) return DECLINED;
  switch (read) {
    case Read.Text:
      if (load<u8>(at) != QUOTE) return DECLINED;
      noteValue(word, at + 1, end - 1);
      break;
    case Read.Value:
      noteValue(word, at, end);
      break;
    case Read.Id:
      return readId(word, at, end);
    case Read.Micros:
    case Read.Nanos:
      return readTime(word, at, end, read == Read.Micros);
    case Read.NonEmpty:
      if (load<u8>(at) == OPEN_LIST && skipSpace(at + 1) != end - 1) note(word, 0, 0, 0, 0);
  }
  return end;
}

function readObject(scope: i32, at: usize): usize {
  at = skipMark(at, OPEN_OBJECT);
  while (true) {
    const nameEnd = skipString(at);
    if (nameEnd == DECLINED || lastEscape > at) return DECLINED;
    const word = findWord(scope, at + 1, nameEnd - 1);
    at = skipSpace(readMember(word, skipMark(skipSpace(nameEnd), COLON)));
    if (load<u8>(at) != COMMA) return load<u8>(at) == CLOSE_OBJECT ? at + 1 : DECLINED;
    at = skipSpace(at + 1);
  }
}

/**
 * Validates the object at `from` in the window, and notes its members that are words within `scope`. A last note of
 * word 0 holds where it ends. False if it is unusual, invalid or not whole.
 */
export function skim(scope: i32, from: usize): bool {
  noteCount = 0;
  forgetEscapes();
  const end = readObject(scope, WINDOW + from);
  note(0, <i32>(end - WINDOW), 0, 0, 0);
  return end != DECLINED && noteCount <= MOST_NOTES;
}
