import { MICROSECOND, MILLISECOND } from '../../trace/time';

/** The main numbers that decide what counts as a change. The benchmark varies each, to show that none is critical. */
export const THRESHOLDS = {
  /** The accepted chance of a false alarm where nothing changed. It is divided among the operations. */
  falseAlarms: 0.01,
  /** A change with less surprise (p above about 0.03) is not even a lead. Lower would list more noise. */
  minLeadSurprise: 1.5,

  /** Added to a time before taking ratios, since below it the scheduler and the tracer make most of a span. */
  timeFloor: 100 * MICROSECOND,
  /** The least standard deviation assumed for the logarithms of times. Timings differ by a tenth from run to run. */
  minSpread: 0.1,
  /** Some tracers round to milliseconds, so a change must add this much to a request. */
  minAddedTime: MILLISECOND,
  /** An operation's median drifts by half with load and caches, so it must move by this factor... */
  minTimeRatio: 2,
  /** ...and by this share of the requests that it is in, or nobody would notice. */
  minRequestShare: 0.05,
  /** Or else the requests themselves moved by this factor, and the operation with them. */
  minRequestRatio: 1.2,
  /** A call is slow at this many times the other side's 90th percentile, which an ordinary tail seldom reaches. */
  slowFactor: 2,

  /** Slow or failed traces must be this many times as common, since their share swings more than a median does. */
  minShareRatio: 2,
  /**
   * A call or log line counts as "always" or "never" there with up to this share of exceptions. With more, it depends
   * on the input.
   */
  maxExceptions: 0.1,
  /** Calls multiplied if there are this many times as many. Fewer is more likely a longer list in the input. */
  minCountRatio: 1.5,
};

export type Thresholds = typeof THRESHOLDS;
