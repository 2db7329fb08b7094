import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { NO_EVENT, type AttributeScanner, type KeyTest } from '../../../trace/attributeScan';
import { attributeText } from '../../../trace/span';
import { BytesCache, decodeUtf8 } from '../../json/bytesCache';
import { decodeMessage, endOfValue, skipValue } from '../../protobuf/decoder';
import { otlpAttribute } from '../span';
import { KEY_VALUE } from './schema';

const Field = { SpanAttributes: 9, SpanEvents: 11, EventAttributes: 3, Key: 1 } as const;

/** Finds the attributes with some keys in OTLP spans that `checkMessage` accepted, and decodes only those. */
export function protobufAttributeScanner(wants: KeyTest): AttributeScanner {
  const wantsKey = new BytesCache((...range) => wants(decodeUtf8(...range)));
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

  function isWanted(end: number): boolean {
    let answer: boolean | undefined;
    eachDelimited(end, (field, keyEnd) => {
      if (field === Field.Key) answer = wantsKey.get(bytes, reader.pos, keyEnd);
    });
    return answer ?? wants('');
  }

  return (records, wanted, visit) => {
    for (const record of wanted) {
      const readAttribute = (event: number, end: number): void => {
        const start = reader.pos;
        if (!isWanted(end)) return;
        const { key, value } = decoded.get(bytes, start, end);
        visit(record, event, key, attributeText(value));
      };
      if (records.blockOf(record) !== bytes) reader = new BinaryReader((bytes = records.blockOf(record)));
      reader.pos = records.byteStart[record];
      let events = 0;
      eachDelimited(records.byteEnd[record], (field, end) => {
        if (field === Field.SpanAttributes) readAttribute(NO_EVENT, end);
        if (field !== Field.SpanEvents) return;
        const event = events++;
        eachDelimited(end, (inner, innerEnd) => inner === Field.EventAttributes && readAttribute(event, innerEnd));
      });
    }
    return [];
  };
}
