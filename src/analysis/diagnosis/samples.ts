import type { Nanoseconds } from '../../trace/time';
import { groupBy } from '../common/lists';
import type { Digest, Digests } from './digests';
import { kindFinder } from './requestKinds';
import { bothSides, type Sides } from './report';
import { BEFORE_AND_AFTER, type SideWords } from './sideWords';

/** What one trace has of one operation. A trace is one sample, because its spans are not independent of each other. */
export interface Sample {
  digest: Digest;
  /** Samples are compared only with those of the same kind of request. */
  kind: number;
  /** The entry of `Digests.uses` to show. */
  use: number;
  count: number;
  time: Nanoseconds;
  errors: number;
  failures: number;
}

export interface HandlerSample extends Sample {
  /** What the same trace has of the handler. */
  runs: Sample;
}

/** Remembers the last result, since all tests of one operation follow each other. */
function lastOf<Result>(make: (operation: number) => Result): (operation: number) => Result {
  let last: { operation: number; result: Result } | undefined;
  return (operation) => {
    if (last?.operation !== operation) last = { operation, result: make(operation) };
    return last.result;
  };
}

/** What is stored of a sample: its trace's position, and its use's index, count, time, errors and failures. */
const FIELDS = 6;

/** Some traces, looked up by operation. The lists that it gives are shared, and must not be changed. */
export class Samples {
  /** One for each trace, with its request's duration as the time. */
  readonly requests: Sample[];
  /** In order of first appearance. */
  readonly operations: number[] = [];
  /** The uses sorted by operation, so that reading those of one does not jump about in memory. */
  private readonly sorted: Float64Array;
  /** By operation: where its uses start in `sorted`. Those of the next one follow. */
  private readonly starts: Int32Array;
  private readonly failing = new Set<number>();

  constructor(
    private readonly source: Digests,
    readonly digests: readonly Digest[],
    readonly kindOf: (digest: Digest) => number,
  ) {
    const { operation, count, time, errors, failures } = source.uses;
    this.requests = digests.map((digest) => {
      const [time, errors] = [digest.duration, Number(digest.requestFailed)];
      return { digest, kind: kindOf(digest), use: digest.firstUse, count: 1, time, errors, failures: 0 };
    });
    const starts = (this.starts = new Int32Array(source.operations.all.length + 2));
    for (const { firstUse, endUse } of digests) {
      for (let use = firstUse; use < endUse; use++) {
        if (starts[operation[use] + 2] === 0) this.operations.push(operation[use]);
        starts[operation[use] + 2] += FIELDS;
        if (failures[use] > 0) this.failing.add(operation[use]);
      }
    }
    for (let at = 2; at < starts.length; at++) starts[at] += starts[at - 1];
    const sorted = (this.sorted = new Float64Array(starts[starts.length - 1]));
    digests.forEach(({ firstUse, endUse }, trace) => {
      for (let use = firstUse; use < endUse; use++) {
        const at = (starts[operation[use] + 1] += FIELDS) - FIELDS;
        sorted[at] = trace;
        sorted[at + 1] = use;
        sorted[at + 2] = count[use];
        sorted[at + 3] = time[use];
        sorted[at + 4] = errors[use];
        sorted[at + 5] = failures[use];
      }
    });
  }

  hasFailures(operation: number): boolean {
    return this.failing.has(operation);
  }

  /** One for each trace and instance. Those of a trace are next to each other. */
  byInstance(operation: number): Sample[] {
    const { sorted, starts, requests } = this;
    const samples: Sample[] = [];
    for (let at = starts[operation]; at < starts[operation + 1]; at += FIELDS) {
      const { digest, kind } = requests[sorted[at] | 0];
      samples.push({
        digest,
        kind,
        use: sorted[at + 1] | 0,
        count: sorted[at + 2] | 0,
        time: sorted[at + 3],
        errors: sorted[at + 4] | 0,
        failures: sorted[at + 5] | 0,
      });
    }
    return samples;
  }

  /** One for each trace that has the operation. */
  readonly of = lastOf((operation) => this.byTrace(operation));

  private readonly ofHandler = lastOf((handler) => this.of(handler));

  /** One for each trace that has the operation's handler. Where the operation did not run, it shows the handler. */
  readonly inHandler = lastOf((operation) => {
    const own = this.of(operation);
    return within(this.ofHandler(this.source.operations.all[operation].handler), own);
  });

  /** Like `inHandler`, but one for every trace, with the request in place of the handler. */
  inRequests(operation: number): HandlerSample[] {
    return within(this.requests, this.of(operation));
  }

  private byTrace(operation: number): Sample[] {
    const samples: Sample[] = [];
    for (const sample of this.byInstance(operation)) {
      const last = samples.at(-1);
      if (last?.digest !== sample.digest) {
        samples.push(sample);
        continue;
      }
      if ((sample.failures - last.failures || timePerCall(sample) - timePerCall(last)) > 0) last.use = sample.use;
      last.count += sample.count;
      last.time += sample.time;
      last.errors += sample.errors;
      last.failures += sample.failures;
    }
    return samples;
  }
}

/** Both lists are in the order of the traces. */
function within(outer: Sample[], own: Sample[]): HandlerSample[] {
  let next = 0;
  return outer.map((runs) => {
    const { digest, kind } = runs;
    const isOwn = next < own.length && own[next].digest === digest;
    if (!isOwn) return { digest, kind, use: runs.use, count: 0, time: 0, errors: 0, failures: 0, runs };
    const { use, count, time, errors, failures } = own[next++];
    return { digest, kind, use, count, time, errors, failures, runs };
  });
}

export const timePerCall = ({ time, count }: Sample): Nanoseconds => time / count;

/** Two sets of traces, ready to be held against each other. */
export interface Comparison extends Sides<Samples> {
  source: Digests;
  /** The operations of either side, grouped by handler. */
  operations: number[];
  words: SideWords;
}

export function comparisonOf(source: Digests, sides: Sides<readonly Digest[]>, words = BEFORE_AND_AFTER): Comparison {
  const kindOf = kindFinder(source, sides);
  const { before, after } = bothSides((side) => new Samples(source, sides[side], kindOf));
  const all = new Set([...before.operations, ...after.operations]);
  const operations = groupBy(all, (one) => source.operations.all[one].handler).flat();
  return { source, before, after, words, operations };
}
