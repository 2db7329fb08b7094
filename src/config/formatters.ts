import type { AttributeType, AttributeValue } from '../trace/span';

/** The value of a name in a template. The type tells a number held as text from a string; ancestors' values lack it. */
export interface LinkValue {
  value: AttributeValue;
  type?: AttributeType;
}

type Formatter = (input: LinkValue, args: string[]) => LinkValue | undefined;

const INTEGER = /^[+-]?\d+$/;
const MAX_PADDING = 4096;

export function integerValue(integer: bigint): LinkValue {
  return { type: 'int64', value: Number.isSafeInteger(Number(integer)) ? Number(integer) : String(integer) };
}

const isNumeric = (type: AttributeType | undefined): boolean => type === 'int64' || type === 'float64';

/** Integers come as bigints, so that arithmetic keeps every digit. */
function numberIn({ value, type }: LinkValue): bigint | number | undefined {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value !== 'string') return undefined;
  if (!INTEGER.test(value)) return isNumeric(type) && Number.isFinite(Number(value)) ? Number(value) : undefined;
  const tooBigForANumber = type === undefined && !Number.isSafeInteger(Number(value));
  return isNumeric(type) || tooBigForANumber ? BigInt(value) : undefined;
}

const add: Formatter = (input, [offset = '']) => {
  const number = numberIn(input);
  if (number === undefined || !INTEGER.test(offset)) return undefined;
  if (typeof number === 'bigint') return integerValue(number + BigInt(offset));
  return { type: 'float64', value: number + Number(offset) };
};

const toIsoDate: Formatter = (input) => {
  const micros = numberIn(input);
  if (micros === undefined) return undefined;
  const date = new Date(typeof micros === 'bigint' ? Number(micros / 1000n) : micros / 1000);
  return Number.isNaN(date.getTime()) ? undefined : { type: 'string', value: date.toISOString() };
};

const padStart: Formatter = ({ value, type }, [length, filler]) => {
  if (typeof value !== 'string' || isNumeric(type) || Number(length) > MAX_PADDING) return undefined;
  return { type: 'string', value: value.padStart(Number(length), filler) };
};

const FORMATTERS = new Map([
  ['add', add],
  ['epoch_micros_to_date_iso', toIsoDate],
  ['pad_start', padStart],
]);

/** Applies a call such as `add -5`. An unknown formatter, or a value of the wrong type, changes nothing. */
export function applyFormatter(input: LinkValue, call: string): LinkValue {
  const [name, ...args] = call.trim().split(/\s+/);
  return FORMATTERS.get(name)?.(input, args) ?? input;
}
