// Lists the attributes of spans. All of an attribute up to its value, such as `{"key":"url","value":{"stringValue":`, is
// its opening. Openings repeat, so the caller numbers each once, and gives 0 to those that it does not want. For each of
// the others there is an entry, and the value's token is copied out, so that the caller makes one string of them all.
import { Entry, ENTRY_FIELDS, MAX_ENTRIES, Read, WINDOW_BYTES } from '../protocol';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  DECLINED,
  NULL,
  OPEN_LIST,
  OPEN_OBJECT,
  skipMark,
  skipSpace,
  skipString,
  skipValue,
} from './json';
import { lengthIn, numberIn, recall, remember, slotOfName, slotOfOpening } from './tables';
import { begin, block, numberOfValue, readName, readOf, scopeOfValues } from './words';

export const ENTRIES = memory.data(MAX_ENTRIES * ENTRY_FIELDS * 4, 16);
/** The copied value tokens. Each is followed by a zero byte, which valid JSON never holds. */
export const TOKENS = memory.data(WINDOW_BYTES + MAX_ENTRIES + 16, 16);

/** The bytes of `"value"` as a little-endian integer, in the upper seven bytes. */
const VALUE: u64 = ((<u64>0x2265756c) << 32) | 0x61762200;

let count = 0;
let tokenBytes: usize = 0;
let span = 0;
/** The index of the event being read, or -1 outside of events. */
let event = -1;
/** The index of the attribute being read, counted through the whole span. */
let position = 0;

/** False if there is no room. */
function addEntry(number: i32, from: usize, to: usize): bool {
  if (number == 0) return true;
  if (count == MAX_ENTRIES) return false;
  const entry = ENTRIES + count++ * ENTRY_FIELDS * 4;
  store<i32>(entry + Entry.Span * 4, span);
  store<i32>(entry + Entry.Event * 4, event);
  store<i32>(entry + Entry.Opening * 4, number);
  const token = TOKENS + tokenBytes;
  for (let done: usize = 0; done < to - from; done += 16) v128.store(token + done, v128.load(from + done));
  store<u8>(token + to - from, 0);
  tokenBytes += to - from + 1;
  return true;
}

/** `opening` is twice the caller's number, and one more if the token is in an object of its own. */
function readToken(opening: i32, token: usize): usize {
  const end = skipValue(token);
  let at = skipSpace(end);
  if (opening & 1) at = skipMark(at, CLOSE_OBJECT);
  return load<u8>(at) == CLOSE_OBJECT && addEntry(opening >> 1, token, end) ? at + 1 : DECLINED;
}

function skipName(at: usize): usize {
  return skipMark(skipSpace(skipString(at)), COLON);
}

/** Declines an attribute unless its last member is `value`. */
function parseAttribute(word: i32, start: usize, slot: usize): usize {
  let name = skipMark(start, OPEN_OBJECT);
  let token = skipName(name);
  for (let next = skipSpace(skipValue(token)); load<u8>(next) != CLOSE_OBJECT; next = skipSpace(skipValue(token))) {
    name = skipMark(next, COMMA);
    if (name == DECLINED) return DECLINED;
    token = skipName(name);
  }
  if (load<u64>(name) << 8 != VALUE) return DECLINED;
  const inner = skipName(skipMark(token, OPEN_OBJECT));
  const isWrapped = load<u8>(skipSpace(skipValue(inner))) == CLOSE_OBJECT;
  if (isWrapped) token = inner;
  const opening = numberOfValue(word, start, token) * 2 + <i32>isWrapped;
  remember(slot, scopeOfValues(word), start, token, opening);
  return readToken(opening, token);
}

function readAttribute(word: i32, start: usize): usize {
  const slot = slotOfOpening(position++);
  const token = start + lengthIn(slot);
  const opening = recall(slot, scopeOfValues(word), start, token);
  const isKnown = opening >= 0 && (opening & 1 || load<u8>(token) != OPEN_OBJECT);
  const end = isKnown ? readToken(opening, token) : DECLINED;
  return end != DECLINED ? end : parseAttribute(word, start, slot);
}

function readList(word: i32, at: usize, ofEvents: bool): usize {
  if (load<u32>(at) == NULL) return at + 4;
  at = skipMark(at, OPEN_LIST);
  if (load<u8>(at) == CLOSE_LIST) return at + 1;
  while (true) {
    if (ofEvents) event++;
    at = skipSpace(ofEvents ? readObject(word, at) : readAttribute(word, at));
    if (load<u8>(at) != COMMA) break;
    at = skipSpace(at + 1);
  }
  if (ofEvents && !addEntry(numberOfValue(word, at, at), at, at)) return DECLINED;
  if (ofEvents) event = -1;
  return load<u8>(at) == CLOSE_LIST ? at + 1 : DECLINED;
}

function readMember(word: i32, at: usize): usize {
  const read = readOf(word);
  if (read == Read.Skip) return skipValue(at);
  if (read != Read.Token) return readList(word, at, read == Read.Events);
  const end = skipValue(at);
  return end != DECLINED && addEntry(numberOfValue(word, at, at), at, end) ? end : DECLINED;
}

function readObject(scope: i32, at: usize): usize {
  at = skipMark(at, OPEN_OBJECT);
  let slot = slotOfName(scope, true);
  let seen: u64 = 0;
  while (true) {
    const colonEnd = readName(scope, at, slot);
    if (colonEnd == DECLINED) return DECLINED;
    const word = numberIn(slot);
    // In JSON the last of a repeated member wins, which is left to the decoder.
    if (word != 0 && seen & ((<u64>1) << word)) return DECLINED;
    if (word != 0) seen |= (<u64>1) << word;
    at = skipSpace(readMember(word, skipSpace(colonEnd)));
    if (load<u8>(at) != COMMA) return load<u8>(at) == CLOSE_OBJECT ? at + 1 : DECLINED;
    at = skipSpace(at + 1);
    slot = slotOfName(word, false);
  }
}

export function startList(client: f64, windowStart: usize): void {
  begin(client, windowStart);
  count = 0;
  tokenBytes = 0;
}

export function tokensEnd(): usize {
  return tokenBytes;
}

/** Adds the entries of the span at `from`, under the number `ofSpan`. Gives the count of all entries, or -1 to decline. */
export function listAttributes(layout: i32, from: usize, ofSpan: i32): i32 {
  const countBefore = count;
  const bytesBefore = tokenBytes;
  span = ofSpan;
  event = -1;
  position = 0;
  if (readObject(layout, block + from) != DECLINED) return count;
  count = countBefore;
  tokenBytes = bytesBefore;
  return -1;
}
