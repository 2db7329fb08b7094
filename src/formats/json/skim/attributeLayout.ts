import { EVENT_TIME, type KeyTest } from '../../../trace/attributeScan';
import { memoize } from '../../../trace/memoize';
import { stringAttribute, type Attribute } from '../../../trace/span';
import type { Nanoseconds } from '../../../trace/time';
import { asNanos, asObject, parseExact, type Json, type JsonObject } from '../values';
import { defineLayout, skipped, type Decoder, type Layout, type Member, type Members } from './layout';
import { Read } from './protocol';

/** Attributes that the decoder derives from other members, such as a span's status, by the member's name. */
type MadeUp = Record<string, (value: Json) => Attribute[]>;

/** How a format spells the attributes of a span. */
export interface AttributeSpelling {
  toAttribute: (pair: JsonObject) => Attribute;
  /** The members that hold a span's `{key, …, value}` objects, its events, and such objects in an event. */
  lists: { own: string; events: string; inEvent: string };
  eventTime: { names: string[]; unit: Nanoseconds };
  /** The span's other members, which are skipped faster for being named. */
  others: string[];
  madeUp?: {
    ofSpan: MadeUp;
    ofEvent: MadeUp;
    /** The keys that the decoder adds or removes. A span that has one as a real attribute is left to the decoder. */
    keys: readonly string[];
  };
}

/**
 * An opening is an attribute's JSON up to its value, such as `{"key":"url","value":{"stringValue":`, and the token is
 * the value's JSON. This says how to turn the token into attributes.
 */
export interface Opening {
  /**
   * Set if a string or number token is, unchanged, the value of the attribute with this key. Then `read` is skipped.
   */
  plainKey?: string;
  needsDecoder?: boolean;
  read: (token: string) => Attribute[];
}

/** Learns what an opening means by running the format's own decoder on it with a dummy value. */
function attributeOpening(text: string, { toAttribute }: AttributeSpelling): Opening & { key: string } {
  const closers = /"value"\s*:\s*\{\s*"(?:[^"\\]|\\.)*"\s*:\s*$/.test(text) ? '}}' : '}';
  const decode = (token: string): Attribute => toAttribute(asObject(parseExact(text + token + closers)));
  const { key, value } = decode('"x"');
  return { key, plainKey: value === 'x' ? key : undefined, read: memoize((token) => [decode(token)]) };
}

function timeOpening(unit: Nanoseconds): Opening {
  const zeros = String(unit).slice(1);
  const textOf = (token: string): string => {
    const digits = /^"?(\d{1,19})"?$/.exec(token)?.[1];
    return digits ? digits + zeros : token && String(asNanos(parseExact(token), unit) ?? '');
  };
  return { read: (token) => [stringAttribute(EVENT_TIME, textOf(token))] };
}

/** Interprets an opening's text. Undefined if the scan does not want that attribute. */
type Meaning = (text: string, wants: KeyTest) => Opening | undefined;

/** The kernel tells words apart by their decoder, so each meaning gets a dummy decoder as its key. */
export const meanings = new Map<Decoder, Meaning>();

function member(read: Read, meaning: Meaning, within?: Members): Member {
  const decode: Decoder = () => undefined;
  meanings.set(decode, meaning);
  return { read, decode, within };
}

export function layoutOf(spelling: AttributeSpelling): Layout {
  const { lists, eventTime, others, madeUp } = spelling;
  const wantsMadeUp = (wants: KeyTest): boolean => madeUp?.keys.some(wants) ?? false;
  const attributes = member(Read.Attributes, (text, wants) => {
    const opening = attributeOpening(text, spelling);
    if (madeUp?.keys.includes(opening.key) && wantsMadeUp(wants)) return { ...opening, needsDecoder: true };
    return wants(opening.key) ? opening : undefined;
  });
  const tokens = (makers: MadeUp = {}): Members => {
    const entries = Object.entries(makers).map(([name, make]): [string, Member] => {
      const read = (wants: KeyTest) => (token: string) => make(parseExact(token)).filter(({ key }) => wants(key));
      return [
        name,
        member(Read.Token, (_, wants) => (wantsMadeUp(wants) ? { read: memoize(read(wants)) } : undefined)),
      ];
    });
    return Object.fromEntries(entries);
  };
  const time: Meaning = (_, wants) => (wants(EVENT_TIME) ? timeOpening(eventTime.unit) : undefined);
  const ofEvent: Members = {
    ...Object.fromEntries(eventTime.names.map((name) => [name, member(Read.Token, time)])),
    ...tokens(madeUp?.ofEvent),
    [lists.inEvent]: attributes,
  };
  return defineLayout({
    ...skipped(...others),
    ...tokens(madeUp?.ofSpan),
    [lists.own]: attributes,
    [lists.events]: member(Read.Events, time, ofEvent),
  });
}
