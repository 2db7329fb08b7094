import { Hono } from 'hono';
import { exportOtlp } from '../../formats/otlp/exportOtlp';
import { summaryOfTable } from '../../sources/summaries';
import type { Trace } from '../../trace/buildTrace';
import { isJaegerId, listOperations, requireTrace } from './lookups';
import { v3Query } from './parameters';
import { ApiError, parametersOf, streamJson } from './replies';
import type { TraceReader } from './traceReader';

function* resultPieces(traces: Trace[]): Generator<string> {
  yield '{"result":';
  yield* exportOtlp(traces);
  yield '}';
}

/** Zeros are left out, as protobuf's JSON does. */
function summaryOf({ table }: Trace): object {
  const { traceId, rootService, rootOperation, spans, errors, orphans, services } = summaryOfTable(table);
  return {
    traceId: isJaegerId(traceId) ? traceId.padStart(32, '0') : traceId,
    rootServiceName: rootService,
    rootOperationName: rootOperation,
    minStartTimeUnixNano: String(table.startTime),
    maxEndTimeUnixNano: String(table.startTime + BigInt(Math.round(table.traceDuration))),
    spanCount: spans,
    errorSpanCount: errors || undefined,
    orphanSpanCount: orphans || undefined,
    services: services
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map(({ name, spans, errors }) => ({ name, spanCount: spans, errorSpanCount: errors || undefined })),
  };
}

/** The routes under `/api/v3`. */
export function v3Routes(store: TraceReader): Hono {
  return new Hono()
    .get('/services', () => Response.json({ services: store.services() }))
    .get('/operations', (context) =>
      Response.json({ operations: listOperations(store, parametersOf(context), 'internal') }),
    )
    .get('/traces', async (context) => {
      const traces = await store.search(v3Query(parametersOf(context)));
      if (traces.length === 0) throw new ApiError(404, 'No traces found');
      return streamJson(resultPieces(traces));
    })
    .get('/traces/:id', (context) => streamJson(resultPieces([requireTrace(store, context.req.param('id'))])))
    .get('/trace-summaries', async (context) =>
      Response.json({ summaries: (await store.search(v3Query(parametersOf(context)))).map(summaryOf) }),
    );
}
