import type { Trace } from '../../trace/buildTrace';
import type { TracePart } from '../../trace/joinParts';
import { Flag, hasFlag, Kind, KIND_NAMES, NO_SPAN, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';
import type { EpochNanos } from '../../trace/time';
import { TraceSet } from '../../trace/traceSet';
import { hasMatchingSpan, startsWithin, type Period, type TraceQuery } from './traceQuery';

export interface Operation {
  name: string;
  /** Lower case, and empty if unspecified. */
  spanKind: string;
}

export interface Dependency {
  parent: string;
  child: string;
  callCount: number;
}

const ALL_TIME: Period = {};

const compare = <T extends string | EpochNanos>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

function callerOf(table: SpanTable, span: SpanIndex): SpanIndex {
  const parent = table.parent[span];
  const isCall = parent !== NO_SPAN && table.service[parent] !== table.service[span];
  return isCall && !hasFlag(table, span, Flag.NoService) && !hasFlag(table, parent, Flag.NoService) ? parent : NO_SPAN;
}

/** Traces in memory, and the questions that Jaeger's storage answers. Parts can be added at any time. */
export class TraceStore {
  private readonly traces = new TraceSet();
  private readonly ignoreTimeRange: boolean;

  /** `ignoreTimeRange` suits a fixed set, such as files, which should be found whatever their date. */
  constructor({ ignoreTimeRange = false }: { ignoreTimeRange?: boolean } = {}) {
    this.ignoreTimeRange = ignoreTimeRange;
  }

  get size(): number {
    return this.traces.size;
  }

  add(parts: readonly TracePart[]): void {
    this.traces.add(parts);
  }

  get(traceId: string): Trace | undefined {
    return this.traces.get(traceId);
  }

  services(): string[] {
    const services = new Set<string>();
    for (const { table } of this.traces) for (const service of table.services) services.add(service);
    return [...services].sort();
  }

  /** A name appears once for each kind that it has. */
  operations(service: string): Operation[] {
    const kindsByName = new Map<string, number>();
    for (const { table } of this.traces) {
      const wanted = table.services.indexOf(service);
      for (let span = table.service.indexOf(wanted); span >= 0; span = table.service.indexOf(wanted, span + 1)) {
        const name = table.names[table.name[span]];
        kindsByName.set(name, (kindsByName.get(name) ?? 0) | (1 << table.kind[span]));
      }
    }
    return [...kindsByName]
      .sort(([a], [b]) => compare(a, b))
      .flatMap(([name, kinds]) =>
        KIND_NAMES.flatMap((kindName, kind) =>
          kinds & (1 << kind) ? [{ name, spanKind: kind === Kind.Unspecified ? '' : kindName }] : [],
        ),
      );
  }

  /** Newest first. */
  search(query: TraceQuery): Trace[] {
    const effective = this.ignoreTimeRange ? { ...query, period: ALL_TIME } : query;
    const found: Trace[] = [];
    for (const trace of [...this.traces].sort((a, b) => compare(b.table.startTime, a.table.startTime))) {
      if (found.length >= query.limit) break;
      if (hasMatchingSpan(trace, effective)) found.push(trace);
    }
    return found;
  }

  /** Counts the spans whose parent is in another service. */
  dependencies(period: Period): Dependency[] {
    const calls = new Map<string, Map<string, number>>();
    for (const { table } of this.traces) {
      const isInPeriod = startsWithin(table, this.ignoreTimeRange ? ALL_TIME : period);
      for (let span = 0; span < table.count; span++) {
        const caller = callerOf(table, span);
        if (caller === NO_SPAN || !isInPeriod(span)) continue;
        const [parent, child] = [serviceOf(table, caller), serviceOf(table, span)];
        const callees = calls.get(parent) ?? new Map<string, number>();
        calls.set(parent, callees.set(child, (callees.get(child) ?? 0) + 1));
      }
    }
    return [...calls]
      .flatMap(([parent, callees]) => [...callees].map(([child, callCount]) => ({ parent, child, callCount })))
      .sort((a, b) => compare(a.parent, b.parent) || compare(a.child, b.child));
  }
}
