import { StoreClient } from './http';
import { jaegerSource } from './jaeger/jaegerSource';
import { isStoreType, type SourceAddress, type StoreType } from './kinds';
import type { TraceSource } from './source';

/** Jaeger's code is not loaded lazily, since the trace page asks for its trace at once. */
const OPENERS: Record<StoreType, (client: StoreClient) => TraceSource | Promise<TraceSource>> = {
  jaeger: jaegerSource,
};

/** It makes no request yet. Keep the source, since it remembers what it learns of its server. */
export async function openSource(address: SourceAddress): Promise<TraceSource> {
  const { kind, isServed } = address;
  return OPENERS[isStoreType(kind) && !isServed ? kind : 'jaeger'](new StoreClient(address));
}
