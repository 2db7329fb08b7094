import type { RequestHandler } from 'msw';
import { createApi } from '../../src/cli/api/createApi';
import { sampleStore, storeOfTraces } from '../../src/cli/samples/sampleStore';
import type { Operation, TraceSource } from '../../src/sources/source';
import { generationHandlers, type MockGeneration } from './generations';
import { madeUpValues, metricsHandler } from './metrics';

export interface MockJaeger {
  /** Trace objects of Jaeger's API, found whatever their date. The samples if left out. */
  traces?: object[];
  /** `v1.75` if left out. */
  generation?: MockGeneration;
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

export async function jaegerHandlers({ traces, generation = 'v1.75', hasMetrics }: MockJaeger = {}): Promise<
  RequestHandler[]
> {
  const store = await (traces ? storeOfTraces(traces) : (samples ??= sampleStore()));
  const api = createApi(store);
  return [
    ...(hasMetrics ? [await metricsOf(store)] : []),
    ...generationHandlers(generation, (request) => api.fetch(request)),
  ];
}
