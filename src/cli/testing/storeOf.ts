import { readTraces } from '../../formats/readTraces';
import { TraceStore } from '../api/traceStore';

export const partsOf = async (...data) =>
  (await readTraces([new TextEncoder().encode(JSON.stringify({ data }))])).parts;

/** A store of Jaeger trace objects. */
export async function storeOf(traces, options = { ignoreTimeRange: true }) {
  const store = new TraceStore(options);
  store.add(await partsOf(...traces));
  return store;
}
