import { CallCounter, type Dependency } from '../../analysis/services/calls';
import type { Trace } from '../../trace/buildTrace';
import type { TracePart } from '../../trace/joinParts';
import { TraceSet } from '../../trace/traceSet';
import { compare, operationsOf, type Operation, type TraceReader } from './traceReader';
import { hasMatchingSpan, startsWithin, type Period, type TraceQuery } from './traceQuery';

const ALL_TIME: Period = {};

/** A set of traces that is read once and then kept, such as files. */
export class TraceStore implements TraceReader {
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

  operations(service: string): Operation[] {
    const kindsByName = new Map<string, number>();
    for (const { table } of this.traces) {
      const wanted = table.services.indexOf(service);
      for (let span = table.service.indexOf(wanted); span >= 0; span = table.service.indexOf(wanted, span + 1)) {
        const name = table.names[table.name[span]];
        kindsByName.set(name, (kindsByName.get(name) ?? 0) | (1 << table.kind[span]));
      }
    }
    return operationsOf(kindsByName);
  }

  search(query: TraceQuery): Trace[] {
    const effective = this.ignoreTimeRange ? { ...query, period: ALL_TIME } : query;
    const found: Trace[] = [];
    for (const trace of [...this.traces].sort((a, b) => compare(b.table.startTime, a.table.startTime))) {
      if (found.length >= query.limit) break;
      if (hasMatchingSpan(trace, effective)) found.push(trace);
    }
    return found;
  }

  dependencies(period: Period): Dependency[] {
    const calls = new CallCounter();
    for (const { table } of this.traces) {
      calls.addTrace(table, startsWithin(table, this.ignoreTimeRange ? ALL_TIME : period));
    }
    return calls.dependencies();
  }
}
