import type { Trace } from '../../trace/buildTrace';
import { readRecord, resourceOf } from '../../trace/readSpan';
import { attributeText } from '../../trace/span';
import { Flag, hasFlag, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Pace } from '../common/pacing';

/** The attributes of a trace, or of a sample of a large one. */
interface Vocabulary {
  /** For each key, the spans that have it and those that have each of its values. */
  keys: Map<string, { spans: number; values: Map<string, number> }>;
  /** Every span was read, so the counts are exact. */
  isWhole: boolean;
}

// Suggestions must come while the user types, so a large trace is only sampled. A rare key or value may be missed.
export const MAX_SAMPLED_SPANS = 3000;
const MAX_SAMPLED_BYTES = 16e6;
const MAX_VALUE_LENGTH = 200;

/** Rare keys mostly come with a rare name or a failure, so those go first, and then an even spread. */
function sampleOf(table: SpanTable): SpanIndex[] {
  const sample = new Set<SpanIndex>();
  const [seenName, seenService] = [new Uint8Array(table.names.length), new Uint8Array(table.services.length)];
  let failures = 0;
  for (let span = 0; span < table.count && sample.size < MAX_SAMPLED_SPANS / 2; span++) {
    const isNew = !seenName[table.name[span]] || !seenService[table.service[span]];
    if (isNew || (hasFlag(table, span, Flag.Error) && failures++ < MAX_SAMPLED_SPANS / 10)) sample.add(span);
    seenName[table.name[span]] = seenService[table.service[span]] = 1;
  }
  const step = table.count <= MAX_SAMPLED_SPANS ? 1 : Math.ceil(table.count / (MAX_SAMPLED_SPANS - sample.size));
  for (let span = 0; span < table.count; span += step) sample.add(span);
  return [...sample];
}

async function readVocabulary(trace: Trace, pace: Pace): Promise<Vocabulary> {
  const { table, records, recordOf } = trace;
  const keys: Vocabulary['keys'] = new Map();
  const sample = sampleOf(table);
  let [read, bytes] = [0, 0];
  for (; read < sample.length && bytes < MAX_SAMPLED_BYTES; read++) {
    const span = sample[read];
    const record = readRecord(trace, span);
    const ofSpan = new Map<string, Set<string>>();
    for (const { key, value } of [record, resourceOf(trace, span), ...record.events].flatMap((one) => one.attributes)) {
      ofSpan.set(key, (ofSpan.get(key) ?? new Set<string>()).add(attributeText(value)));
    }
    for (const [key, texts] of ofSpan) {
      const entry = keys.get(key) ?? { spans: 0, values: new Map<string, number>() };
      keys.set(key, entry);
      entry.spans++;
      for (const text of texts) {
        if (text.length <= MAX_VALUE_LENGTH) entry.values.set(text, (entry.values.get(text) ?? 0) + 1);
      }
    }
    bytes += records.byteEnd[recordOf[span]] - records.byteStart[recordOf[span]];
    await pace(read, sample.length);
  }
  return { keys, isWhole: read === table.count };
}

const known = new WeakMap<Trace, Vocabulary>();

export async function vocabularyOf(trace: Trace, pace: Pace): Promise<Vocabulary> {
  const vocabulary = known.get(trace) ?? (await readVocabulary(trace, pace));
  known.set(trace, vocabulary);
  return vocabulary;
}
