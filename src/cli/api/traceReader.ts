import type { Dependency } from '../../analysis/services/calls';
import type { Trace } from '../../trace/buildTrace';
import { Kind, KIND_NAMES } from '../../trace/table';
import type { EpochNanos } from '../../trace/time';
import type { Period, TraceQuery } from './traceQuery';

export interface Operation {
  name: string;
  /** Lower case, and empty if unspecified. */
  spanKind: string;
}

/** The questions that Jaeger's storage answers. */
export interface TraceReader {
  get(traceId: string): Trace | undefined;
  services(): string[];
  /** A name appears once for each kind that it has. */
  operations(service: string): Operation[];
  /** Newest first. */
  search(query: TraceQuery): Trace[] | Promise<Trace[]>;
  dependencies(period: Period): Dependency[] | Promise<Dependency[]>;
}

export const compare = <T extends string | EpochNanos>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

/** From each name and its kinds, one bit a kind. */
export function operationsOf(kindsByName: Iterable<[string, number]>): Operation[] {
  return [...kindsByName]
    .sort(([a], [b]) => compare(a, b))
    .flatMap(([name, kinds]) =>
      KIND_NAMES.flatMap((kindName, kind) =>
        kinds & (1 << kind) ? [{ name, spanKind: kind === Kind.Unspecified ? '' : kindName }] : [],
      ),
    );
}
