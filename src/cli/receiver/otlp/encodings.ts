import type { Batch } from './batch';
import { batchOfJson } from './fromJson';
import { batchOfProtobuf } from './fromProtobuf';
import { isKept, type Signal } from './signals';

export const CONTENT_TYPES = { json: 'application/json', protobuf: 'application/x-protobuf' } as const;

export type Encoding = keyof typeof CONTENT_TYPES;

/** A request's body, uncompressed. */
export interface Payload {
  encoding: Encoding;
  body: Uint8Array<ArrayBuffer>;
}

export function encodingOf(contentType: string | null | undefined): Encoding | undefined {
  const type = contentType?.split(';')[0].trim().toLowerCase();
  return (['json', 'protobuf'] as const).find((encoding) => CONTENT_TYPES[encoding] === type);
}

/** Reads one signal in one encoding. What is not kept stays as it came, so that relaying it loses nothing. */
export function otlpReader(
  signal: Signal,
  encoding: Encoding,
): { signal: Signal; format: string; decode: (body: Buffer<ArrayBuffer>) => Batch | Payload } {
  const batchOf = encoding === 'json' ? batchOfJson : batchOfProtobuf;
  return {
    signal,
    format: encoding === 'json' ? 'OTLP JSON' : 'OTLP protobuf',
    decode: (body) => (isKept(signal) ? batchOf(body, signal) : { encoding, body }),
  };
}
