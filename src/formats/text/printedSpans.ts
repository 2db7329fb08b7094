import type { SpanRecord } from '../../trace/span';
import type { Line } from './documentFinder';

/** Reads the spans that an exporter prints as lines of labels and values. */
export interface PrintedSpans {
  /** False for a line that is not the exporter's. */
  take(line: Line): boolean;
  end(): void;
}

/** Gets each span with the number of its first line. */
export type AddPrinted = (record: SpanRecord, line: number) => void;
