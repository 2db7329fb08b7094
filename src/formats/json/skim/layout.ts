import type { Attribute } from '../../../trace/span';
import type { Origin } from '../../../trace/spanRows';
import { HEAD_ATTRIBUTES, SpanHead } from '../../../trace/spanHead';
import { normalizeTraceId } from '../../../trace/ids';
import { PEER_KEYS } from '../../../trace/renamedKeys';
import { unquote } from '../bytesCache';
import { MOST_WORDS, Place, Read } from './protocol';

/** A number goes into the record as it is. For a text or a part of an origin, the skimmer gives one. */
export type Decoder = (bytes: Uint8Array, from: number, to: number) => number | string | Partial<Origin> | undefined;

export interface Member {
  read: Read;
  place?: Place;
  decode?: Decoder;
  /** The members or attribute keys within this one. */
  within?: Members;
  /** Of its spans. */
  layout?: Layout;
}

/** By their spelling. */
export type Members = Record<string, Member>;

/** The members that one kind of span is skimmed for, as the number that the kernel knows them by. */
export type Layout = number;

export interface Word extends Member {
  scope: number;
  spelling: string;
}

/** Of all layouts. A word's position is its number, and 0 stands for none. */
export const words: (Word | null)[] = [null];

function addWords(scope: number, members: Members): void {
  for (const [spelling, member] of Object.entries(members)) {
    addWords(words.push({ ...member, scope, spelling }) - 1, member.within ?? {});
  }
}

export function defineLayout(members: Members): Layout {
  const layout = words.push(null) - 1;
  addWords(layout, members);
  if (words.length > MOST_WORDS) throw new Error('The kernel has no room for so many words.');
  return layout;
}

export const skipped = (...names: string[]): Members =>
  Object.fromEntries(names.map((name) => [name, { read: Read.Skip }]));

export const text = (place: Place, decode: Decoder = unquote): Member => ({ read: Read.Text, place, decode });

export const value = (place: Place, decode: Decoder): Member => ({ read: Read.Value, place, decode });

export const toTraceId: Decoder = (bytes, from, to) => normalizeTraceId(unquote(bytes, from, to));

export const traceId = (place: Place): Member => text(place, toTraceId);

/** Notes `number` for a list that has elements. */
export const unlessEmpty = (place: Place, number: number): Member => ({
  read: Read.NonEmpty,
  place,
  decode: () => number,
});

/** A list of attributes, which `note` reads into a head. `moreKeys` are those that it knows besides the usual ones. */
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
