import type { Message } from '../../../formats/protobuf/decoder';
import { failureOf, RPC_STATUS, type RetryLater } from './replies';
import { toProtobuf } from './toProtobuf';

const RETRY_INFO: Message = { 1: ['retryDelay', { 1: ['seconds', 'int64'] }] };

const base64Of = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

/** gRPC's form of `Retry-After`. Most SDKs look for it among the status's details, and Python's under a key of its own. */
export function retryTrailers(error: RetryLater): Record<string, string> {
  const { retryAfter } = error;
  const seconds = /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000;
  if (!(seconds > 0 && Number.isSafeInteger(Math.ceil(seconds)))) return {};
  const value = base64Of(toProtobuf({ retryDelay: { seconds: Math.ceil(seconds) } }, RETRY_INFO));
  const details = [{ typeUrl: 'type.googleapis.com/google.rpc.RetryInfo', value }];
  return {
    'grpc-status-details-bin': base64Of(toProtobuf({ ...failureOf(error), details }, RPC_STATUS)),
    'google.rpc.retryinfo-bin': value,
  };
}
