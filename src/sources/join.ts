import { CallCounter, type Dependency } from '../analysis/services/calls';
import { traceKey } from '../trace/ids';
import type { LogSet } from '../trace/logs/logSet';
import { hasReason } from './errors';
import type { Listed, Operation, SearchHit, TraceSource } from './source';

export function distinct<T>(items: T[], keyOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

const distinctNames = (names: string[]): string[] => [...new Set(names)];

export const distinctOperations = (operations: Operation[]): Operation[] =>
  distinct(operations, ({ name, spanKind }) => `${spanKind} ${name}`);

export const distinctHits = (hits: SearchHit[]): SearchHit[] =>
  distinct(hits, ({ summary }) => traceKey(summary.traceId));

function summedCalls(pairs: Dependency[]): Dependency[] {
  const calls = new CallCounter();
  for (const { parent, child, callCount } of pairs) calls.add(parent, child, callCount);
  return calls.dependencies();
}

/** Looks in one source after another. */
function firstTrace(sources: Pick<TraceSource, 'trace'>[]): TraceSource['trace'] {
  return async (traceId, options) => {
    for (const source of sources) {
      const loaded = await source.trace(traceId, options);
      if (loaded) return loaded;
    }
  };
}

/**
 * Several sources as one, with the capabilities of the last. Where two have a trace, the earlier one's is used. A source
 * that fails costs a notice, unless the others have nothing or `needsAll` is set.
 */
export function joinSources(sources: TraceSource[], { needsAll = false } = {}): TraceSource {
  async function gather<T>(merge: (items: T[]) => T[], ask: (source: TraceSource) => Promise<Listed<T>>) {
    const results = await Promise.allSettled(sources.map(ask));
    const lists = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
    const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason as Error] : []));
    const items = merge(lists.flatMap((list) => list.items));
    const failure = errors.find((error) => !hasReason(error, 'lacking'));
    if (lists.length === 0 || (failure && (needsAll || items.length === 0))) throw failure ?? errors[0];
    const missing = errors.map(({ message }) => `Results may be missing. ${message}`);
    return { items, notices: [...lists.flatMap((list) => list.notices ?? []), ...missing] };
  }

  return {
    description: sources.map(({ description }) => description).join(', and '),
    capabilities: sources.at(-1)!.capabilities,
    trace: firstTrace(sources),
    services: (options) => gather(distinctNames, (source) => source.services(options)),
    operations: (service, options) => gather(distinctOperations, (source) => source.operations(service, options)),
    search: (query, options) => gather(distinctHits, (source) => source.search(query, options)),
    dependencies: (period, options) => gather(summedCalls, (source) => source.dependencies(period, options)),
  };
}

/** A source whose traces have these log records too. Its search matches only on what the source itself has. */
export function withLogs(source: TraceSource, logs: LogSet): TraceSource {
  if (logs.size === 0) return source;
  const { description, capabilities } = source;
  return {
    description,
    capabilities,
    services: source.services.bind(source),
    operations: source.operations.bind(source),
    dependencies: source.dependencies.bind(source),
    archive: source.archive?.bind(source),
    metric: source.metric?.bind(source),
    severalTraces:
      source.severalTraces && (async (...args) => (await source.severalTraces!(...args)).map((one) => logs.join(one))),
    async trace(...args) {
      const loaded = await source.trace(...args);
      return loaded && { ...loaded, trace: logs.join(loaded.trace) };
    },
    async search(...args) {
      const found = await source.search(...args);
      return { ...found, items: found.items.map((hit) => (hit.trace ? { ...hit, trace: logs.join(hit.trace) } : hit)) };
    },
  };
}
