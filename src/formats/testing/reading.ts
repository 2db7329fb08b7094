import { expect } from 'vitest';
import { TraceSet } from '../../trace/traceSet';
import { FormatError } from '../errors';
import { readTraceFile } from '../readTraces';
import { describeTrace } from './describeTrace';

export const toBytes = (file) =>
  ArrayBuffer.isView(file) ? file : Buffer.from(typeof file === 'string' ? file : JSON.stringify(file));

/** `bytes` in chunks whose sizes go round and round `sizes`. */
export function inChunks(bytes, sizes) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

/** All that a file holds, to compare with another spelling of it. */
export async function contentOf(file, { sizes = [Infinity], limits = undefined } = {}) {
  const { parts, notices } = await readTraceFile('file', inChunks(toBytes(file), sizes), limits);
  return { traces: [...new TraceSet(parts)].map(describeTrace), notices };
}

/** Why a file does not open, as `reason: message`. */
export async function refusalOf(file, options) {
  const error = await contentOf(file, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FormatError);
  return `${error.reason}: ${error.message}`;
}

export const valuesOf = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, value]));
