import type { Trace } from '../../trace/buildTrace';
import { unpaced, type Pace } from '../common/pacing';
import { spansWithText, type SearchText } from './textSearch';

/** Words and `"quoted phrases"` are terms, and `-word` skips the keys that hold it. */
function parseFindText(text: string): SearchText {
  const terms: string[] = [];
  const skippedKeys: string[] = [];
  for (const [word, phrase] of text.matchAll(/"([^"]*)"(?=\s|$)|\S+/g)) {
    if (phrase === undefined && /^-./.test(word)) skippedKeys.push(word.slice(1));
    else if (phrase !== '') terms.push(phrase ?? word);
  }
  return { terms, skippedKeys };
}

/** The spans that the find box matches, in table order. */
export async function findSpans(trace: Trace, text: string, pace: Pace = unpaced): Promise<Int32Array> {
  const wanted = parseFindText(text);
  if (wanted.terms.length === 0) return new Int32Array(0);
  return indexesOf(await spansWithText(trace, wanted, new Uint8Array(trace.table.count).fill(1), pace));
}

/** The positions at which `mask` is not zero. */
export function indexesOf(mask: Uint8Array): Int32Array {
  const indexes = new Int32Array(mask.length);
  let count = 0;
  for (let index = 0; index < mask.length; index++) if (mask[index]) indexes[count++] = index;
  return indexes.slice(0, count);
}
