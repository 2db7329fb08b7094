import type { TracePart } from '../trace/joinParts';
import type { RecordFormat, RecordIndex, SpanRecords } from '../trace/spanRecords';
import { DAY, SECOND } from '../trace/time';
import { FormatError } from './errors';
import { parseObject } from './json/values';
import type { FormatName, SpanSink } from './spanSink';

const START_OF_1971 = (365 * DAY) / SECOND;
/** Microseconds that are taken for milliseconds land millennia after this. */
const START_OF_2554 = 18_429_206_400;

interface Symptom {
  /** Completes "its spans would have …". */
  says: string;
  /** How many spans it takes to judge, since a single span may well lack a name or an end. */
  minSpans: number;
  shows(records: SpanRecords, record: RecordIndex): boolean;
}

const SYMPTOMS: Symptom[] = [
  { says: 'no times', minSpans: 1, shows: (records, record) => !(records.startSeconds[record] >= 0) },
  { says: 'dates in 1970', minSpans: 2, shows: (records, record) => !(records.startSeconds[record] >= START_OF_1971) },
  { says: 'dates after 2553', minSpans: 1, shows: (records, record) => records.startSeconds[record] >= START_OF_2554 },
  { says: 'no durations', minSpans: 2, shows: (records, record) => Number.isNaN(records.duration[record]) },
  { says: 'no names', minSpans: 2, shows: (records, record) => records.nameOf(record) === '' },
  {
    says: 'no trace ID',
    minSpans: 2,
    shows: (records, record) => /^0*$/.test(records.traceIdOf(record) || records.originOf(record).traceId),
  },
];

/** What all spans of one format lack, if anything. A sound file is cleared by its first span. */
function faultOf(records: SpanRecords, format: RecordFormat, { isCertain }: FormatName): string | undefined {
  if (isCertain === true || !records.origins.items.some((origin) => origin.format === format)) return undefined;
  let symptoms = SYMPTOMS;
  let [first, count] = [0, 0];
  for (let record = 0; record < records.count && symptoms.length > 0; record++) {
    if (records.originOf(record).format !== format) continue;
    if (count++ === 0) first = record;
    symptoms = symptoms.filter(({ shows }) => shows(records, record));
  }
  const symptom = symptoms.find(({ minSpans }) => count >= minSpans);
  return symptom && !isCertain?.(parseObject(records.bytesOf(first))) ? symptom.says : undefined;
}

/**
 * Leaves out the spans of a format if, read as their keys suggest, they all lack something that any tracer records.
 * Refuses the file if no others remain.
 */
export function withoutWrongGuesses(parts: TracePart[], { records, formats, notices, logs }: SpanSink): TracePart[] {
  let kept = parts;
  for (const [format, named] of formats) {
    const fault = faultOf(records, format, named);
    if (!fault) continue;
    formats.delete(format);
    kept = kept
      .map((part) => ({
        ...part,
        members: part.members.filter((record) => records.originOf(record).format !== format),
      }))
      .filter(({ members }) => members.length > 0);
    const guess = `looks like ${named.name}, but its spans would have ${fault}`;
    if (kept.length === 0 && !logs?.records.count)
      throw new FormatError('not-traces', `${guess}; export the trace as OTLP, Jaeger or Zipkin JSON instead`);
    notices.push(`has a part that ${guess}; it is left out`);
  }
  return kept;
}
