import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import type { ApiError } from '../../api/replies';
import type { Rejection } from './batch';

export const GrpcCode = {
  Ok: 0,
  InvalidArgument: 3,
  PermissionDenied: 7,
  ResourceExhausted: 8,
  Unimplemented: 12,
  Internal: 13,
  Unavailable: 14,
} as const;

const CODES_BY_STATUS: Record<number, number | undefined> = {
  400: GrpcCode.InvalidArgument,
  403: GrpcCode.PermissionDenied,
  404: GrpcCode.Unimplemented,
  405: GrpcCode.Unimplemented,
  413: GrpcCode.ResourceExhausted,
  415: GrpcCode.Unimplemented,
  503: GrpcCode.Unavailable,
};

export const grpcCodeOf = ({ status }: ApiError): number => CODES_BY_STATUS[status] ?? GrpcCode.Internal;

/** Both `Status` and `ExportTracePartialSuccess` are a number and a message. */
function numberAndText(number: number, text: string): Uint8Array<ArrayBuffer> {
  return new BinaryWriter()
    .tag(1, WireType.Varint)
    .int64(number)
    .tag(2, WireType.LengthDelimited)
    .string(text)
    .finish();
}

/** How OTLP's two replies are written in one encoding. */
export interface Replies<Body> {
  success(rejected: Rejection): Body;
  failure(error: ApiError): Body;
}

const isWhole = ({ count, reason }: Rejection): boolean => count === 0 && reason === '';

export const PROTOBUF_REPLIES: Replies<Uint8Array<ArrayBuffer>> = {
  success(rejected) {
    if (isWhole(rejected)) return new Uint8Array();
    return new BinaryWriter()
      .tag(1, WireType.LengthDelimited)
      .bytes(numberAndText(rejected.count, rejected.reason))
      .finish();
  },
  failure: (error) => numberAndText(grpcCodeOf(error), error.message),
};

export const JSON_REPLIES: Replies<string> = {
  success(rejected) {
    const partialSuccess = { rejectedSpans: String(rejected.count), errorMessage: rejected.reason };
    return JSON.stringify(isWhole(rejected) ? {} : { partialSuccess });
  },
  failure: (error) => JSON.stringify({ code: grpcCodeOf(error), message: error.message }),
};
