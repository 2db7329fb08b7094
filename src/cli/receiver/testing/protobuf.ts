import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';

/** A length-delimited field, holding text, bytes or further fields. */
export const field = (number, ...content) =>
  new BinaryWriter()
    .tag(number, WireType.LengthDelimited)
    .bytes(Buffer.concat(content.map((one) => Buffer.from(one))))
    .finish();

export const hex = (digits) => Buffer.from(digits, 'hex');

export const protobufRequest = (...spans) => field(1, field(2, ...spans.map((fields) => field(2, ...fields))));
