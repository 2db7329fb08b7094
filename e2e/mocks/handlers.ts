import type { RequestHandler } from 'msw';
import { createApi } from '../../src/cli/api/createApi';
import type { TraceStore } from '../../src/cli/api/traceStore';
import { sampleStore, storeOfTraces } from '../../src/cli/samples/sampleStore';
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

let samples: Promise<TraceStore> | undefined;

function metricsOf(store: TraceStore): RequestHandler {
  const known = new Map(store.services().map((service) => [service, store.operations(service)]));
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
    ...(hasMetrics ? [metricsOf(store)] : []),
    ...generationHandlers(generation, (request) => api.fetch(request)),
  ];
}
