import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import type { Attribute } from '../../../trace/span';
import type { KeyedAttributes, KeyReader } from '../../../trace/spanRows';
import { BytesCache, decodeUtf8 } from '../../json/bytesCache';
import { decodeMessage, endOfValue, skipValue } from '../../protobuf/decoder';
import { otlpAttribute } from '../span';
import { KEY_VALUE } from './schema';

const Field = { SpanAttributes: 9, SpanEvents: 11, EventAttributes: 3, Key: 1 } as const;

/** Finds the attributes with one key in an OTLP span that `checkMessage` accepted, and decodes only those. */
export function protobufKeyReader(key: string): KeyReader {
  const keys = new BytesCache(decodeUtf8);
  const decoded = new BytesCache((bytes, from, to) =>
    otlpAttribute(decodeMessage(bytes.subarray(from, to), KEY_VALUE)),
  );
  let bytes: Uint8Array = new Uint8Array(0);
  let reader = new BinaryReader(bytes);

  /** Calls `read` at the start of each string or message in the message that ends at `end`. */
  function eachDelimited(end: number, read: (field: number, valueEnd: number) => void): void {
    while (reader.pos < end) {
      const [field, wireType] = reader.tag();
      if (wireType !== WireType.LengthDelimited) {
        skipValue(reader, wireType);
        continue;
      }
      const valueEnd = endOfValue(reader);
      read(field, valueEnd);
      reader.pos = valueEnd;
    }
  }

  function readAttribute(end: number, into: Attribute[]): void {
    const start = reader.pos;
    let itsKey = '';
    eachDelimited(end, (field, keyEnd) => {
      if (field === Field.Key) itsKey = keys.get(bytes, reader.pos, keyEnd);
    });
    if (itsKey === key) into.push(decoded.get(bytes, start, end));
  }

  return (block, from, to) => {
    if (block !== bytes) reader = new BinaryReader((bytes = block));
    reader.pos = from;
    const found: KeyedAttributes = { own: [], ofEvents: [] };
    const readInEvent = (field: number, end: number): void => {
      if (field === Field.EventAttributes) readAttribute(end, found.ofEvents);
    };
    eachDelimited(to, (field, end) => {
      if (field === Field.SpanAttributes) readAttribute(end, found.own);
      else if (field === Field.SpanEvents) eachDelimited(end, readInEvent);
    });
    return found;
  };
}
