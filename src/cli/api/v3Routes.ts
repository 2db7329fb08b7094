import { Hono } from 'hono';
import { exportOtlp } from '../../formats/otlp/exportOtlp';
import type { SearchHit, TraceSource } from '../../sources/source';
import type { Trace } from '../../trace/buildTrace';
import { isJaegerId, listOperations, optionsOf, requireTrace, searchWhole } from './lookups';
import { v3Query } from './parameters';
import { ApiError, noticesKey, parametersOf, streamJson } from './replies';

function* resultPieces(traces: Trace[]): Generator<string> {
  yield '{"result":';
  yield* exportOtlp(traces);
  yield '}';
}

/** Zeros are left out, as protobuf's JSON does. */
function summaryOf({ summary, trace }: SearchHit): object {
  const { traceId, rootService, rootOperation, duration, spans, errors, orphans, services } = summary;
  const start = trace?.table.startTime ?? BigInt(summary.start) * 1000n;
  return {
    traceId: isJaegerId(traceId) ? traceId.padStart(32, '0') : traceId,
    rootServiceName: rootService,
    rootOperationName: rootOperation,
    minStartTimeUnixNano: String(start),
    maxEndTimeUnixNano: String(start + BigInt(Math.round(duration))),
    spanCount: spans,
    errorSpanCount: errors || undefined,
    orphanSpanCount: orphans || undefined,
    services: services
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map(({ name, spans, errors }) => ({ name, spanCount: spans, errorSpanCount: errors || undefined })),
  };
}

/** The routes under `/api/v3`. */
export function v3Routes(source: TraceSource): Hono {
  return new Hono()
    .get('/services', async (context) => Response.json({ services: (await source.services(optionsOf(context))).items }))
    .get('/operations', async (context) =>
      Response.json({ operations: await listOperations(source, context, 'internal') }),
    )
    .get('/traces', async (context) => {
      const { items } = await searchWhole(source, context, v3Query(parametersOf(context)));
      if (items.length === 0) throw new ApiError(404, 'No traces found');
      return streamJson(resultPieces(items));
    })
    .get('/traces/:id', async (context) =>
      streamJson(resultPieces([(await requireTrace(source, context, context.req.param('id'))).trace])),
    )
    .get('/trace-summaries', async (context) => {
      const { items, notices } = await source.search(v3Query(parametersOf(context)), optionsOf(context));
      return Response.json({ summaries: items.map(summaryOf), ...noticesKey(notices) });
    });
}
