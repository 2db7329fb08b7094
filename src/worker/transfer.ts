/** A smaller column is simply serialized with the rest of the result. */
const MIN_BYTES = 64 * 1024;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/**
 * A job's result with copies in place of the large columns in its first levels, and their buffers added to `buffers`.
 * Copied once and handed over, a table crosses in a fraction of the time that serializing it takes.
 */
export function withOwnColumns(value: unknown, buffers: ArrayBuffer[], levels = 2): unknown {
  const isColumn = value instanceof Int32Array || value instanceof Float64Array || value instanceof Uint8Array;
  if (isColumn && value.byteLength >= MIN_BYTES) {
    const copy = value.slice();
    buffers.push(copy.buffer);
    return copy;
  }
  if (levels === 0 || !isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, withOwnColumns(member, buffers, levels - 1)]),
  );
}
