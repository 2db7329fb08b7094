import { describe, expect, it } from 'vitest';
import { readTraces } from '../formats/readTraces';
import { drawJaegerTrace, EPOCH_US } from '../trace/testing/drawTrace';
import { epochMicros } from '../trace/time';
import { MemorySource } from './memory';
import { samplePeriod, type PeriodSample } from './samplePeriod';
import type { TraceSource } from './source';

const range = (count: number): number[] => Array.from({ length: count }, (_, at) => at);

/** A store with a trace at each of these seconds, which like a real one answers with the newest. */
async function storeAt(seconds: number[], { isFixedSet = false } = {}): Promise<TraceSource> {
  const data = seconds.map((second, at) =>
    drawJaegerTrace(at % 2 ? 'web: GET 0-100\n db: read 10-20' : 'jobs: run 0-100', {
      traceId: (at + 1).toString(16).padStart(32, '0'),
      startUs: EPOCH_US + Math.round(second * 1e6),
    }),
  );
  const store = new MemorySource({ isFixedSet });
  store.add((await readTraces([new TextEncoder().encode(JSON.stringify({ data }))])).parts);
  return store;
}

const changed = (store: TraceSource, changes: Partial<TraceSource>): TraceSource =>
  Object.assign(Object.create(store) as TraceSource, changes);

async function sample(
  store: TraceSource,
  from: number,
  to: number,
  limit: number,
): Promise<PeriodSample & { seconds: number[] }> {
  const seconds: number[] = [];
  const query = { start: EPOCH_US + from * 1e6, end: EPOCH_US + to * 1e6, limit };
  const result = await samplePeriod(store, query, async ({ table }) =>
    seconds.push((epochMicros(table.startTime) - EPOCH_US) / 1e6),
  );
  return { ...result, seconds: seconds.sort((a, b) => a - b) };
}

const tenthsOf = (seconds: number[], length: number): number =>
  new Set(seconds.map((at) => Math.floor((at * 10) / length))).size;

describe('a sample of a period', () => {
  it('covers all of it, and not only its end', async () => {
    const { seconds, traces, isComplete } = await sample(await storeAt(range(1200)), 0, 1000, 100);
    expect(tenthsOf(seconds, 1000)).toBe(10);
    expect(seconds.at(-1)).toBeLessThan(1000);
    expect(traces).toBeGreaterThan(90);
    expect(traces).toBeLessThanOrEqual(100);
    expect(isComplete).toBe(false);
  });

  it('has every trace once if there are few, also where each service must be asked', async () => {
    const store = await storeAt(range(60));
    const perService = changed(store, {
      capabilities: { ...store.capabilities, allServices: false },
      search: (query) => (query.service ? store.search(query) : Promise.reject(new Error('A service is needed.'))),
    });
    expect(await sample(perService, 10, 50, 500)).toMatchObject({ seconds: range(50).slice(10), isComplete: true });
  });

  it('finds enough of traffic that came in one burst', async () => {
    const { traces } = await sample(await storeAt(range(400).map((at) => 510 + at / 100)), 0, 1000, 100);
    expect(traces).toBeGreaterThanOrEqual(50);
    expect(traces).toBeLessThanOrEqual(150);
  });

  it.each([true, false])('copes with a source that ignores periods (it says so: %s)', async (isFixedSet) => {
    const store = await storeAt(range(600), { isFixedSet: true });
    const { seconds } = await sample(
      changed(store, { capabilities: { ...store.capabilities, isFixedSet }, search: (query) => store.search(query) }),
      0,
      300,
      50,
    );
    expect([seconds.length, tenthsOf(seconds, 300), seconds.at(-1)! < 300]).toEqual([50, 10, true]);
  });

  it('loads the traces that a search only lists, and says if some are gone', async () => {
    const store = await storeAt(range(10));
    const listing = changed(store, {
      search: async (query) => ({ items: (await store.search(query)).items.map(({ summary }) => ({ summary })) }),
      trace: async (traceId) => (traceId.endsWith('3') ? undefined : store.trace(traceId)),
    });
    expect(await sample(listing, 0, 10, 100)).toMatchObject({
      traces: 9,
      notices: ['1 trace that the search listed could not be loaded.'],
    });
  });

  it('stops when it is canceled', async () => {
    let taken = 0;
    const query = { start: EPOCH_US, end: EPOCH_US + 200e6, limit: 200 };
    const pace = (): never => {
      throw new Error('Cancelled');
    };
    await expect(samplePeriod(await storeAt(range(200)), query, async () => taken++, { pace })).rejects.toThrow(
      'Cancelled',
    );
    expect(taken).toBeLessThan(10);
  });
});

it('fetches several traces at once from a source that can, and by themselves those that it left out', async () => {
  const store = await storeAt(range(50), { isFixedSet: true });
  const [batches, singles] = [[] as number[], [] as string[]];
  const batching = changed(store, {
    search: async (query) => ({ items: (await store.search(query)).items.map(({ summary }) => ({ summary })) }),
    trace: (traceId) => (singles.push(traceId), store.trace(traceId)),
    async severalTraces(traceIds) {
      batches.push(traceIds.length);
      return Promise.all(traceIds.slice(1).map(async (traceId) => (await store.trace(traceId))!.trace));
    },
  });
  expect((await sample(batching, 0, 50, 100)).seconds).toEqual(range(50));
  expect([batches, singles.length]).toEqual([[40, 10], 2]);
});
