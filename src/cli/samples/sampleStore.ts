import { readTraces } from '../../formats/readTraces';
import { TraceStore } from '../api/traceStore';
import { sampleRuns } from './sampleRuns';
import { sampleTraces } from './sampleTraces';

/** A store of the samples, in which they never age out of a search. */
export async function sampleStore(now: number = Date.now()): Promise<TraceStore> {
  const store = new TraceStore({ ignoreTimeRange: true });
  const reply = new TextEncoder().encode(JSON.stringify({ data: [...sampleTraces(now), ...sampleRuns(now)] }));
  store.add((await readTraces([reply])).parts);
  return store;
}
