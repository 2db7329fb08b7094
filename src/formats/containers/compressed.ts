import { FormatError } from '../errors';
import type { FileReading } from '../format';

export interface Decompressor {
  /** The input ended early. What came before has been given out. */
  cutShort: boolean;
  /** Something other than padding followed the compressed data. */
  hasTrailingBytes: boolean;
  decompress(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array>;
}

/** Reads what a compressed file holds. `name` is the method's, such as `gzip`. */
export async function readCompressed(
  name: string,
  decompressor: Decompressor,
  chunks: AsyncGenerator<Uint8Array>,
  { sink, limited, readInner }: FileReading,
): Promise<void> {
  const content = limited(decompressor.decompress(chunks));
  const endsEarly = `is a ${name} file that ends early`;
  try {
    await readInner(content);
  } catch (error) {
    // Damage shows first as nonsense, and only at the end as a wrong checksum, which is the better message.
    if (error instanceof FormatError && error.reason === 'malformed') while (!(await content.next()).done);
    if (!(error instanceof FormatError && decompressor.cutShort)) throw error;
    throw new FormatError('cut-short', `${endsEarly}: it was cut short`);
  }
  if (decompressor.cutShort && !sink.isTorn) sink.notices.push(`${endsEarly}, so spans may be missing`);
  sink.isTorn ||= decompressor.cutShort;
  if (decompressor.hasTrailingBytes) sink.notices.push(`has other bytes after its ${name} data, which are left out`);
}
