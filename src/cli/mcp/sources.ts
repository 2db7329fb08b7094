import { SourceError } from '../../sources/errors';
import { BASIC } from '../../sources/kinds';
import { isoTime } from '../../sources/query';
import type { LoadedTrace, TraceSource } from '../../sources/source';
import { traceKey } from '../../trace/ids';
import { CommandError, isSystemError, reasonOf } from '../errors';
import { boundedStore } from '../receiver/store/boundedStore';
import { StoreReader } from '../receiver/store/storeReader';
import { openStore, type Store } from '../stores';
import { warn } from '../terminal';

/** Traces in this process. They are found whatever their date, unless a call gives a period. */
export function localSource(description: string, open: () => TraceSource | Promise<TraceSource>): TraceSource {
  return {
    description,
    capabilities: BASIC,
    trace: async (traceId) => (await open()).trace(traceId),
    services: async () => (await open()).services(),
    operations: async (service) => (await open()).operations(service),
    dependencies: async (period) => (await open()).dependencies(period),
    async search(query) {
      const source = await open();
      const found = await source.search(query);
      if (found.items.length > 0 || (query.start ?? query.end) === undefined) return found;
      const outside = await source.search({ ...query, start: undefined, end: undefined, limit: 1 });
      const advice = 'Leave out start_time_min and start_time_max to search every date.';
      const notices = outside.items.map(
        ({ summary }) => `The newest match outside that period started at ${isoTime(summary.start)}. ${advice}`,
      );
      return { items: [], notices };
    },
  };
}

/** A receiver's file. Each call first reads what has been appended since the last. */
export async function storeFileSource(path: string, megabytes: number): Promise<TraceSource> {
  const store = boundedStore(megabytes, path);
  const reader = new StoreReader(path, store, warn);
  const explain = (error: unknown): string => (isSystemError(error) ? `${path}: ${reasonOf(error)}` : reasonOf(error));
  let reading = reader.readNew();
  await reading.catch((error: unknown) => {
    throw new CommandError(explain(error));
  });
  return localSource(`the receiver's store ${path}`, async () => {
    reading = reading.catch(() => undefined).then(() => reader.readNew());
    await reading.catch((error: unknown) => {
      const advice = 'Ask the user to check the receiver and its --store file.';
      throw new SourceError('unreachable', `${explain(error)}. ${advice}`);
    });
    return store;
  });
}

/** A large trace is kept for the calls that follow. A small one is fetched each time, since it may have grown. */
const KEPT = { fromSpans: 10_000, forMs: 60_000 };

export async function remoteSource(store: Store): Promise<TraceSource> {
  const source = await openStore(store, 'Ask the user to check');
  let kept: { key: string; loaded: LoadedTrace; timer: NodeJS.Timeout } | undefined;
  return {
    ...source,
    async trace(traceId, options) {
      const key = traceKey(traceId);
      if (kept?.key === key) return kept.loaded;
      const loaded = await source.trace(traceId, options);
      if (loaded && loaded.trace.table.count >= KEPT.fromSpans) {
        clearTimeout(kept?.timer);
        kept = { key, loaded, timer: setTimeout(() => (kept = undefined), KEPT.forMs).unref() };
      }
      return loaded;
    },
  };
}
