import { readTraces } from '../../formats/readTraces';
import { MemorySource } from '../../sources/memory';

export const partsOf = async (...data) =>
  (await readTraces([new TextEncoder().encode(JSON.stringify({ data }))])).parts;

/** A store of Jaeger trace objects. */
export async function storeOf(traces, options = { isFixedSet: true }) {
  const store = new MemorySource(options);
  store.add(await partsOf(...traces));
  return store;
}
