import type { Trace } from '../../trace/buildTrace';
import { recordOfRow } from '../../trace/readSpan';
import { attributeText, stringAttribute, type Attribute, type Resource } from '../../trace/span';
import type { Row } from '../../trace/spanRows';
import { findSpanById, NO_SPAN } from '../../trace/table';
import { mayContain } from './byteFilter';
import { keyedValuesReader } from '../attributes/keyedValues';
import { pacedLoop, type Pace } from '../common/pacing';

/** Making a reader for one key costs about as much as decoding this many spans. */
const HITS_BEFORE_SHORTCUT = 16;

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

/** Tells whether an attribute of a row or of its events holds the text. */
function attributeSearch(trace: Trace, text: SearchText): (row: Row) => boolean {
  const holds = attributeTest(text);
  const filters = text.terms.map((term) => mayContain(trace, term));
  const hitsByKey = new Map<string, number>();
  // Text that many spans have is mostly under one key, which can be read without decoding the rest.
  let shortcut: ((row: Row) => boolean) | undefined;
  return (row) => {
    if (!filters.some((mayHold) => mayHold(row))) return false;
    if (shortcut?.(row)) return true;
    const { attributes, events } = recordOfRow(trace, row);
    const key = (attributes.find(holds) ?? events.flatMap((event) => event.attributes).find(holds))?.key;
    if (key === undefined) return false;
    hitsByKey.set(key, (hitsByKey.get(key) ?? 0) + 1);
    // A resource's service.name is no attribute to bare text, but the reader would give it as one.
    if (!shortcut && hitsByKey.get(key) === HITS_BEFORE_SHORTCUT && key !== 'service.name') {
      const read = keyedValuesReader(trace, key);
      const valueHolds = (value: string): boolean => holds(stringAttribute(key, value));
      shortcut = (other) => {
        const { direct, ofEvents } = read(other);
        return direct.some(valueHolds) || ofEvents.some(valueHolds);
      };
    }
    return true;
  };
}

/** Which of `candidates` have a term as their ID, or in their name, service or any `key=value`, ignoring case. */
export async function spansWithText(
  trace: Trace,
  text: SearchText,
  candidates: Uint8Array,
  pace: Pace,
): Promise<Uint8Array> {
  const { table, rows } = trace;
  const [holds, attributeHolds] = [includesAny(text.terms), attributeTest(text)];
  const [inName, inService] = [table.names.map(holds), table.services.map(holds)];
  const inResource = new Map<Resource, boolean>();
  const inAttributes = attributeSearch(trace, text);

  const found = new Uint8Array(table.count);
  const { spanOf } = trace;
  // In arrival order, which reads the bytes front to back.
  await pacedLoop(table.count, pace, (row) => {
    const span = spanOf[row];
    if (!candidates[span]) return;
    const { resource } = rows.originOf(row);
    if (!inResource.has(resource)) inResource.set(resource, resource.attributes.some(attributeHolds));
    const inTable = inName[table.name[span]] || inService[table.service[span]];
    if (inTable || inResource.get(resource) || inAttributes(row)) found[span] = 1;
  });
  // An ID of zeros alone stands for no span.
  for (const id of text.terms.filter((term) => /[^0-]/.test(term))) {
    for (let span = findSpanById(table, id); span !== NO_SPAN; span = findSpanById(table, id, span + 1)) {
      found[span] = candidates[span];
    }
  }
  return found;
}
