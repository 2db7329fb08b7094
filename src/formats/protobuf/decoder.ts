import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { Flag } from '../../trace/table';
import { decodeUtf8 } from '../json/bytesCache';
import { asList, type Json, type JsonObject } from '../json/values';
import { MAX_NESTING } from '../limits';

/** An `id` is bytes that are shown as hex. */
export type Scalar =
  'string' | 'id' | 'bytes' | 'bool' | 'enum' | 'int64' | 'uint32' | 'fixed32' | 'fixed64' | 'double';

/** `name` is that of its JSON form. An `encoded` value is shown as base64 or JSON, so its bytes do not spell it. */
export type Field = [name: string, type: Scalar | Message, mark?: 'repeated' | 'encoded'];

/** By field number. Other fields are skipped. */
export interface Message {
  [number: number]: Field | undefined;
}

export function wireTypeOf(type: Field[1]): WireType {
  if (typeof type === 'object' || type === 'string' || type === 'id' || type === 'bytes')
    return WireType.LengthDelimited;
  if (type === 'fixed64' || type === 'double') return WireType.Bit64;
  return type === 'fixed32' ? WireType.Bit32 : WireType.Varint;
}

function checkWireType(field: Field, wireType: WireType): void {
  if (wireType !== wireTypeOf(field[1])) throw new Error(`the field "${field[0]}" has the wrong type`);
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

function readNumber(reader: BinaryReader, type: Field[1]): Json {
  if (type === 'fixed64') return String(reader.fixed64());
  if (type === 'int64') return String(reader.int64());
  if (type === 'double') return String(reader.double());
  if (type === 'bool') return reader.bool();
  if (type === 'fixed32') return reader.fixed32();
  return type === 'enum' ? reader.int32() : reader.uint32();
}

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
    if (field) checkWireType(field, wireType);
    if (field?.length === 3 && field[2] === 'encoded') flags |= Flag.Encoded;
    const type = field?.[1];
    if (typeof type === 'object') flags |= checkMessage(reader, endOfValue(reader, end), type, depth + 1);
    else if (type && wireType === WireType.Varint) readNumber(reader, type);
    else skipValue(reader, wireType);
  }
  if (reader.pos > end) throw new Error(OVERRUN);
  return flags;
}

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export const toHex = (bytes: Uint8Array): string => bytes.reduce((hex, byte) => hex + HEX_BYTES[byte], '');

const toBase64 = (bytes: Uint8Array): string => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

/** Decodes messages into the shape of their JSON form, so that one reader serves both forms of a format. */
export class MessageDecoder<Bytes extends Uint8Array = Uint8Array> {
  protected readonly wire: BinaryReader;

  constructor(protected readonly bytes: Bytes) {
    this.wire = new BinaryReader(bytes);
  }

  /** Reads from the current position up to `end`. */
  message(end: number, message: Message, level: number): JsonObject {
    const { wire } = this;
    const object: JsonObject = {};
    while (wire.pos < end) {
      const [number, wireType] = wire.tag();
      const field = message[number];
      if (!field) {
        skipValue(wire, wireType);
        continue;
      }
      checkWireType(field, wireType);
      const [name, type, mark] = field;
      let value: Json | undefined;
      if (wireType === WireType.LengthDelimited) {
        const valueEnd = endOfValue(wire, end);
        value = this.delimited(field, wire.pos, valueEnd, level);
        wire.pos = valueEnd;
      } else value = this.number(type);
      if (mark === 'repeated') (object[name] = asList(object[name])).push(value ?? null);
      else object[name] = value;
    }
    if (wire.pos > end) throw new Error(OVERRUN);
    return object;
  }

  protected delimited([, type]: Field, start: number, end: number, level: number): Json | undefined {
    if (typeof type === 'object') return this.message(end, type, level + 1);
    const bytes = this.bytes.subarray(start, end);
    return type === 'string' ? decodeUtf8(bytes) : type === 'id' ? toHex(bytes) : toBase64(bytes);
  }

  protected number(type: Field[1]): Json {
    return readNumber(this.wire, type);
  }
}

/** For a message that `checkMessage` accepted, which has limited its depth. */
export const decodeMessage = (bytes: Uint8Array, message: Message): JsonObject =>
  new MessageDecoder(bytes).message(bytes.length, message, 0);
