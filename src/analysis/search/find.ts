import type { Trace } from '../../trace/buildTrace';
import { readRecord } from '../../trace/readSpan';
import { attributeText, type Attribute, type Resource } from '../../trace/span';
import { findSpanById, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { mayContain } from './byteFilter';
import { pacedLoop, unpaced, type Pace } from '../pacing';

interface FindTerms {
  /** As typed, for comparing with IDs. */
  typed: string[];
  lowered: string[];
  /** Attributes whose key holds one of these are not searched. */
  skippedKeys: string[];
}

function parseTerms(text: string): FindTerms {
  const terms: FindTerms = { typed: [], lowered: [], skippedKeys: [] };
  for (const [word, phrase] of text.matchAll(/"([^"]*)"(?=\s|$)|\S+/g)) {
    if (phrase === undefined && /^-./.test(word)) terms.skippedKeys.push(word.slice(1).toLowerCase());
    else if (phrase !== '') terms.typed.push(phrase ?? word);
  }
  terms.lowered = terms.typed.map((term) => term.toLowerCase());
  return terms;
}

const includesAny = (text: string, terms: string[]): boolean => {
  const lowered = text.toLowerCase();
  return terms.some((term) => lowered.includes(term));
};

function attributeMatches({ key, value }: Attribute, { lowered, skippedKeys }: FindTerms): boolean {
  if (skippedKeys.length > 0 && includesAny(key, skippedKeys)) return false;
  return includesAny(`${key}=${attributeText(value)}`, lowered);
}

function markIds(table: SpanTable, terms: FindTerms, matched: Uint8Array): void {
  for (const term of terms.typed.filter((typed) => /[^0-]/.test(typed))) {
    for (let span = findSpanById(table, term); span !== NO_SPAN; span = findSpanById(table, term, span + 1)) {
      matched[span] = 1;
    }
  }
}

/**
 * The spans that the find box matches, in table order. Any one term suffices: a span ID, or a substring, ignoring case,
 * of the name, the service, or the `key=value` of a span, resource or event attribute.
 */
export async function findSpans(trace: Trace, text: string, pace: Pace = unpaced): Promise<Int32Array> {
  const { table, rows, spanOf } = trace;
  const terms = parseTerms(text);
  if (terms.lowered.length === 0) return new Int32Array(0);

  const matched = new Uint8Array(table.count);
  markIds(table, terms, matched);
  const nameMatches = table.names.map((name) => includesAny(name, terms.lowered));
  const serviceMatches = table.services.map((service) => includesAny(service, terms.lowered));
  const anyMatches = (attributes: Attribute[]): boolean => attributes.some((one) => attributeMatches(one, terms));
  const resourceMatches = new Map<Resource, boolean>();
  const filters = terms.lowered.map((term) => mayContain(trace, term));

  const matches = (span: SpanIndex, row: number): boolean => {
    if (nameMatches[table.name[span]] || serviceMatches[table.service[span]]) return true;
    const { resource } = rows.originOf(row);
    if (!resourceMatches.has(resource)) resourceMatches.set(resource, anyMatches(resource.attributes));
    if (resourceMatches.get(resource)) return true;
    if (!filters.some((filter) => filter(row))) return false;
    const { attributes, events } = readRecord(trace, span);
    return anyMatches(attributes) || events.some((event) => anyMatches(event.attributes));
  };
  // In arrival order, which reads the bytes front to back.
  await pacedLoop(table.count, pace, (row) => {
    if (!matched[spanOf[row]] && matches(spanOf[row], row)) matched[spanOf[row]] = 1;
  });
  return indexesOf(matched);
}

/** The positions at which `mask` is not zero. */
export function indexesOf(mask: Uint8Array): Int32Array {
  const indexes = new Int32Array(mask.length);
  let count = 0;
  for (let index = 0; index < mask.length; index++) if (mask[index]) indexes[count++] = index;
  return indexes.slice(0, count);
}
