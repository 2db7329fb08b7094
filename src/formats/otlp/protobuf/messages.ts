import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { Flag } from '../../../trace/table';
import { decodeUtf8 } from '../../json/bytesCache';
import { asList, type Json, type JsonObject } from '../../json/values';
import { MAX_NESTING } from '../../limits';

type Scalar = 'string' | 'id' | 'bytes' | 'bool' | 'enum' | 'int64' | 'time' | 'double';

/** By field number: the field's name in OTLP JSON, its type, and whether it repeats. Other fields are skipped. */
export interface Message {
  [field: number]: [name: string, type: Scalar | Message, repeated?: true] | undefined;
}

const ANY_VALUE: Message = {
  1: ['stringValue', 'string'],
  2: ['boolValue', 'bool'],
  3: ['intValue', 'int64'],
  4: ['doubleValue', 'double'],
  7: ['bytesValue', 'bytes'],
};
export const KEY_VALUE: Message = { 1: ['key', 'string'], 2: ['value', ANY_VALUE] };
ANY_VALUE[5] = ['arrayValue', { 1: ['values', ANY_VALUE, true] }];
ANY_VALUE[6] = ['kvlistValue', { 1: ['values', KEY_VALUE, true] }];

export const RESOURCE: Message = { 1: ['attributes', KEY_VALUE, true] };
export const SCOPE: Message = { 1: ['name', 'string'], 2: ['version', 'string'], 3: ['attributes', KEY_VALUE, true] };
export const STATUS: Message = { 2: ['message', 'string'], 3: ['code', 'enum'] };
export const SPAN: Message = {
  1: ['traceId', 'id'],
  2: ['spanId', 'id'],
  3: ['traceState', 'string'],
  4: ['parentSpanId', 'id'],
  5: ['name', 'string'],
  6: ['kind', 'enum'],
  7: ['startTimeUnixNano', 'time'],
  8: ['endTimeUnixNano', 'time'],
  9: ['attributes', KEY_VALUE, true],
  11: ['events', { 1: ['timeUnixNano', 'time'], 2: ['name', 'string'], 3: ['attributes', KEY_VALUE, true] }, true],
  13: ['links', { 1: ['traceId', 'id'], 2: ['spanId', 'id'], 4: ['attributes', KEY_VALUE, true] }, true],
  15: ['status', STATUS],
};

function wireTypeOf(type: Scalar | Message): WireType {
  if (type === 'time' || type === 'double') return WireType.Bit64;
  return type === 'bool' || type === 'enum' || type === 'int64' ? WireType.Varint : WireType.LengthDelimited;
}

const OVERRUN = 'a field runs past the end of its message';

/** Reads a length, and gives the position at which that many bytes end. */
export function endOfValue(reader: BinaryReader, limit = reader.len): number {
  const length = reader.uint32();
  if (reader.pos + length > limit) throw new Error(OVERRUN);
  return reader.pos + length;
}

/** Moves past a field's value. `BinaryReader.skip` makes a view of it, which costs more than the reading. */
export function skipValue(reader: BinaryReader, wireType: WireType): void {
  if (wireType === WireType.LengthDelimited) reader.pos = endOfValue(reader);
  else reader.skip(wireType);
}

/** Values that decode to base64 or to JSON, with its escapes. */
const ENCODED_FIELDS = [ANY_VALUE[5], ANY_VALUE[6], ANY_VALUE[7]];

/**
 * Throws unless the bytes up to `end` are such a message, so that decoding them later cannot fail. Gives the table flags
 * that its values call for.
 */
export function checkMessage(reader: BinaryReader, end: number, message: Message, depth = 0): number {
  if (depth > MAX_NESTING) throw new Error(`values are nested deeper than the limit of ${MAX_NESTING} levels`);
  let flags = 0;
  while (reader.pos < end) {
    const [number, wireType] = reader.tag();
    const field = message[number];
    if (field && wireTypeOf(field[1]) !== wireType) throw new Error(`the field "${field[0]}" has the wrong type`);
    if (message === ANY_VALUE && ENCODED_FIELDS.includes(field)) flags |= Flag.Encoded;
    const type = field?.[1];
    if (typeof type === 'object') flags |= checkMessage(reader, endOfValue(reader, end), type, depth + 1);
    else if (type && wireType === WireType.Varint) readScalar(reader, type);
    else skipValue(reader, wireType);
  }
  if (reader.pos > end) throw new Error(OVERRUN);
  return flags;
}

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export const toHex = (bytes: Uint8Array): string => bytes.reduce((hex, byte) => hex + HEX_BYTES[byte], '');

const toBase64 = (bytes: Uint8Array): string => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

function readScalar(reader: BinaryReader, type: Scalar): Json {
  switch (type) {
    case 'string':
      return decodeUtf8(reader.bytes());
    case 'id':
      return toHex(reader.bytes());
    case 'bytes':
      return toBase64(reader.bytes());
    case 'bool':
      return reader.bool();
    case 'enum':
      return reader.int32();
    case 'int64':
      return String(reader.int64());
    case 'time':
      return String(reader.fixed64());
    case 'double':
      return String(reader.double());
  }
}

/** A message that `checkMessage` accepted, in the shape of its JSON form, for the one decoder of OTLP. */
export function decodeMessage(bytes: Uint8Array, message: Message): JsonObject {
  return readMessage(new BinaryReader(bytes), bytes.length, message);
}

function readMessage(reader: BinaryReader, end: number, message: Message): JsonObject {
  const object: JsonObject = {};
  while (reader.pos < end) {
    const [number, wireType] = reader.tag();
    const field = message[number];
    if (!field) {
      skipValue(reader, wireType);
      continue;
    }
    const [name, type, repeated] = field;
    const value = typeof type === 'object' ? readMessage(reader, endOfValue(reader), type) : readScalar(reader, type);
    if (repeated) (object[name] = asList(object[name])).push(value);
    else object[name] = value;
  }
  return object;
}
