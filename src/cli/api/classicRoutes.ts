import { Hono } from 'hono';
import { exportJaeger } from '../../formats/jaeger/exportJaeger';
import type { Trace } from '../../trace/buildTrace';
import { listOperations, requireTrace } from './lookups';
import { classicQuery, dependencyPeriod } from './parameters';
import { ApiError, envelope, parametersOf, streamJson } from './replies';
import type { TraceReader } from './traceReader';

/** Puts `errors` in place of the `null` that ends an exported reply. */
function* withErrors(pieces: Generator<string>, errors: object[]): Generator<string> {
  let held: string | undefined;
  for (const piece of pieces) {
    if (held !== undefined) yield held;
    held = piece;
  }
  const end = held!.lastIndexOf('null');
  yield held!.slice(0, end) + JSON.stringify(errors) + held!.slice(end + 'null'.length);
}

function tracesReply(parameters: URLSearchParams, traces: Trace[], missingIds: string[] = []): Response {
  const pretty = !['', 'false'].includes(parameters.get('prettyPrint') ?? '');
  const pieces = exportJaeger(traces, { pretty });
  const errors = missingIds.map((traceID) => ({ msg: 'trace not found', traceID }));
  return streamJson(errors.length > 0 ? withErrors(pieces, errors) : pieces);
}

const listReply = (list: unknown[]): Response => Response.json(envelope(list, list.length));

/** The routes directly under `/api`. */
export function classicRoutes(store: TraceReader): Hono {
  return new Hono()
    .get('/services', () => listReply(store.services()))
    .get('/services/:service/operations', (context) => {
      const names = store.operations(context.req.param('service')).map(({ name }) => name);
      return listReply([...new Set(names)]);
    })
    .get('/operations', (context) => listReply(listOperations(store, parametersOf(context))))
    .get('/traces', async (context) => {
      const parameters = parametersOf(context);
      const ids = parameters.getAll('traceID').filter(Boolean);
      if (ids.length === 0) return tracesReply(parameters, await store.search(classicQuery(parameters)));
      const found = new Set(ids.flatMap((id) => store.get(id) ?? []));
      const missingIds = ids.filter((id) => !store.get(id));
      return tracesReply(parameters, [...found], missingIds);
    })
    .get('/traces/:id', (context) => tracesReply(parametersOf(context), [requireTrace(store, context.req.param('id'))]))
    .get('/dependencies', async (context) => {
      const parameters = parametersOf(context);
      const service = parameters.get('service');
      const all = await store.dependencies(dependencyPeriod(parameters));
      return Response.json(envelope(all.filter(({ parent, child }) => !service || [parent, child].includes(service))));
    })
    .get('/metrics/*', () => {
      throw new ApiError(501, 'metrics querying is currently disabled');
    });
}
