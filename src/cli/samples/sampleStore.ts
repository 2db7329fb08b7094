import { readTraces } from '../../formats/readTraces';
import { MemorySource } from '../../sources/memory';
import { sampleRuns } from './sampleRuns';
import { sampleTraces } from './sampleTraces';

/** A store of trace objects of Jaeger's API, in which they never age out of a search. */
export async function storeOfTraces(traces: object[]): Promise<MemorySource> {
  const store = new MemorySource({ isFixedSet: true });
  store.add((await readTraces([new TextEncoder().encode(JSON.stringify({ data: traces }))])).parts);
  return store;
}

export const sampleStore = (now: number = Date.now()): Promise<MemorySource> =>
  storeOfTraces([...sampleTraces(now), ...sampleRuns(now)]);
