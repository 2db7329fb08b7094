import { isNumber, LosslessNumber } from 'lossless-json';
import type { AttributeValue } from '../../trace/span';
import type { Json } from './values';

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

/** Text that spells a JSON number is written as that number, digit for digit. */
export function bareNumber(value: AttributeValue): Json {
  return typeof value === 'string' && isNumber(value) ? new LosslessNumber(value) : value;
}
