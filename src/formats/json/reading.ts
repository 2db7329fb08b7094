import type { RecordFormat, Origin } from '../../trace/spanRecords';
import type { Resource, SpanRecord } from '../../trace/span';
import type { SpanSink } from '../spanSink';
import type { HeadFields } from './headFields';
import type { KeySet } from './keySet';
import { NEED_MORE, OPEN_LIST, OPEN_OBJECT, type JsonScanner } from './scanner';
import type { Groups, Skimmer } from './skim/skimmer';
import { parseObject, type Json, type JsonObject } from './values';

/** Where a span's bytes are, and the table flags that their spelling calls for. */
export interface Place {
  bytes: Uint8Array;
  from: number;
  to: number;
  flags: number;
}

export function placeSince(json: JsonScanner, from: number): Place {
  return { bytes: json.bytes, from, to: json.pos, flags: json.flagsSince(from) };
}

/** What the readers of JSON formats work with. */
export interface JsonReading {
  json: JsonScanner;
  fields: HeadFields;
  skimmer: Skimmer | null;
  sink: SpanSink;
  /** A reader sets it if further documents of the input are likely to be of a kind that can be skimmed whole. */
  likelyDocuments?: Groups;
  /** How many lists and objects the scanner is inside. */
  readonly depth: number;
  /** Reads the value at the scanner down to its spans, whatever their format. */
  readValue(): Promise<void>;
  /**
   * Takes in an object, if it is of any format that can be read or named. `originIn` serves a span that has no resource of its own. Call it
   * within `whole` or `eachRecord`, which try again once a format's code has loaded.
   */
  addSpan(object: JsonObject, place: Place, originIn?: (format: JsonFormat) => Origin): boolean;
  /** This input's single instance of a class that is costly to construct. */
  shared<T>(Class: new (reading: JsonReading) => T): T;
}

/** A format whose spans are JSON objects. */
export interface JsonFormat extends RecordFormat {
  toRecord(span: JsonObject, origin?: Origin): SpanRecord;
  /** Table flags that only the format knows. */
  flagsOf?(span: JsonObject): number;
  /** Reads the `process` beside a list of its spans, if that is not spelled as in Jaeger JSON. */
  resourceOf?(process: Json): Resource;
}

export function jsonFormat(toRecord: JsonFormat['toRecord'], madeUpTexts?: readonly string[]): JsonFormat {
  return {
    toRecord,
    madeUpTexts,
    decode: (bytes, origin) => toRecord(parseObject(bytes), origin),
  };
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
