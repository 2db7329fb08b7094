import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { asList, asObject, asText, asToken, type Json } from '../../../formats/json/values';
import { snakeCase } from '../../../formats/otlp/span';
import { wireTypeOf, type Field, type Scalar } from '../../../formats/protobuf/decoder';

/** As `Field`, with the one type that is written and never read. */
export type WrittenField = [name: string, type: Scalar | 'sint32' | WrittenMessage, mark?: Field[2]];

export interface WrittenMessage {
  [number: number]: WrittenField | undefined;
}

/** Metrics come as they were sent, so their one enum may be spelled out. */
const TEMPORALITIES = ['UNSPECIFIED', 'DELTA', 'CUMULATIVE'].map((name) => `AGGREGATION_TEMPORALITY_${name}`);

/** Signed and unsigned numbers of one width have the same bits, so one writer serves both. */
const WRITERS: Record<Scalar | 'sint32', (writer: BinaryWriter, value: Json) => void> = {
  string: (writer, value) => writer.string(asText(value)),
  id: (writer, value) => writer.bytes(Buffer.from(asText(value), 'hex')),
  bytes: (writer, value) => writer.bytes(Buffer.from(asText(value), 'base64')),
  bool: (writer, value) => writer.bool(asText(value) === 'true'),
  enum: (writer, value) => writer.int32(Number(asToken(value)) || Math.max(0, TEMPORALITIES.indexOf(asText(value)))),
  int64: (writer, value) => writer.int64(BigInt.asIntN(64, BigInt(asToken(value)))),
  fixed64: (writer, value) => writer.fixed64(BigInt.asUintN(64, BigInt(asToken(value)))),
  uint32: (writer, value) => writer.uint32(Number(asToken(value))),
  sint32: (writer, value) => writer.sint32(Number(asToken(value))),
  fixed32: (writer, value) => writer.fixed32(Number(asToken(value))),
  double: (writer, value) => writer.double(Number(asText(value))),
};

type Numbered = [number: number, field: WrittenField];

const fieldsByKey = new Map<WrittenMessage, Map<string, Numbered>>();

/** Where an old field has a newer one's name, the newer has the lower number. */
function byKey(message: WrittenMessage): Map<string, Numbered> {
  let fields = fieldsByKey.get(message);
  if (fields) return fields;
  fieldsByKey.set(message, (fields = new Map()));
  for (const [number, field] of (Object.entries(message) as [string, WrittenField][]).reverse()) {
    for (const key of [field[0], snakeCase(field[0])]) fields.set(key, [Number(number), field]);
  }
  return fields;
}

function writeField(writer: BinaryWriter, [number, [, type, mark]]: Numbered, given: Json): void {
  const values = mark === 'repeated' ? asList(given) : [given];
  if (typeof type === 'object') {
    for (const value of values) writeMessage(writer.tag(number, WireType.LengthDelimited).fork(), value, type).join();
  } else if (mark === 'repeated') {
    // OTLP's only lists of scalars are of numbers, and those are packed.
    writer.tag(number, WireType.LengthDelimited).fork();
    for (const value of values) WRITERS[type](writer, value);
    writer.join();
  } else WRITERS[type](writer.tag(number, type === 'sint32' ? WireType.Varint : wireTypeOf(type)), given);
}

function writeMessage(writer: BinaryWriter, given: Json, message: WrittenMessage): BinaryWriter {
  const fields = byKey(message);
  for (const [key, value] of Object.entries(asObject(given))) {
    const field = fields.get(key);
    if (field && value !== null && value !== undefined) writeField(writer, field, value);
  }
  return writer;
}

/** The protobuf form of a message in OTLP's JSON. It throws if a value does not fit its field. */
export const toProtobuf = (json: Json, message: WrittenMessage): Uint8Array<ArrayBuffer> =>
  writeMessage(new BinaryWriter(), json, message).finish();
