import type { TracePart } from '../trace/joinParts';
import type { RecordFormat, Row, SpanRows } from '../trace/spanRows';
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
  shows(rows: SpanRows, row: Row): boolean;
}

const SYMPTOMS: Symptom[] = [
  { says: 'no times', minSpans: 1, shows: (rows, row) => !(rows.startSeconds[row] >= 0) },
  { says: 'dates in 1970', minSpans: 2, shows: (rows, row) => !(rows.startSeconds[row] >= START_OF_1971) },
  { says: 'dates after 2553', minSpans: 1, shows: (rows, row) => rows.startSeconds[row] >= START_OF_2554 },
  { says: 'no durations', minSpans: 2, shows: (rows, row) => Number.isNaN(rows.duration[row]) },
  { says: 'no names', minSpans: 2, shows: (rows, row) => rows.nameOf(row) === '' },
  {
    says: 'no trace ID',
    minSpans: 2,
    shows: (rows, row) => /^0*$/.test(rows.traceIdOf(row) || rows.originOf(row).traceId),
  },
];

/** What all spans of one format lack, if anything. A sound file is cleared by its first span. */
function faultOf(rows: SpanRows, format: RecordFormat, { isCertain }: FormatName): string | undefined {
  if (isCertain === true || !rows.origins.items.some((origin) => origin.format === format)) return undefined;
  let symptoms = SYMPTOMS;
  let [first, count] = [0, 0];
  for (let row = 0; row < rows.count && symptoms.length > 0; row++) {
    if (rows.originOf(row).format !== format) continue;
    if (count++ === 0) first = row;
    symptoms = symptoms.filter(({ shows }) => shows(rows, row));
  }
  const symptom = symptoms.find(({ minSpans }) => count >= minSpans);
  return symptom && !isCertain?.(parseObject(rows.bytesOf(first))) ? symptom.says : undefined;
}

/**
 * Leaves out the spans of a format if, read as their keys suggest, they all lack something that any tracer records.
 * Refuses the file if no others remain.
 */
export function withoutWrongGuesses(parts: TracePart[], { rows, formats, notices, logs }: SpanSink): TracePart[] {
  let kept = parts;
  for (const [format, named] of formats) {
    const fault = faultOf(rows, format, named);
    if (!fault) continue;
    formats.delete(format);
    kept = kept
      .map((part) => ({ ...part, members: part.members.filter((row) => rows.originOf(row).format !== format) }))
      .filter(({ members }) => members.length > 0);
    const guess = `looks like ${named.name}, but its spans would have ${fault}`;
    if (kept.length === 0 && !logs?.rows.count)
      throw new FormatError('not-traces', `${guess}; export the trace as OTLP, Jaeger or Zipkin JSON instead`);
    notices.push(`has a part that ${guess}; it is left out`);
  }
  return kept;
}
