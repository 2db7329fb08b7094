import { resourceSpansJson, type ReceivedSpan } from '../otlp/batch';

/** Each line is an OTLP/JSON request whose first field is the version, which OTLP readers ignore as unknown. */
export const STORE_VERSION = 1;

const LINE_START = '{"spoorStore":';

/** Enough of a line to tell what it is. */
export const HEAD_BYTES = 64;

export const storeLine = (spans: readonly ReceivedSpan[]): Buffer =>
  Buffer.from(`${LINE_START}${STORE_VERSION},"resourceSpans":${resourceSpansJson(spans)}}\n`);

const headOf = (line: Buffer): string => line.toString('latin1', 0, HEAD_BYTES);

/** Undefined for a line that another program wrote. */
export function versionOf(line: Buffer): number | undefined {
  const digits = /^\{ ?"spoorStore" ?: ?(\d+)/.exec(headOf(line))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether it starts as a line of ours does, as far as it goes. */
export const isOurs = (line: Buffer): boolean => versionOf(line) !== undefined || LINE_START.startsWith(headOf(line));

export const isOtlpLine = (line: Buffer): boolean => isOurs(line) || /^\{ ?"resourceSpans"/.test(headOf(line));
