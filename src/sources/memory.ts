import { CallCounter, type Dependency } from '../analysis/services/calls';
import type { TracePart } from '../trace/joinParts';
import { LogSet } from '../trace/logs/logSet';
import { Kind, KIND_NAMES } from '../trace/table';
import type { EpochNanos } from '../trace/time';
import { TraceSet } from '../trace/traceSet';
import { SourceError } from './errors';
import { BASIC, type Capabilities } from './kinds';
import { startsWithin, traceMatcher } from './matcher';
import type { Period, TraceQuery } from './query';
import type { Listed, LoadedTrace, Operation, SearchHit, TraceSource } from './source';
import { hitOf } from './summaries';

export const compare = <T extends string | EpochNanos>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

/** Makes operations from each span name and its bit set of kinds. */
export function operationsOf(kindsByName: Iterable<[string, number]>): Operation[] {
  return [...kindsByName]
    .sort(([a], [b]) => compare(a, b))
    .flatMap(([name, kinds]) =>
      KIND_NAMES.flatMap((kindName, kind) =>
        kinds & (1 << kind) ? [{ name, spanKind: kind === Kind.Unspecified ? '' : kindName }] : [],
      ),
    );
}

/** What a search form and the order of results need. One pass over the traces makes it, and keeps none of them. */
interface Catalog {
  /** For each service, its span names and their kinds, one bit a kind. */
  kindsByService: Map<string, Map<string, number>>;
  /** Positions in the set. */
  newestFirst: number[];
}

function catalogOf(traces: TraceSet): Catalog {
  const kindsByService = new Map<string, Map<string, number>>();
  const startTimes: EpochNanos[] = [];
  for (const { table } of traces) {
    startTimes.push(table.startTime);
    const ofServices = table.services.map(
      (service) => kindsByService.get(service) ?? kindsByService.set(service, new Map()).get(service)!,
    );
    for (let span = 0; span < table.count; span++) {
      const [kindsByName, name] = [ofServices[table.service[span]], table.names[table.name[span]]];
      kindsByName.set(name, (kindsByName.get(name) ?? 0) | (1 << table.kind[span]));
    }
  }
  return { kindsByService, newestFirst: [...startTimes.keys()].sort((a, b) => compare(startTimes[b], startTimes[a])) };
}

/** A set of traces that is read once and then kept, such as files. A search gives the newest first. */
export class MemorySource implements TraceSource {
  readonly description = 'traces in memory';
  readonly capabilities: Capabilities;
  private readonly traces: TraceSet;
  private knownCatalog?: Catalog;

  constructor({ isFixedSet = false, logs = new LogSet() } = {}) {
    this.traces = new TraceSet([], logs);
    this.capabilities = { ...BASIC, isFixedSet };
  }

  get size(): number {
    return this.traces.size;
  }

  add(parts: readonly TracePart[]): void {
    this.traces.add(parts);
    this.knownCatalog = undefined;
  }

  async trace(traceId: string): Promise<LoadedTrace | undefined> {
    const trace = this.traces.get(traceId);
    return trace && { trace, notices: [] };
  }

  async services(): Promise<Listed<string>> {
    return { items: [...this.catalog.kindsByService.keys()].sort() };
  }

  async operations(service: string): Promise<Listed<Operation>> {
    return { items: operationsOf(this.catalog.kindsByService.get(service) ?? []) };
  }

  async search(query: TraceQuery): Promise<Listed<SearchHit>> {
    if (query.traceQl) throw new SourceError('lacking', 'The files take no TraceQL.');
    const matches = traceMatcher(this.timed(query));
    const items: SearchHit[] = [];
    for (const position of this.catalog.newestFirst) {
      if (items.length >= query.limit) break;
      const trace = this.traces.at(position);
      if (matches(trace)) items.push(hitOf(trace));
    }
    return { items };
  }

  async dependencies(period: Period): Promise<Listed<Dependency>> {
    const calls = new CallCounter();
    for (const { table } of this.traces) calls.addTrace(table, startsWithin(table, this.timed(period)));
    return { items: calls.dependencies() };
  }

  private get catalog(): Catalog {
    return (this.knownCatalog ??= catalogOf(this.traces));
  }

  private timed<T extends Period>(period: T): T {
    return this.capabilities.isFixedSet ? { ...period, start: undefined, end: undefined } : period;
  }
}
