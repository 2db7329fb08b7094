import { WireType, type BinaryReader } from '@bufbuild/protobuf/wire';
import { EVENT_TIME } from '../../../trace/attributeScan';
import { packId, type PackedId } from '../../../trace/ids';
import type { SpanHead } from '../../../trace/spanHead';
import type { Origin, RecordFormat } from '../../../trace/spanRecords';
import { Flag } from '../../../trace/table';
import { SECOND } from '../../../trace/time';
import { BytesCache, decodeUtf8 } from '../../json/bytesCache';
import { HEAD_KEYS } from '../../json/headFields';
import { decodeMessage, endOfValue, skipValue, toHex } from '../../protobuf/decoder';
import { DECODER_KEYS, hasDuration, noteOtlpAttribute, OTLP, otlpAttribute, otlpKind, statusName } from '../span';
import { protobufAttributeScanner } from './attributeScanner';
import { KEY_VALUE, SPAN, STATUS } from './schema';

/** A span of OTLP, in its binary form. */
export const PROTOBUF_SPAN: RecordFormat = {
  decode: (bytes, origin) => OTLP.toRecord(decodeMessage(bytes, SPAN), origin),
  madeUpTexts: [...OTLP.madeUpTexts!, '-infinity', 'nan'],
  hasBinaryNumbers: true,
  attributeScanner: (wants) => ([...DECODER_KEYS, EVENT_TIME].some(wants) ? null : protobufAttributeScanner(wants)),
};

const cacheOf = <T>(make: (bytes: Uint8Array) => T): BytesCache<T> =>
  new BytesCache((bytes, from, to) => make(bytes.subarray(from, to)));

function readId(bytes: Uint8Array, from: number, to: number, into: PackedId): void {
  if (to - from !== 8) return void packId(toHex(bytes.subarray(from, to)), into);
  into.high = (bytes[from] << 24) | (bytes[from + 1] << 16) | (bytes[from + 2] << 8) | bytes[from + 3];
  into.low = (bytes[from + 4] << 24) | (bytes[from + 5] << 16) | (bytes[from + 6] << 8) | bytes[from + 7];
  into.digits = 16;
}

const KEY_TAG = 0x0a;

/** Writers put the key first, and the keys that matter are short. An attribute spelled otherwise must be decoded. */
function mayBeHeadAttribute(bytes: Uint8Array, from: number, to: number): boolean {
  if (to - from < 2 || bytes[from] !== KEY_TAG || bytes[from + 1] >= 0x80) return true;
  return HEAD_KEYS.match(bytes, from + 2, from + 2 + bytes[from + 1]) !== '';
}

/** Takes from a span's bytes what the table needs. */
export class SpanHeadReader {
  private readonly traceIds = cacheOf(toHex);
  private readonly names = new BytesCache(decodeUtf8);
  private readonly attributes = cacheOf((bytes) => otlpAttribute(decodeMessage(bytes, KEY_VALUE)));
  private readonly statuses = cacheOf((bytes) => statusName(decodeMessage(bytes, STATUS).code));

  constructor(private readonly head: SpanHead) {}

  /** `reader` reads `bytes`, and is at the start of a span that `checkMessage` accepted. */
  read(reader: BinaryReader, bytes: Uint8Array, spanEnd: number, origin: Origin): void {
    const { head } = this;
    const spanStart = reader.pos;
    let start: bigint | undefined;
    let end: bigint | undefined;
    let [kind, hasLinks] = [0, false];
    head.reset();
    while (reader.pos < spanEnd) {
      const [number, wireType] = reader.tag();
      const name = SPAN[number]?.[0];
      if (wireType === WireType.LengthDelimited) {
        const to = endOfValue(reader);
        hasLinks ||= name === 'links';
        this.readDelimited(name, bytes, reader.pos, to);
        reader.pos = to;
      } else if (name === 'kind') kind = otlpKind(reader.int32());
      else if (name === 'startTimeUnixNano') start = BigInt(reader.fixed64());
      else if (name === 'endTimeUnixNano') end = BigInt(reader.fixed64());
      else skipValue(reader, wireType);
    }
    head.kind ||= kind;
    if (start !== undefined) {
      head.startSeconds = Number(start / BigInt(SECOND));
      head.startNanos = Number(start % BigInt(SECOND));
    }
    start ??= 0n;
    if (end !== undefined && hasDuration(Number(start), Number(end))) head.duration = Number(end - start);
    if (hasLinks) head.fillFrom(PROTOBUF_SPAN.decode(bytes.subarray(spanStart, spanEnd), origin));
  }

  private readDelimited(name: string | undefined, bytes: Uint8Array, from: number, to: number): void {
    const { head } = this;
    if (name === 'attributes') {
      if (mayBeHeadAttribute(bytes, from, to)) noteOtlpAttribute(head, this.attributes.get(bytes, from, to));
    } else if (name === 'traceId') head.traceId = this.traceIds.get(bytes, from, to);
    else if (name === 'spanId') readId(bytes, from, to, head.id);
    else if (name === 'parentSpanId') readId(bytes, from, to, head.addReference().id);
    else if (name === 'name') head.name = this.names.get(bytes, from, to);
    else if (name === 'events') head.flags |= Flag.HasEvents;
    else if (name === 'status' && this.statuses.get(bytes, from, to) === 'ERROR') head.flags |= Flag.Error;
  }
}
