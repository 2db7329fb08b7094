// Each function takes the address of a token and returns the address after it, or DECLINED, which is address 0. That
// address holds a zero byte, as does the one after the input. No token starts with a zero, so a failure passes through
// later calls without being checked for.

export const DECLINED: usize = 0;

export const QUOTE: u8 = 0x22;
export const OPEN_OBJECT: u8 = 0x7b;
export const CLOSE_OBJECT: u8 = 0x7d;
export const OPEN_LIST: u8 = 0x5b;
export const CLOSE_LIST: u8 = 0x5d;
export const COMMA: u8 = 0x2c;
export const COLON: u8 = 0x3a;
const BACKSLASH: u8 = 0x5c;
const MINUS: u8 = 0x2d;
const PLUS: u8 = 0x2b;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;

// The first four letters of a literal, as a little-endian integer.
export const NULL: u32 = 0x6c6c756e;
const TRUE: u32 = 0x65757274;
const FALS: u32 = 0x736c6166;

/** Where the last escape was. A string that is looked up by its bytes must have none. */
export let lastEscape: usize = 0;

export function forgetEscapes(): void {
  lastEscape = 0;
}

export function isDigit(byte: u32): bool {
  return byte - ZERO < 10;
}

/** The digit's value, or -1 if the byte is not a hex digit. */
export function hexDigit(byte: u32): i32 {
  const letter = (byte | 0x20) - 0x61;
  return select<i32>(byte - ZERO, select<i32>(letter + 10, -1, letter < 6), isDigit(byte));
}

function skipSomeSpace(at: usize): usize {
  let byte = load<u8>(at);
  while (byte == 0x20 || byte == 0x0a || byte == 0x0d || byte == 0x09) byte = load<u8>(++at);
  return at;
}

export function skipSpace(at: usize): usize {
  return load<u8>(at) > 0x20 ? at : skipSomeSpace(at);
}

/** Skips one punctuation mark and the whitespace after it. */
export function skipMark(at: usize, mark: u8): usize {
  return load<u8>(at) == mark ? skipSpace(at + 1) : DECLINED;
}

/**
 * A span that escapes such a character needlessly gets a flag, which only the scanner sets, so the kernel declines it.
 */
function isWordCharacter(code: u32): bool {
  return isDigit(code) || (code | 0x20) - 0x61 < 26 || code == 0x5f || code == POINT || code == MINUS || code == 0x20;
}

function skipEscape(at: usize): usize {
  lastEscape = at;
  const letter = load<u8>(at + 1);
  if (letter == QUOTE || letter == BACKSLASH || letter == 0x2f) return at + 2;
  // b, f, n, r, t
  if (letter == 0x62 || letter == 0x66 || letter == 0x6e || letter == 0x72 || letter == 0x74) return at + 2;
  if (letter != 0x75) return DECLINED;
  let code = 0;
  for (let i: usize = 2; i < 6; i++) code = (code << 4) | hexDigit(load<u8>(at + i));
  return code < 0 || isWordCharacter(code) ? DECLINED : at + 6;
}

function skipMultiByte(at: usize): usize {
  const lead = load<u8>(at);
  if (lead < 0xc2 || lead > 0xf4) return DECLINED;
  const end = at + (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2);
  while (++at < end) if ((load<u8>(at) & 0xc0) != 0x80) return DECLINED;
  return end;
}

/** The first quote, backslash, control character or byte that is not ASCII, sixteen bytes at a time. */
function findSpecial(at: usize): usize {
  while (true) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH)));
    const found = i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, i8x16.splat(0x20))));
    if (found != 0) return at + ctz(found);
    at += 16;
  }
}

function skipRestOfString(at: usize): usize {
  while (load<u8>(at) != QUOTE) {
    at = load<u8>(at) == BACKSLASH ? skipEscape(at) : skipMultiByte(at);
    if (at == DECLINED) return DECLINED;
    at = findSpecial(at);
  }
  return at + 1;
}

export function skipString(at: usize): usize {
  if (load<u8>(at) != QUOTE) return DECLINED;
  at = findSpecial(at + 1);
  return load<u8>(at) == QUOTE ? at + 1 : skipRestOfString(at);
}

function skipDigits(from: usize): usize {
  let at = from;
  while (isDigit(load<u8>(at))) at++;
  return at == from ? DECLINED : at;
}

function skipNumber(at: usize): usize {
  if (load<u8>(at) == MINUS) at++;
  at = load<u8>(at) == ZERO ? at + 1 : skipDigits(at);
  if (load<u8>(at) == POINT) at = skipDigits(at + 1);
  if ((load<u8>(at) | 0x20) != 0x65) return at;
  const sign = load<u8>(at + 1);
  return skipDigits(sign == PLUS || sign == MINUS ? at + 2 : at + 1);
}

const MAX_DEPTH = 32;

function skipContainer(at: usize, depth: i32): usize {
  if (depth == MAX_DEPTH) return DECLINED;
  const isObject = load<u8>(at) == OPEN_OBJECT;
  const closer = isObject ? CLOSE_OBJECT : CLOSE_LIST;
  at = skipSpace(at + 1);
  if (load<u8>(at) == closer) return at + 1;
  while (true) {
    if (isObject) at = skipMark(skipSpace(skipString(at)), COLON);
    at = skipSpace(skipValue(at, depth + 1));
    if (load<u8>(at) != COMMA) return load<u8>(at) == closer ? at + 1 : DECLINED;
    at = skipSpace(at + 1);
  }
}

function skipUnquoted(at: usize, depth: i32): usize {
  const first = load<u8>(at);
  if (first == OPEN_OBJECT || first == OPEN_LIST) return skipContainer(at, depth);
  const word = load<u32>(at);
  if (word == NULL || word == TRUE) return at + 4;
  if (word == FALS) return load<u8>(at + 4) == 0x65 ? at + 5 : DECLINED;
  return skipNumber(at);
}

export function skipValue(at: usize, depth: i32 = 0): usize {
  return load<u8>(at) == QUOTE ? skipString(at) : skipUnquoted(at, depth);
}
