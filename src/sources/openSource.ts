import { StoreClient } from './http';
import { jaegerSource } from './jaeger/jaegerSource';
import { apiAt, type SourceAddress, type StoreType } from './kinds';
import type { TraceSource } from './source';

/** Jaeger's code is not loaded lazily, since the trace page asks for its trace at once. */
const OPENERS: Record<StoreType, (client: StoreClient) => TraceSource | Promise<TraceSource>> = {
  jaeger: jaegerSource,
  zipkin: async (client) => (await import('./zipkin/zipkinSource')).zipkinSource(client),
  tempo: async (client) => (await import('./tempo/tempoSource')).tempoSource(client),
};

/** It makes no request yet. Keep the source, since it remembers what it learns of its server. */
export async function openSource(address: SourceAddress): Promise<TraceSource> {
  return OPENERS[apiAt(address)](new StoreClient(address));
}
