import type { LogFormat, LogHead } from '../../trace/logs/logRecords';
import { LOG_RECORD } from '../otlp/protobuf/schema';
import { decodeMessage, type Message } from '../protobuf/decoder';
import { OTLP_LOG, otlpLogAttributes, otlpLogHead } from './otlpRecord';

/** A log record of OTLP, in its binary form. */
export const PROTOBUF_LOG: LogFormat = {
  family: OTLP_LOG.family,
  decode: (bytes) => otlpLogAttributes(decodeMessage(bytes, LOG_RECORD)),
  madeUpTexts: [...OTLP_LOG.madeUpTexts!, '-infinity', 'nan'],
  hasBinaryNumbers: true,
};

/** The fields that a join needs: the times and the IDs. */
const HEAD: Message = Object.fromEntries([1, 9, 10, 11].map((number) => [number, LOG_RECORD[number]]));

/** For bytes that `checkMessage` accepted. */
export const protobufLogHead = (bytes: Uint8Array, isEncoded: boolean): LogHead =>
  otlpLogHead(decodeMessage(bytes, HEAD), isEncoded);
