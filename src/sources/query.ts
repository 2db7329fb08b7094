import { parseDuration } from '../trace/parseDuration';
import { formatIsoTime, MICROSECOND, type Nanoseconds } from '../trace/time';
import type { Tags } from './tags';

/** In microseconds since 1970, with both ends included. Each source has its own default for a missing end. */
export interface Period {
  start?: number;
  end?: number;
}

/** Plain JSON. One span must start in the period and meet all the conditions; an empty one is no condition. */
export interface TraceQuery extends Period {
  service?: string;
  operation?: string;
  /** Compared as text with the attributes of the span, its resource and its events. */
  tags?: Tags;
  /** Anything that `parseDuration` reads. */
  minDuration?: string;
  maxDuration?: string;
  /** The trace must have a failed span, which need not be the one that meets the other conditions. */
  withErrors?: boolean;
  /** In place of all the conditions above, for a source that has the capability. */
  traceQl?: string;
  limit: number;
}

/** As in Jaeger, a maximum of zero is no maximum. */
export function durationBounds(query: Partial<TraceQuery>): [min: Nanoseconds, max: Nanoseconds] {
  return [parseDuration(query.minDuration ?? '') ?? 0, parseDuration(query.maxDuration ?? '') || Infinity];
}

/** Without an end it ends now, and without a start it is `length` long. */
export function closedPeriod({ start, end = Date.now() * 1000 }: Period, length: Nanoseconds): Required<Period> {
  return { start: start ?? Math.max(0, end - length / MICROSECOND), end };
}

export const isoTime = (micros: number | undefined): string | undefined =>
  micros === undefined ? undefined : formatIsoTime(BigInt(Math.round(micros)) * 1000n);

/** For a source that holds its traces in memory, whatever their date. */
export const ANY_TIME: Required<Period> = { start: 0, end: Date.UTC(2200, 0) * 1000 };

/** Enough to see one trace in twenty go wrong, and few enough to fetch in seconds. */
export const DEFAULT_TRACES_PER_SIDE = 500;
