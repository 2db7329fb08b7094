import type { RequestHandler } from 'msw';
import { createApi } from '../../src/cli/api/createApi';
import { TraceStore } from '../../src/cli/api/traceStore';
import { sampleStore } from '../../src/cli/samples/sampleStore';
import { readTraces } from '../../src/formats/readTraces';
import { generationHandlers, type MockGeneration } from './generations';

export interface MockJaeger {
  /** Trace objects of Jaeger's API, found whatever their date. The samples if left out. */
  traces?: object[];
  /** `v1.75` if left out. */
  generation?: MockGeneration;
}

let samples: Promise<TraceStore> | undefined;

async function storeOf(traces: object[]): Promise<TraceStore> {
  const store = new TraceStore({ ignoreTimeRange: true });
  store.add((await readTraces([new TextEncoder().encode(JSON.stringify({ data: traces }))])).parts);
  return store;
}

export async function jaegerHandlers({ traces, generation = 'v1.75' }: MockJaeger = {}): Promise<RequestHandler[]> {
  const api = createApi(await (traces ? storeOf(traces) : (samples ??= sampleStore())));
  return generationHandlers(generation, (request) => api.fetch(request));
}
