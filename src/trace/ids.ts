const HEX = /^(?:0x)?([0-9a-f]+)$/i;
const PLAIN_HEX = /^[0-9a-f]+$/;
const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
// The last digit of an 8- or 16-byte value has spare bits, which keeps most words from passing for base64.
const BASE64_ID = /^(?:[\w+/-]{10}[AEIMQUYcgkosw048]=|[\w+/-]{21}[AQgw](?:==)?)$/;

function base64ToHex(text: string): string {
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  return Array.from(binary, (char) => char.charCodeAt(0).toString(16).padStart(2, '0')).join('');
}

/** Hex and base64 become lower-case hex, at the length they came in. Any other ID stays as it is. */
export function normalizeSpanId(text: string): string {
  const hex = HEX.exec(text);
  if (hex) return hex[1].toLowerCase();
  if (BASE64_ID.test(text)) return base64ToHex(text);
  return UUID.test(text) ? text.toLowerCase() : text;
}

/** Like `normalizeSpanId`, but a UUID also loses its dashes, as it does in Jaeger. */
export function normalizeTraceId(text: string): string {
  if (PLAIN_HEX.test(text)) return text;
  return normalizeSpanId(UUID.test(text) ? text.replaceAll('-', '') : text);
}

const withoutPadding = (id: string): string => (id[0] === '0' && HEX.test(id) ? id.replace(/^0+(?=.)/, '') : id);

/** Equal for all spellings of one trace ID. For comparing and for map keys, never for display. */
export function traceKey(traceId: string): string {
  return withoutPadding(normalizeTraceId(traceId));
}

export function sameTrace(a: string, b: string): boolean {
  return a === b || traceKey(a) === traceKey(b);
}

/**
 * A span ID as two 32-bit halves, so that a million of them need no strings. `digits` is the length of the hex
 * spelling. An ID that is not hex of up to 64 bits has `digits` 0, a hash in the halves, and its spelling in `text`.
 */
export interface PackedId {
  high: number;
  low: number;
  digits: number;
  text: string;
}

export const emptyId = (): PackedId => ({ high: 0, low: 0, digits: 0, text: '' });

/** `id` must be normalized. */
export function packId(id: string, into: PackedId = emptyId()): PackedId {
  const fits = id.length <= 16 && /^[0-9a-f]+$/.test(id);
  into.digits = fits ? id.length : 0;
  into.text = fits ? '' : id;
  if (fits || /^[0-]*$/.test(id)) {
    into.high = parseInt(id.slice(0, -8), 16) | 0;
    into.low = parseInt(id.slice(-8), 16) | 0;
    return into;
  }
  let high = 0x811c9dc5;
  let low = 0x1b873593;
  for (let i = 0; i < id.length; i++) {
    high = Math.imul(high ^ id.charCodeAt(i), 0x01000193);
    low = Math.imul(low ^ (low >>> 15) ^ id.charCodeAt(i), 0x85ebca6b);
  }
  into.high = high;
  into.low = low | 1;
  return into;
}

export function unpackId(high: number, low: number, digits: number): string {
  const half = (bits: number): string => (bits >>> 0).toString(16).padStart(8, '0');
  return (half(high) + half(low)).slice(16 - digits);
}
