/**
 * A layout tells the kernel how to read one format's spans. It is a tree of words: a word is a member name or an
 * attribute key to look for, with how to read its value and which column to write it to.
 *
 *     defineLayout({ operationName: text(Place.Name), duration: { read: Read.DurationMicros } })
 */
import type { Attribute } from '../../../trace/span';
import type { Origin } from '../../../trace/spanRecords';
import { HEAD_ATTRIBUTES, SpanHead } from '../../../trace/spanHead';
import { normalizeTraceId } from '../../../trace/ids';
import { PEER_KEYS } from '../../../trace/renamedKeys';
import { unquote } from '../bytesCache';
import { MAX_WORDS, Place, Read } from './protocol';

/** Decodes a value's bytes for the kernel. A number is stored as it is; the skimmer numbers any other result. */
export type Decoder = (bytes: Uint8Array, from: number, to: number) => number | string | Partial<Origin> | undefined;

export interface Member {
  read: Read;
  place?: Place;
  decode?: Decoder;
  /** The members or attribute keys within this one. */
  within?: Members;
  /** For `Read.Spans`: the layout of the spans in this member. */
  layout?: Layout;
}

/** Members by their name in the JSON. */
export type Members = Record<string, Member>;

/** The number by which the kernel knows a layout. */
export type Layout = number;

interface Word extends Member {
  /** The number of the layout, or of the word, that this word is nested in. */
  scope: number;
  spelling: string;
}

/** The words of all layouts. The kernel knows a word or a layout by its index here, and index 0 means "no word". */
export const words: (Word | null)[] = [null];

function addWords(scope: number, members: Members): void {
  for (const [spelling, member] of Object.entries(members)) {
    addWords(words.push({ ...member, scope, spelling }) - 1, member.within ?? {});
  }
}

export function defineLayout(members: Members): Layout {
  const layout = words.push(null) - 1;
  addWords(layout, members);
  if (words.length > MAX_WORDS) throw new Error('The kernel has no room for so many words.');
  return layout;
}

export const skipped = (...names: string[]): Members =>
  Object.fromEntries(names.map((name) => [name, { read: Read.Skip }]));

export const text = (place: Place, decode: Decoder = unquote): Member => ({ read: Read.Text, place, decode });

export const value = (place: Place, decode: Decoder): Member => ({ read: Read.Value, place, decode });

export const toTraceId: Decoder = (bytes, from, to) => normalizeTraceId(unquote(bytes, from, to));

export const traceId = (place: Place): Member => text(place, toTraceId);

/** Writes `number` to the column `place` if the member is a list with elements. */
export const unlessEmpty = (place: Place, number: number): Member => ({
  read: Read.NonEmpty,
  place,
  decode: () => number,
});

/**
 * A list of attributes. The kernel picks out the few keys that affect a span's kind, peer or flags, and `note` says
 * what the effect is. `moreKeys` are the format's own such keys.
 */
export function attributes(
  toAttribute: (...range: Parameters<Decoder>) => Attribute,
  note: (head: SpanHead, attribute: Attribute) => void,
  moreKeys: string[] = [],
): Member {
  const head = new SpanHead();
  const effectOn = (field: 'kind' | 'peer' | 'flags', place: Place): Member =>
    value(place, (...range) => {
      head.reset();
      note(head, toAttribute(...range));
      return head[field];
    });
  const [flags, peer] = [effectOn('flags', Place.Flags), effectOn('peer', Place.Peer)];
  return {
    read: Read.Attributes,
    within: {
      ...Object.fromEntries([...HEAD_ATTRIBUTES, ...moreKeys].map((key) => [key, flags])),
      'span.kind': effectOn('kind', Place.Kind),
      ...Object.fromEntries(PEER_KEYS.map((key) => [key, peer])),
    },
  };
}
