import { isNumber } from 'lossless-json';
import type { AttributeValue } from '../../trace/span';
import { asNumeric, type Json } from './values';

const PIECE_LENGTH = 64 * 1024;

/** Joins small pieces of text into ones that are worth a write each. */
export function* inLargePieces(pieces: Iterable<string>): Generator<string> {
  let gathered = '';
  for (const piece of pieces) {
    gathered += piece;
    if (gathered.length < PIECE_LENGTH) continue;
    yield gathered;
    gathered = '';
  }
  if (gathered !== '') yield gathered;
}

/** Text that spells a JSON number, for `writeJson` to write as that number, digit for digit. */
export function bareNumber(value: AttributeValue): Json {
  const plain = typeof value === 'string' ? asNumeric(value) : value;
  return typeof plain === 'string' && isNumber(plain) ? { '#': plain } : plain;
}

/** It cannot match inside a string, where quotes are escaped, and no key of an export comes from its input. */
const BARE_NUMBER = /\{\s*"#": ?"([^"]*)"\s*\}/g;

/** The platform's writer and a pass over its text are several times faster than a writer that knows big numbers. */
export const writeJson = (value: Json, indent = 0): string =>
  JSON.stringify(value, null, indent).replace(BARE_NUMBER, '$1');
