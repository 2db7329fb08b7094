// Tables from bytes to numbers: the words to look for, and caches of the values, attributes and names last seen.
import { MAX_WORD_BYTES, MAX_WORDS } from '../protocol';

// Byte offsets within a slot of any table. The scope keeps equal bytes of different meaning apart.
const SCOPE = 0;
const LENGTH = 8;
const NUMBER = 12;
const SPELLING = 16;

/** At most half full, so that linear probing stays short. */
const WORD_SLOTS = MAX_WORDS * 2;
const WORD_SLOT_BYTES = SPELLING + MAX_WORD_BYTES;
const WORDS = memory.data(WORD_SLOTS * WORD_SLOT_BYTES, 16);

/** A direct-mapped cache of 128-byte slots. A miss costs only a call to JavaScript. */
const VALUE_SLOTS = 4096;
export const MAX_VALUE_BYTES = 112;
const VALUE_SLOT_BYTES = SPELLING + MAX_VALUE_BYTES;
const VALUES = memory.data(VALUE_SLOTS * VALUE_SLOT_BYTES, 16);

const OPENING_SLOTS = 64;
const OPENINGS = memory.data(OPENING_SLOTS * VALUE_SLOT_BYTES, 16);

const NAMES = memory.data(MAX_WORDS * 2 * VALUE_SLOT_BYTES, 16);

const MIXER: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

/** The up to eight bytes from `at` that lie before `end`. */
function loadLast(at: usize, end: usize): u64 {
  return at < end ? load<u64>(at) << (64 - 8 * <u64>(end - at)) : 0;
}

function hashOf(seed: i32, at: usize, end: usize): u32 {
  let hash = <u64>seed;
  for (; at + 8 < end; at += 8) hash = rotl<u64>((hash ^ load<u64>(at)) * MIXER, 29);
  hash ^= loadLast(at, end);
  return <u32>(((hash ^ (hash >> 32)) * MIXER) >> 40);
}

function holds(slot: usize, scope: i64, at: usize, end: usize): bool {
  if (load<i64>(slot, SCOPE) != scope || load<usize>(slot, LENGTH) != end - at) return false;
  let known = slot + SPELLING;
  for (; at + 16 < end; at += 16, known += 16) {
    if (v128.any_true(v128.xor(v128.load(at), v128.load(known)))) return false;
  }
  return <usize>ctz(i8x16.bitmask(i8x16.ne(v128.load(at), v128.load(known)))) >= end - at;
}

function fill(slot: usize, scope: i64, at: usize, end: usize, number: i32): void {
  store<i64>(slot, scope, SCOPE);
  store<usize>(slot, end - at, LENGTH);
  store<i32>(slot, number, NUMBER);
  memory.copy(slot + SPELLING, at, end - at);
}

/** The slot that holds a word, or else the free slot where it would go. */
function slotOfWord(scope: i32, at: usize, end: usize): usize {
  let index = hashOf(scope, at, end);
  while (true) {
    const slot = WORDS + (index++ & (WORD_SLOTS - 1)) * WORD_SLOT_BYTES;
    if (load<i32>(slot, NUMBER) == 0 || holds(slot, scope, at, end)) return slot;
  }
}

export function addWord(scope: i32, at: usize, end: usize, number: i32): void {
  fill(slotOfWord(scope, at, end), scope, at, end, number);
}

/** The word's number, or 0 if it is unknown. */
export function findWord(scope: i32, at: usize, end: usize): i32 {
  return load<i32>(slotOfWord(scope, at, end), NUMBER);
}

export function slotOfValue(seed: i32, at: usize, end: usize): usize {
  return VALUES + (hashOf(seed, at, end) & (VALUE_SLOTS - 1)) * VALUE_SLOT_BYTES;
}

/** What was remembered for these bytes, or -1. */
export function recall(slot: usize, scope: i64, at: usize, end: usize): i32 {
  return holds(slot, scope, at, end) ? load<i32>(slot, NUMBER) : -1;
}

/** Overwrites the slot. A value that is too long for it is not cached. */
export function remember(slot: usize, scope: i64, at: usize, end: usize, number: i32): void {
  if (end - at <= <usize>MAX_VALUE_BYTES) fill(slot, scope, at, end, number);
}

/** Attributes keep their order from span to span, so each position in a list caches how its last attribute began. */
export function slotOfOpening(index: i32): usize {
  return OPENINGS + (index & (OPENING_SLOTS - 1)) * VALUE_SLOT_BYTES;
}

/** Members keep their order too, so each word caches the first name within it (`isWithin`) and the name after it. */
export function slotOfName(word: i32, isWithin: bool): usize {
  return NAMES + (word * 2 + <i32>isWithin) * VALUE_SLOT_BYTES;
}

export function lengthIn(slot: usize): usize {
  return load<usize>(slot, LENGTH);
}

export function numberIn(slot: usize): i32 {
  return load<i32>(slot, NUMBER);
}
