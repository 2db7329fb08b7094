import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { asList, type Json, type JsonObject } from '../../../formats/json/values';
import { endOfValue, skipValue } from '../../../formats/otlp/protobuf/messages';
import { BatchBuilder, type Batch } from './batch';
import { doubleJson, idDigitsOf, REQUEST, WHOLE_SPAN, type Field, type Fields, type Scalar } from './fields';

const WIRE_TYPES: Record<Scalar, WireType> = {
  string: WireType.LengthDelimited,
  id: WireType.LengthDelimited,
  bytes: WireType.LengthDelimited,
  bool: WireType.Varint,
  enum: WireType.Varint,
  int64: WireType.Varint,
  count: WireType.Varint,
  time: WireType.Bit64,
  double: WireType.Bit64,
  flags: WireType.Bit32,
};

class Decoder {
  readonly batch = new BatchBuilder();
  private readonly wire: BinaryReader;

  constructor(private readonly body: Buffer) {
    this.wire = new BinaryReader(body);
  }

  message(end: number, fields: Fields, level: number): JsonObject {
    const { wire } = this;
    this.batch.enterMessage(level);
    const object: JsonObject = {};
    while (wire.pos < end) {
      const [number, wireType] = wire.tag();
      const field = fields[number];
      if (!field) {
        skipValue(wire, wireType);
        continue;
      }
      const [name, type, repeated] = field;
      const expected = typeof type === 'object' ? WireType.LengthDelimited : WIRE_TYPES[type];
      if (wireType !== expected) throw new Error(`${name} has the wrong type`);
      const value = expected === WireType.LengthDelimited ? this.delimited(field, end, level) : this.number(type);
      if (repeated) (object[name] = asList(object[name])).push(value ?? null);
      else object[name] = value;
    }
    if (wire.pos > end) throw new Error('a field runs past the end of its message');
    return object;
  }

  private delimited([name, type]: Field, limit: number, level: number): Json | undefined {
    const end = endOfValue(this.wire, limit);
    const start = this.wire.pos;
    let value: Json | undefined;
    if (type === WHOLE_SPAN) value = this.batch.addSpan(() => this.message(end, type, level + 1));
    else if (typeof type === 'object') value = this.message(end, type, level + 1);
    else if (type !== 'id') value = this.body.toString(type === 'bytes' ? 'base64' : 'utf8', start, end);
    else if ((end - start) * 2 > idDigitsOf(name)) throw new Error(`${name} is too long`);
    else if (end > start) value = this.body.toString('hex', start, end).padStart(idDigitsOf(name), '0');
    this.wire.pos = end;
    return value;
  }

  private number(type: Field[1]): Json {
    const { wire } = this;
    if (type === 'time') return String(wire.fixed64());
    if (type === 'int64') return String(wire.int64());
    if (type === 'double') return doubleJson(wire.double());
    if (type === 'bool') return wire.bool();
    if (type === 'flags') return wire.fixed32();
    return type === 'enum' ? wire.int32() : wire.uint32();
  }
}

/** From an `ExportTraceServiceRequest`. */
export function batchOfProtobuf(body: Buffer): Batch {
  const decoder = new Decoder(body);
  return decoder.batch.finish(decoder.message(body.length, REQUEST, 0));
}
