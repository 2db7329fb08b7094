import type { Trace } from '../../trace/buildTrace';
import { Cell, type LogFormat } from '../../trace/logs/logRecords';
import type { PlacedLog } from '../../trace/logs/repeatedLogs';
import { memoize } from '../../trace/memoize';
import type { Attribute } from '../../trace/span';
import type { RecordFormat, RecordIndex } from '../../trace/spanRecords';
import { Flag } from '../../trace/table';

/** Characters that JSON writers never escape, and that a decoder does not put between the texts it joins. */
const STABLE_RUNS = /[a-z0-9_.\- ]+/g;

const LOWER = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte));

type Searcher = (bytes: Uint8Array, from: number, to: number) => boolean;

/** Horspool's search, ignoring ASCII case. */
function searcher(text: string): Searcher {
  const needle = new TextEncoder().encode(text.slice(0, 255));
  const last = needle.length - 1;
  const lowerShift = new Uint8Array(256).fill(needle.length);
  for (let i = 0; i < last; i++) lowerShift[needle[i]] = last - i;
  const shift = LOWER.map((lower) => lowerShift[lower]);
  return (bytes, from, to) => {
    for (let at = from + last; at < to; at += shift[bytes[at]]) {
      let same = 0;
      while (same <= last && LOWER[bytes[at - same]] === needle[last - same]) same++;
      if (same > last) return true;
    }
    return false;
  };
}

/** A search of many small traces asks for the same few texts in each. */
const searcherFor = memoize(searcher, 64);

function mayMakeUp({ madeUpTexts, hasBinaryNumbers }: RecordFormat | LogFormat, text: string): boolean {
  if (hasBinaryNumbers && /^[\d.e-]+$/.test(text)) return true;
  return madeUpTexts?.some((madeUp) => madeUp.includes(text)) ?? true;
}

/**
 * Tells from a span's bytes, without decoding them, whether `text` may be in one of its attributes or events, ignoring
 * case. It has no false negatives, so only the spans that it lets through need decoding.
 */
export function mayContain(
  { records, fragments, logs }: Pick<Trace, 'records' | 'fragments' | 'logs'>,
  text: string,
): (record: RecordIndex) => boolean {
  const runs = text.toLowerCase().match(STABLE_RUNS) ?? [];
  const longest = runs.reduce((a, b) => (b.length > a.length ? b : a), '');
  if (longest === '') return () => true;
  const search = searcherFor(longest);
  const answers = new Map<RecordFormat | LogFormat, boolean>();
  function mayBeMadeUp(format: RecordFormat | LogFormat): boolean {
    let answer = answers.get(format);
    if (answer === undefined) answers.set(format, (answer = mayMakeUp(format, longest)));
    return answer;
  }
  const isIn = ({ key, value }: Attribute): boolean => `${key}=${value}`.toLowerCase().includes(longest);
  function mayBeInLog({ records, record, isOnItsSpan }: PlacedLog): boolean {
    const { format, attributes } = records.originOf(record);
    return (
      !isOnItsSpan ||
      mayBeMadeUp(format) ||
      search(records.blockOf(record), records.get(record, Cell.ByteStart), records.get(record, Cell.ByteEnd)) ||
      records.get(record, Cell.IsEncoded) !== 0 ||
      attributes.some(isIn)
    );
  }
  return (record) => {
    const { format, attributes } = records.originOf(record);
    return (
      mayBeMadeUp(format) ||
      search(records.blockOf(record), records.byteStart[record], records.byteEnd[record]) ||
      (records.flags[record] & Flag.Encoded) !== 0 ||
      (fragments.size > 0 && fragments.has(record)) ||
      attributes.some(isIn) ||
      (logs !== undefined && logs.of(record).some(mayBeInLog))
    );
  };
}

const DOT = 0x2e;

/**
 * Like `mayContain`, for many key prefixes in one pass: whether a span may have a key in which one of `words`, of two
 * letters or more, stands before a dot.
 */
export function mayHaveKeyWord(
  words: readonly string[],
): (trace: Pick<Trace, 'records' | 'fragments'>, record: RecordIndex) => boolean {
  const pattern = new RegExp(`(${words.join('|')})\\.`, 'i');
  const endings = words.map((word) => Array.from(word.slice(-3), (letter) => letter.charCodeAt(0)).reverse());
  const mayBeMadeUp = new WeakMap<RecordFormat, boolean>();
  return ({ records, fragments }, record) => {
    const { format, attributes } = records.originOf(record);
    if (!mayBeMadeUp.has(format))
      mayBeMadeUp.set(format, format.madeUpTexts?.some((text) => pattern.test(text)) ?? true);
    if (mayBeMadeUp.get(format) || records.flags[record] & Flag.Encoded || fragments.has(record)) return true;
    const bytes = records.blockOf(record);
    for (let at = records.byteStart[record], end = records.byteEnd[record]; at < end; at++) {
      if (bytes[at] !== DOT) continue;
      for (const [last, second, third] of endings) {
        if (bytes[at - 1] === last && bytes[at - 2] === second && (!third || bytes[at - 3] === third)) return true;
      }
    }
    return attributes.some(({ key }) => pattern.test(key));
  };
}
