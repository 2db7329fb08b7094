import type { Trace } from '../../trace/buildTrace';
import { decodeAt } from '../../trace/readSpan';
import { attributeText, stringAttribute, type Attribute, type Resource } from '../../trace/span';
import type { RecordIndex } from '../../trace/spanRecords';
import { findSpanById, NO_SPAN } from '../../trace/table';
import { mayContain } from './byteFilter';
import { attributeReader, type AttributeReader } from '../attributes/attributeReader';
import { pacedBatches, type Pace } from '../common/pacing';

/** Making a reader for one key costs about as much as decoding this many spans. */
const HITS_BEFORE_SHORTCUT = 16;
/** Bounds how often a reader is made anew. */
const MAX_USUAL_KEYS = 16;

/** A span has the text if it has any one term. */
export interface SearchText {
  terms: string[];
  /** Attributes whose key holds one of these are not searched. */
  skippedKeys?: string[];
}

type TextTest = (text: string) => boolean;

function includesAny(pieces: string[]): TextTest {
  const lowered = pieces.map((piece) => piece.toLowerCase());
  return (text) => {
    const whole = text.toLowerCase();
    return lowered.some((piece) => whole.includes(piece));
  };
}

/** Tells whether an attribute's `key=value` holds the text, ignoring case. */
export function attributeTest({ terms, skippedKeys = [] }: SearchText): (attribute: Attribute) => boolean {
  const [holds, isSkipped] = [includesAny(terms), includesAny(skippedKeys)];
  return ({ key, value }) => holds(`${key}=${attributeText(value)}`) && !isSkipped(key);
}

/** Calls `found` for the records in which an attribute, or one of an event, holds the text. */
function attributeSearch(
  trace: Trace,
  text: SearchText,
  found: (record: RecordIndex) => void,
): (records: RecordIndex[]) => void {
  const holds = attributeTest(text);
  const filters = text.terms.map((term) => mayContain(trace, term));
  const hitsByKey = new Map<string, number>();
  // Text that many spans have is mostly under a few keys, which can be read without decoding the rest.
  const usualKeys: string[] = [];
  let readUsual: AttributeReader | undefined;
  let isCommon = false;

  function decode(record: RecordIndex): void {
    const { attributes, events } = decodeAt(trace, record);
    const key = (attributes.find(holds) ?? events.flatMap((event) => event.attributes).find(holds))?.key;
    if (key === undefined) return;
    found(record);
    hitsByKey.set(key, (hitsByKey.get(key) ?? 0) + 1);
    if (hitsByKey.get(key) !== HITS_BEFORE_SHORTCUT || usualKeys.length === MAX_USUAL_KEYS) return;
    const keys = [...usualKeys, key];
    usualKeys.push(key);
    readUsual = attributeReader((other) => keys.includes(other));
  }

  const mayHold = (record: RecordIndex): boolean => filters.some((filter) => filter(record));
  return (records) => {
    // Where most spans have the text, filtering them by their bytes first only adds to the work.
    const sifted = isCommon ? records : records.filter(mayHold);
    const hits = new Set<RecordIndex>();
    readUsual?.(
      trace,
      sifted,
      (record, _, key, value) => holds(stringAttribute(key, value)) && hits.add(record),
      () => false,
    );
    for (const record of sifted) {
      if (hits.has(record)) found(record);
      else if (!isCommon || mayHold(record)) decode(record);
    }
    isCommon = hits.size > records.length / 2;
  };
}

/** Which of `candidates` have a term as their ID, or in their name, service or any `key=value`, ignoring case. */
export async function spansWithText(
  trace: Trace,
  text: SearchText,
  candidates: Uint8Array,
  pace: Pace,
): Promise<Uint8Array> {
  const { table, records } = trace;
  const [holds, attributeHolds] = [includesAny(text.terms), attributeTest(text)];
  const [inName, inService] = [table.names.map(holds), table.services.map(holds)];
  const inResource = new Map<Resource, boolean>();
  const found = new Uint8Array(table.count);
  const { spanOf } = trace;
  const isUndecided = (record: RecordIndex): boolean => {
    const span = spanOf[record];
    if (!candidates[span]) return false;
    const { resource } = records.originOf(record);
    let isInResource = inResource.get(resource);
    if (isInResource === undefined) inResource.set(resource, (isInResource = resource.attributes.some(attributeHolds)));
    if (isInResource || inName[table.name[span]] || inService[table.service[span]]) found[span] = 1;
    return found[span] === 0;
  };
  // In arrival order, which reads the bytes front to back.
  await pacedBatches(
    table.count,
    pace,
    isUndecided,
    attributeSearch(trace, text, (record) => (found[spanOf[record]] = 1)),
  );
  // An ID of zeros alone stands for no span.
  for (const id of text.terms.filter((term) => /[^0-]/.test(term))) {
    for (let span = findSpanById(table, id); span !== NO_SPAN; span = findSpanById(table, id, span + 1)) {
      found[span] = candidates[span];
    }
  }
  return found;
}
