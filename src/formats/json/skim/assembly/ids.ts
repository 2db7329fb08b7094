import { hexDigit, isDigit } from './json';

/** What `parseId` last read, and how many hex digits spell it. */
export let parsedId: u64 = 0;
export let parsedDigits = 0;

const BASE64_LENGTH: usize = 12;
const EQUALS: u8 = 0x3d;

/** The digit's value, or -1 if the byte is not a base64 digit. */
function base64Digit(byte: u32): i32 {
  if (byte - 0x41 < 26) return byte - 0x41;
  if (byte - 0x61 < 26) return byte - 0x61 + 26;
  if (isDigit(byte)) return byte - 0x30 + 52;
  // + and /
  return byte == 0x2b ? 62 : byte == 0x2f ? 63 : -1;
}

function parseBase64(at: usize): bool {
  let id: u64 = 0;
  let invalid = 0;
  for (let i: usize = 0; i < 10; i++) {
    const digit = base64Digit(load<u8>(at + i));
    invalid |= digit;
    id = (id << 6) | (<u64>digit);
  }
  // The last digit has two spare bits, which are zero.
  const last = base64Digit(load<u8>(at + 10));
  parsedId = (id << 4) | (<u64>(last >> 2));
  parsedDigits = 16;
  return invalid >= 0 && (last & 3) == 0;
}

/** Reads up to 16 hex digits, or eight bytes in base64. False for anything else. */
export function parseId(at: usize, end: usize): bool {
  if (end - at == BASE64_LENGTH && load<u8>(end - 1) == EQUALS) return parseBase64(at);
  if (end - at > 16) return false;
  parsedDigits = <i32>(end - at);
  let id: u64 = 0;
  let invalid = 0;
  for (; at < end; at++) {
    const digit = hexDigit(load<u8>(at));
    invalid |= digit;
    id = (id << 4) | (<u64>digit);
  }
  parsedId = id;
  return invalid >= 0;
}
