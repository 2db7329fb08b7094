import type { RecordFormat, Origin } from '../../trace/spanRows';
import type { Resource, SpanRecord } from '../../trace/span';
import type { SpanSink } from '../spanSink';
import type { HeadFields } from './headFields';
import type { KeySet } from './keySet';
import { NEED_MORE, OPEN_LIST, OPEN_OBJECT, type JsonScanner } from './scanner';
import type { Skimmer } from './skim/skimmer';
import { parseObject, type Json, type JsonObject } from './values';

/** What the readers of JSON formats work with. */
export interface JsonReading {
  json: JsonScanner;
  fields: HeadFields;
  skimmer: Skimmer | null;
  sink: SpanSink;
}

/** A format whose spans are JSON objects. */
export interface JsonFormat extends RecordFormat {
  toRecord(span: JsonObject, origin?: Origin): SpanRecord;
}

export function jsonFormat(toRecord: JsonFormat['toRecord'], madeUpTexts?: readonly string[]): JsonFormat {
  return {
    toRecord,
    madeUpTexts,
    decode: (bytes, origin) => toRecord(parseObject(bytes), origin),
  };
}

/** A format in which each span is an object that stands alone: in a list, or one after another. */
export interface LoneSpanFormat extends JsonFormat {
  recognizes(span: JsonObject): boolean;
  /** Table flags that only the format knows. */
  flagsOf?(span: JsonObject): number;
  /** Reads the `process` beside a list of its spans, if that is not spelled as in Jaeger JSON. */
  resourceOf?(process: Json): Resource;
}

export const skipWhole = (json: JsonScanner): Promise<void> => json.whole(() => json.skipValue());

async function enter(json: JsonScanner, opener: number): Promise<boolean> {
  return json.whole(() => {
    if (json.peek() === opener) return opener === OPEN_LIST ? json.openList() : json.openObject();
    json.skipValue();
    return false;
  });
}

/** Streams through an object, skipping unknown members. `read` must consume the value. Anything else is skipped. */
export async function eachMember<Word extends string>(
  json: JsonScanner,
  known: KeySet<Word>,
  read: (key: Word) => Promise<unknown>,
): Promise<void> {
  for (let more = await enter(json, OPEN_OBJECT); more; more = await json.whole(() => json.nextMember())) {
    const key = await json.whole(() => json.key(known));
    await (key === '' ? skipWhole(json) : read(key));
  }
}

/** Streams through a list of things that may be large. Anything but a list is skipped. */
export async function eachElement(json: JsonScanner, read: () => Promise<void>): Promise<void> {
  for (let more = await enter(json, OPEN_LIST); more; more = await json.whole(() => json.nextElement())) await read();
}

/**
 * Streams through a list of spans, waiting only when the bytes run out. `read` is called again for a span that was not
 * whole, so it must change nothing before it has read all of it. It may go on to the end of a later span.
 */
export async function eachRecord(json: JsonScanner, read: () => void): Promise<void> {
  let more = await enter(json, OPEN_LIST);
  let start = 0;
  let afterElement = false;
  const readAvailable = (): void => {
    while (more) {
      start = json.pos;
      if (afterElement) more = json.nextElement();
      else if (json.peek() === OPEN_OBJECT) read();
      else json.skipValue();
      afterElement = !afterElement;
    }
  };
  while (more) {
    try {
      readAvailable();
    } catch (error) {
      if (error !== NEED_MORE) throw error;
      json.pos = start;
      await json.more();
    }
  }
}
