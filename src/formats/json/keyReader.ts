import type { Attribute } from '../../trace/span';
import type { KeyedAttributes, KeyReader } from '../../trace/spanRows';
import { BytesCache } from './bytesCache';
import { KeySet } from './keySet';
import { ObjectPatterns } from './objectPatterns';
import { JsonScanner, OPEN_LIST, OPEN_OBJECT, QUOTE } from './scanner';
import { fromObject, type JsonObject } from './values';

/** The members that hold a span's `{key, …}` objects, its events, and such objects in an event. */
export interface AttributeLayout {
  own: string;
  events: string;
  inEvent: string;
}

const KEY_MEMBER = new KeySet(['key'] as const);

/** Goes over bytes that were validated when they arrived. */
class Rescanner extends JsonScanner {
  constructor() {
    super({ next: async () => ({ done: true, value: undefined }) }, 0);
    this.finished = true;
  }

  moveTo(block: Uint8Array, from: number, to: number): void {
    if (block !== this.bytes) this.useBlock(block as Uint8Array<ArrayBuffer>);
    this.pos = from;
    this.end = to;
  }
}

/** Finds the attributes with one key by their place in a span's bytes, and decodes only those. */
export function jsonKeyReader(
  layout: AttributeLayout,
  toAttribute: (pair: JsonObject) => Attribute,
  key: string,
): KeyReader | null {
  // Any object without a key has the empty one.
  if (key === '') return null;
  const json = new Rescanner();
  const spanMembers = new KeySet([layout.own, layout.events]);
  const eventMembers = new KeySet([layout.inEvent]);
  const wanted = new KeySet([key]);
  const decoded = new BytesCache(fromObject(toAttribute));

  /** Skips an element of a list of attributes, and tells whether it may have the key. */
  function skipAttribute(): boolean {
    let mayHaveKey = false;
    if (json.peek() !== OPEN_OBJECT) json.skipValue();
    else {
      for (let more = json.openObject(); more; more = json.nextMember()) {
        const isKey = json.key(KEY_MEMBER) !== '';
        if (isKey && json.peek() === QUOTE) {
          json.string();
          mayHaveKey = json.match(wanted) !== '';
        } else {
          json.skipValue();
          mayHaveKey ||= isKey;
        }
      }
    }
    return mayHaveKey;
  }
  const ownPatterns = new ObjectPatterns(json, 'value', skipAttribute);
  const eventPatterns = new ObjectPatterns(json, 'value', skipAttribute);

  /** False where the attributes are a plain object, which is left to the decoder. */
  function readAttributes(patterns: ObjectPatterns<boolean>, into: Attribute[]): boolean {
    const first = json.peek();
    if (first !== OPEN_LIST) {
      json.skipValue();
      return first !== OPEN_OBJECT;
    }
    patterns.startList();
    for (let more = json.openList(); more; more = json.nextElement()) {
      const start = json.pos;
      const attribute = patterns.read() && decoded.get(json.bytes, start, json.pos);
      if (attribute && attribute.key === key) into.push(attribute);
    }
    return true;
  }

  function readEvent(into: Attribute[]): boolean {
    const earlier = into.length;
    for (let more = json.openObject(); more; more = json.nextMember()) {
      if (json.key(eventMembers) === '') {
        json.skipValue();
        continue;
      }
      if (into.length > earlier) into.length = earlier;
      if (!readAttributes(eventPatterns, into)) return false;
    }
    return true;
  }

  function readEvents(into: Attribute[]): boolean {
    if (json.peek() !== OPEN_LIST) json.skipValue();
    else {
      for (let more = json.openList(); more; more = json.nextElement()) {
        if (json.peek() !== OPEN_OBJECT) json.skipValue();
        else if (!readEvent(into)) return false;
      }
    }
    return true;
  }

  return (block, from, to) => {
    const found: KeyedAttributes = { own: [], ofEvents: [] };
    json.moveTo(block, from, to);
    for (let more = json.openObject(); more; more = json.nextMember()) {
      const member = json.key(spanMembers);
      // Of a repeated member the last counts, as in the decoder.
      if (member === '') json.skipValue();
      else if (
        !(member === layout.own ? readAttributes(ownPatterns, (found.own = [])) : readEvents((found.ofEvents = [])))
      ) {
        return null;
      }
    }
    return found;
  };
}
