import { MILLISECOND, type Nanoseconds } from '../../trace/time';
import type { Severity } from './finding';

/** A stall must take this share of the request's time, which also keeps the stalls of a trace to a handful. */
const MIN_SHARE = 0.25;
/** In a very quick request, even a large share is too short to act on. */
const MIN_TIME = 50 * MILLISECOND;

/** Healthy systems stall too: CPU limits throttle in periods of 100 ms, and TCP sends a lost packet again after 200 ms. */
const MIN_WARNING_TIME = 250 * MILLISECOND;

/** Time in which no span shows work is worth a line from this length on. */
export const minNotableTime = (request: Nanoseconds): Nanoseconds => Math.max(MIN_TIME, request * MIN_SHARE);

export const severityOfStall = (longest: Nanoseconds): Severity => (longest >= MIN_WARNING_TIME ? 'warning' : 'info');
