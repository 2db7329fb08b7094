import type { JsonObject } from '../../../formats/json/values';
import type { Message } from '../../../formats/protobuf/decoder';
import { ApiError } from '../../api/replies';
import type { Rejection } from './batch';
import type { Signal } from './signals';
import { toProtobuf } from './toProtobuf';

export const GrpcCode = {
  Ok: 0,
  InvalidArgument: 3,
  PermissionDenied: 7,
  ResourceExhausted: 8,
  Unimplemented: 12,
  Internal: 13,
  Unavailable: 14,
  Unauthenticated: 16,
} as const;

/** OTLP has senders try again after these, and after no others. */
export const isRetryable = (status: number): boolean => [429, 502, 503, 504].includes(status);

/** A refusal that says when to try again, in the form of a `Retry-After` header: seconds, or a date. */
export class RetryLater extends ApiError {
  constructor(
    status: number,
    message: string,
    readonly retryAfter: string,
  ) {
    super(status, message);
  }
}

const FINAL_CODES: Record<number, number | undefined> = {
  401: GrpcCode.Unauthenticated,
  403: GrpcCode.PermissionDenied,
  404: GrpcCode.Unimplemented,
  405: GrpcCode.Unimplemented,
  413: GrpcCode.ResourceExhausted,
  415: GrpcCode.Unimplemented,
  501: GrpcCode.Unimplemented,
};

export function grpcCodeOf({ status }: ApiError): number {
  if (isRetryable(status)) return GrpcCode.Unavailable;
  return FINAL_CODES[status] ?? (status < 500 ? GrpcCode.InvalidArgument : GrpcCode.Internal);
}

/** The reply to an export. The three signals differ only in the count's name. */
export const exportReplyOf = ({ rejectedKey }: Signal): Message => ({
  1: ['partialSuccess', { 1: [rejectedKey, 'int64'], 2: ['errorMessage', 'string'] }],
});

/** `google.rpc.Status`, the body of a refusal. */
export const RPC_STATUS: Message = {
  1: ['code', 'enum'],
  2: ['message', 'string'],
  3: ['details', { 1: ['typeUrl', 'string'], 2: ['value', 'bytes'] }, 'repeated'],
};

/** How OTLP's two replies are written in one encoding. */
export interface Replies<Body> {
  success(rejected: Rejection, signal: Signal): Body;
  failure(error: ApiError): Body;
}

function successOf({ count, reason }: Rejection, { rejectedKey }: Signal): JsonObject {
  if (count === 0 && reason === '') return {};
  return { partialSuccess: { [rejectedKey]: String(count), errorMessage: reason } };
}

export const failureOf = (error: ApiError): JsonObject => ({ code: grpcCodeOf(error), message: error.message });

export const PROTOBUF_REPLIES: Replies<Uint8Array<ArrayBuffer>> = {
  success: (rejected, signal) => toProtobuf(successOf(rejected, signal), exportReplyOf(signal)),
  failure: (error) => toProtobuf(failureOf(error), RPC_STATUS),
};

export const JSON_REPLIES: Replies<string> = {
  success: (rejected, signal) => JSON.stringify(successOf(rejected, signal)),
  failure: (error) => JSON.stringify(failureOf(error)),
};
