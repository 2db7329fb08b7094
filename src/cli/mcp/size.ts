import { formatCount } from '../../trace/wording';

/** Services, span names, keys and IDs are cut here. */
export const MAX_NAME_BYTES = 200;

/** Of a reply's bytes, this much is left for its notes, counts and links. */
export const RESERVED_BYTES = 2000;

export const sizeOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

/** The end of the longest stretch of `text` from `from` that takes at most `bytes` in JSON, on a whole character. */
export function endWithin(text: string, from: number, bytes: number): number {
  let end = Math.min(text.length, from + bytes);
  for (let size; (size = sizeOf(text.slice(from, end)) - 2) > bytes;) {
    end = from + Math.floor(((end - from) * bytes) / size);
  }
  return end > from && text.codePointAt(end - 1)! > 0xffff ? end - 1 : end;
}

/** A text that is too long ends in a mark that gives its whole length. */
export function clip(text: string, bytes = MAX_NAME_BYTES): string {
  const end = endWithin(text, 0, bytes);
  return end === text.length ? text : `${text.slice(0, end)}…[cut from ${formatCount(text.length)} chars]`;
}

/** As many of `items` as fit in `bytes` when written, and always the first. */
export function fitting<Item, Written>(
  items: Iterable<Item>,
  bytes: number,
  write: (item: Item) => Written,
): Written[] {
  const taken: Written[] = [];
  let left = bytes;
  for (const item of items) {
    const written = write(item);
    left -= sizeOf(written) + 1;
    if (left < 0 && taken.length > 0) break;
    taken.push(written);
  }
  return taken;
}
