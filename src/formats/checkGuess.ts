import type { Row, SpanRows } from '../trace/spanRows';
import { DAY, SECOND } from '../trace/time';
import { FormatError } from './errors';
import { parseObject } from './json/values';
import type { SpanSink } from './spanSink';

const START_OF_1971 = (365 * DAY) / SECOND;
/** Microseconds that are taken for milliseconds land millennia after this. */
const START_OF_2554 = 18_429_206_400;

interface Symptom {
  /** Completes "its spans would have …". */
  says: string;
  /** One span may well lack a name or an end. */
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

/**
 * Refuses a file whose spans, read in the format that their keys suggest, all lack something that any tracer records.
 * A sound file is cleared by its first span.
 */
export function checkGuess({ rows, formats }: SpanSink): void {
  for (const [format, { name, isCertain }] of formats) {
    if (!rows.origins.items.some((origin) => origin.format === format)) continue;
    let symptoms = SYMPTOMS;
    let [first, count] = [0, 0];
    for (let row = 0; row < rows.count && symptoms.length > 0; row++) {
      if (rows.originOf(row).format !== format) continue;
      if (count++ === 0) first = row;
      symptoms = symptoms.filter(({ shows }) => shows(rows, row));
    }
    const symptom = symptoms.find(({ minSpans }) => count >= minSpans);
    if (!symptom || isCertain === true || isCertain?.(parseObject(rows.bytesOf(first)))) continue;
    const advice = 'export the trace as OTLP, Jaeger or Zipkin JSON instead';
    throw new FormatError('not-traces', `looks like ${name}, but its spans would have ${symptom.says}; ${advice}`);
  }
}
