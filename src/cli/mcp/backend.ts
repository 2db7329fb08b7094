import { CallCounter, type Dependency } from '../../analysis/services/calls';
import type { LoadedTrace } from '../../sources/client';
import { summaryOfTable, type ResultSummary } from '../../sources/summaries';
import { traceKey } from '../../trace/ids';
import { formatIsoTime } from '../../trace/time';
import type { Period, TraceQuery } from '../api/traceQuery';
import type { Operation, TraceReader } from '../api/traceReader';
import { ToolError } from './toolError';

export interface Listed<T> {
  items: T[];
  /** Why the list may not be what was expected. */
  notices?: string[];
}

/** Where the tools get their traces. A period's missing ends were left to the default, which each backend chooses. */
export interface Backend {
  /** Completes "This server reads …". */
  description: string;
  services(signal: AbortSignal): Promise<Listed<string>>;
  operations(service: string, signal: AbortSignal): Promise<Listed<Operation>>;
  search(query: TraceQuery, signal: AbortSignal): Promise<Listed<ResultSummary>>;
  dependencies(period: Period, signal: AbortSignal): Promise<Listed<Dependency>>;
  trace(traceId: string, signal: AbortSignal): Promise<LoadedTrace | undefined>;
}

/** Traces in this process. They are found whatever their date, unless a call gives a period. */
export function localBackend(description: string, open: () => TraceReader | Promise<TraceReader>): Backend {
  return {
    description,
    services: async () => ({ items: (await open()).services() }),
    operations: async (service) => ({ items: (await open()).operations(service) }),
    async search(query) {
      const reader = await open();
      const items = (await reader.search(query)).map(({ table }) => summaryOfTable(table));
      if (items.length > 0 || (query.period.start ?? query.period.end) === undefined) return { items };
      const outside = await reader.search({ ...query, period: {}, limit: 1 });
      const advice = 'Leave out start_time_min and start_time_max to search every date.';
      const notices = outside.map(
        ({ table }) => `The newest match outside that period started at ${formatIsoTime(table.startTime)}. ${advice}`,
      );
      return { items, notices };
    },
    dependencies: async (period) => ({ items: await (await open()).dependencies(period) }),
    async trace(traceId) {
      const trace = (await open()).get(traceId);
      return trace && { trace, notices: [] };
    },
  };
}

/** Asks them all. One that fails costs a notice, unless the others have nothing. */
async function gather<T>(backends: Backend[], ask: (backend: Backend) => Promise<Listed<T>>): Promise<Listed<T>> {
  const results = await Promise.allSettled(backends.map(ask));
  const items = results.flatMap((result) => (result.status === 'fulfilled' ? result.value.items : []));
  const notices = results.flatMap((result) => {
    if (result.status === 'fulfilled') return result.value.notices ?? [];
    if (items.length === 0 || !(result.reason instanceof ToolError)) throw result.reason;
    return [`Results may be missing. ${result.reason.message}`];
  });
  return { items, notices };
}

/** Several backends as one. Where two have a trace, the earlier one's is used. */
export function joinBackends(backends: Backend[]): Backend {
  return {
    description: backends.map(({ description }) => description).join(', and '),
    services: (signal) => gather(backends, (backend) => backend.services(signal)),
    operations: (service, signal) => gather(backends, (backend) => backend.operations(service, signal)),
    async search(query, signal) {
      const { items, notices } = await gather(backends, (backend) => backend.search(query, signal));
      const byTrace = new Map(items.toReversed().map((summary) => [traceKey(summary.traceId), summary]));
      return { items: [...byTrace.values()].reverse(), notices };
    },
    async dependencies(period, signal) {
      const { items, notices } = await gather(backends, (backend) => backend.dependencies(period, signal));
      const calls = new CallCounter();
      for (const { parent, child, callCount } of items) calls.add(parent, child, callCount);
      return { items: calls.dependencies(), notices };
    },
    async trace(traceId, signal) {
      for (const backend of backends) {
        const loaded = await backend.trace(traceId, signal);
        if (loaded) return loaded;
      }
      return undefined;
    },
  };
}
