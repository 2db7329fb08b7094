import type { Nanoseconds } from '../../trace/time';
import { append } from '../cohort/dictionary';
import type { Digest, Digests } from './digests';
import { kindFinder } from './requestKinds';
import { bothSides, type Sides } from './report';
import { BEFORE_AND_AFTER, type SideWords } from './sideWords';

/** What one trace has of one operation. A trace is one sample, however many spans it has, since they share their luck. */
export interface Sample {
  digest: Digest;
  /** Samples are compared only with those of the same kind of request. */
  kind: number;
  /** The row of `Digests.uses` to show. */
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

/** Some traces, looked up by operation. */
export class Samples {
  private readonly usesOf = new Map<number, number[]>();
  private readonly digestsOf = new Map<number, Digest[]>();
  private lastHandler?: { handler: number; samples: Sample[] };

  constructor(
    private readonly source: Digests,
    readonly digests: readonly Digest[],
    readonly kindOf: (digest: Digest) => number,
  ) {
    for (const digest of digests) {
      for (let use = digest.firstUse; use < digest.endUse; use++) {
        append(this.usesOf, source.uses.operation[use], use);
        append(this.digestsOf, source.uses.operation[use], digest);
      }
    }
  }

  get operations(): number[] {
    return [...this.usesOf.keys()];
  }

  hasFailures(operation: number): boolean {
    return this.usesOf.get(operation)?.some((use) => this.source.uses.failures[use] > 0) ?? false;
  }

  /** One for each trace, with its request's duration as the time. */
  get requests(): Sample[] {
    return this.digests.map((digest) => {
      const [time, errors] = [digest.duration, Number(digest.requestFailed)];
      return {
        digest,
        kind: this.kindOf(digest),
        use: digest.firstUse,
        count: 1,
        time,
        errors,
        failures: 0,
      };
    });
  }

  /** One for each trace and instance. Those of a trace are next to each other. */
  byInstance(operation: number): Sample[] {
    const { count, time, errors, failures } = this.source.uses;
    const digests = this.digestsOf.get(operation) ?? [];
    return (this.usesOf.get(operation) ?? []).map((use, at) => ({
      digest: digests[at],
      kind: this.kindOf(digests[at]),
      use,
      count: count[use],
      time: time[use],
      errors: errors[use],
      failures: failures[use],
    }));
  }

  /** One for each trace that has the operation. */
  of(operation: number): Sample[] {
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

  /** One for each trace that has the operation's handler. Where the operation did not run, it shows the handler. */
  inHandler(operation: number): HandlerSample[] {
    const { handler } = this.source.operations.all[operation];
    if (this.lastHandler?.handler !== handler) this.lastHandler = { handler, samples: this.of(handler) };
    return this.within(this.lastHandler.samples, operation);
  }

  /** The same for every trace, with the request in place of the handler. */
  inRequests(operation: number): HandlerSample[] {
    return this.within(this.requests, operation);
  }

  private within(outer: Sample[], operation: number): HandlerSample[] {
    const own = this.of(operation);
    // Both lists are in the order of the traces.
    let next = 0;
    return outer.map((runs) => {
      const { digest, kind } = runs;
      const isOwn = next < own.length && own[next].digest === digest;
      if (!isOwn) return { digest, kind, use: runs.use, count: 0, time: 0, errors: 0, failures: 0, runs };
      const { use, count, time, errors, failures } = own[next++];
      return { digest, kind, use, count, time, errors, failures, runs };
    });
  }
}

export const timePerCall = ({ time, count }: Sample): Nanoseconds => time / count;

/** Two sets of traces, ready to be held against each other. */
export interface Comparison extends Sides<Samples> {
  source: Digests;
  /** Those of either side. */
  operations: number[];
  words: SideWords;
}

export function comparisonOf(source: Digests, sides: Sides<readonly Digest[]>, words = BEFORE_AND_AFTER): Comparison {
  const kindOf = kindFinder(source, sides);
  const { before, after } = bothSides((side) => new Samples(source, sides[side], kindOf));
  return { source, before, after, words, operations: [...new Set([...before.operations, ...after.operations])] };
}
