// The member names of the layouts, and the numbers that the caller gives to values.
// eslint-disable-next-line @typescript-eslint/consistent-type-imports -- AssemblyScript has no type imports.
import { MAX_WORDS, Read, WINDOW_BYTES } from '../protocol';
import { COLON, DECLINED, forgetEscapes, lastEscape, skipSpace, skipString } from './json';
import { addWord, findWord, lengthIn, MAX_VALUE_BYTES, recall, remember, slotOfValue } from './tables';

/** With room for the zero after the input, and for loads that start at it. */
export const WINDOW = memory.data(WINDOW_BYTES + 32, 16);

/** Calls JavaScript for the number, from 0 up, that a byte range of the input block stands for. */
declare function decode(decoder: i32, from: usize, to: usize): i32;

// Each word's `Read`, `Place` and argument, indexed by the word's number.
const READS = memory.data(MAX_WORDS);
const PLACES = memory.data(MAX_WORDS);
const ARGUMENTS = memory.data(MAX_WORDS * 2);

/** The ID of the client whose numbers are being cached. */
let client: i64 = 0;
/** The address at which the input block would begin if all of it were in memory. It may wrap around. */
export let block: usize = 0;

/** Positions count in a block, of which the window holds the part from `windowStart`. */
export function begin(ofClient: f64, windowStart: usize): void {
  client = <i64>ofClient;
  block = WINDOW - windowStart;
  forgetEscapes();
}

/** Makes the first `length` bytes of the window a word within the word `scope`. Numbers start at 1. */
export function define(scope: i32, length: usize, word: i32, read: u8, place: u8, argument: u16): void {
  addWord(scope, WINDOW, WINDOW + length, word);
  store<u8>(READS + word, read);
  store<u8>(PLACES + word, place);
  store<u16>(ARGUMENTS + word * 2, argument);
}

export function readOf(word: i32): Read {
  return <Read>load<u8>(READS + word);
}

export function placeOf(word: i32): i32 {
  return load<u8>(PLACES + word);
}

/** The number of the word's decoder, or for `Read.Spans` that of the spans' layout. */
export function argumentOf(word: i32): i32 {
  return load<u16>(ARGUMENTS + word * 2);
}

/** The cache scope of a word's values. It differs for each client and decoder, and from the scope of any name. */
export function scopeOfValues(word: i32): i64 {
  return (client << 16) | argumentOf(word);
}

export function numberOfValue(word: i32, from: usize, to: usize): i32 {
  const scope = scopeOfValues(word);
  const slot = slotOfValue(argumentOf(word), from, to);
  let number = recall(slot, scope, from, to);
  if (number < 0) {
    number = decode(argumentOf(word), from - block, to - block);
    remember(slot, scope, from, to, number);
  }
  return number;
}

function parseName(scope: i32, at: usize, slot: usize): usize {
  const nameEnd = skipString(at);
  if (nameEnd == DECLINED || lastEscape > at) return DECLINED;
  const colonEnd = skipSpace(nameEnd) + 1;
  if (load<u8>(colonEnd - 1) != COLON || colonEnd - at > <usize>MAX_VALUE_BYTES) return DECLINED;
  remember(slot, scope, at, colonEnd, findWord(scope, at + 1, nameEnd - 1));
  return colonEnd;
}

/** Reads a member's name and colon, and leaves its word in `slot`. Usually `slot` has cached that very name. */
export function readName(scope: i32, at: usize, slot: usize): usize {
  const colonEnd = at + lengthIn(slot);
  return recall(slot, scope, at, colonEnd) >= 0 ? colonEnd : parseName(scope, at, slot);
}
