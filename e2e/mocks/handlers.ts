import type { RequestHandler } from 'msw';
import { createApi } from '../../src/cli/api/createApi';
import { sampleStore, storeOfTraces } from '../../src/cli/samples/sampleStore';
import type { Operation, TraceSource } from '../../src/sources/source';
import { generationHandlers, type MockGeneration } from './generations';
import { jaegerLikeHandlers, type JaegerLike } from './jaegerLike';
import { madeUpValues, metricsHandler } from './metrics';
import { tempoHandlers } from './tempo';

export interface MockJaeger {
  /** Trace objects of Jaeger's API, found whatever their date. The samples if left out. */
  traces?: object[];
  /** `v1.75` if left out. */
  generation?: MockGeneration;
  /** Another store in Jaeger's place. */
  store?: JaegerLike | 'tempo';
  /** The traces that Tempo cuts short. */
  partialIds?: string[];
  /** Made-up metrics for the traces' operations. Without them, the metrics routes answer 501. */
  hasMetrics?: boolean;
}

let samples: Promise<TraceSource> | undefined;

async function metricsOf(store: TraceSource): Promise<RequestHandler> {
  const known = new Map<string, Operation[]>();
  for (const service of (await store.services()).items) known.set(service, (await store.operations(service)).items);
  const operationsOf = (service: string, kind: string): string[] =>
    (known.get(service) ?? []).flatMap(({ name, spanKind }) => (spanKind === kind ? [name] : []));
  return metricsHandler(operationsOf, madeUpValues(operationsOf));
}

export async function jaegerHandlers(options: MockJaeger = {}): Promise<RequestHandler[]> {
  const { traces, generation = 'v1.75', store: other, partialIds, hasMetrics } = options;
  const store = await (traces ? storeOfTraces(traces) : (samples ??= sampleStore()));
  const api = createApi(store);
  if (other === 'tempo') return tempoHandlers(store, partialIds);
  if (other) return jaegerLikeHandlers(other, (request) => api.fetch(request));
  return [
    ...(hasMetrics ? [await metricsOf(store)] : []),
    ...generationHandlers(generation, (request) => api.fetch(request)),
  ];
}
