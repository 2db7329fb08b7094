import { readTraces } from '../../formats/readTraces';
import { TraceStore } from '../api/traceStore';
import { sampleRuns } from './sampleRuns';
import { sampleTraces } from './sampleTraces';

/** A store of trace objects of Jaeger's API, in which they never age out of a search. */
export async function storeOfTraces(traces: object[]): Promise<TraceStore> {
  const store = new TraceStore({ ignoreTimeRange: true });
  store.add((await readTraces([new TextEncoder().encode(JSON.stringify({ data: traces }))])).parts);
  return store;
}

export const sampleStore = (now: number = Date.now()): Promise<TraceStore> =>
  storeOfTraces([...sampleTraces(now), ...sampleRuns(now)]);
