import type { Json, JsonObject } from '../../../formats/json/values';
import { MessageDecoder, type Field, type Message } from '../../../formats/protobuf/decoder';
import { BatchBuilder, doubleJson, idDigitsOf, type Batch } from './batch';
import type { KeptSignal } from './signals';

/** Hands each item to the batch, and spells values as OTLP's JSON does. */
class RequestDecoder extends MessageDecoder<Buffer> {
  constructor(
    body: Buffer,
    private readonly batch: BatchBuilder,
  ) {
    super(body);
  }

  override message(end: number, message: Message, level: number): JsonObject {
    this.batch.enterMessage(level);
    return super.message(end, message, level);
  }

  protected override delimited(field: Field, start: number, end: number, level: number): Json | undefined {
    const [name, type] = field;
    if (type === this.batch.signal.item) return this.batch.addItem(() => this.message(end, type, level + 1));
    if (typeof type === 'object') return super.delimited(field, start, end, level);
    // Node's own conversions are several times faster than those that a browser has too.
    if (type !== 'id') return this.bytes.toString(type === 'bytes' ? 'base64' : 'utf8', start, end);
    if ((end - start) * 2 > idDigitsOf(name)) throw new Error(`${name} is too long`);
    return end > start ? this.bytes.toString('hex', start, end).padStart(idDigitsOf(name), '0') : undefined;
  }

  protected override number(type: Field[1]): Json {
    return type === 'double' ? doubleJson(this.wire.double()) : super.number(type);
  }
}

export function batchOfProtobuf(body: Buffer, signal: KeptSignal): Batch {
  const batch = new BatchBuilder(signal);
  return batch.finish(new RequestDecoder(body, batch).message(body.length, signal.request, 0));
}
