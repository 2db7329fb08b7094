import { Hono, type Context } from 'hono';
import { exportJaeger } from '../../formats/jaeger/exportJaeger';
import type { JsonObject } from '../../formats/json/values';
import { inParallel } from '../../sources/inParallel';
import { EXACT_TYPE } from '../../sources/jaeger/search';
import { distinct } from '../../sources/join';
import type { TraceSource } from '../../sources/source';
import type { Trace } from '../../trace/buildTrace';
import { traceKey } from '../../trace/ids';
import { listOperations, optionsOf, requireTrace, searchWhole } from './lookups';
import { classicQuery, dependencyPeriod } from './parameters';
import { ApiError, envelope, noticesKey, parametersOf, streamJson } from './replies';

function tracesReply(context: Context, traces: Trace[], errors: JsonObject[]): Response {
  const pretty = !['', 'false'].includes(context.req.query('prettyPrint') ?? '');
  // Go clients, such as Grafana's, refuse a fraction.
  const wholeMicros = !context.req.header('accept')?.includes(EXACT_TYPE);
  return streamJson(exportJaeger(traces, { pretty, wholeMicros, errors }), { vary: 'accept' });
}

const asErrors = (notices: string[] = []): JsonObject[] => notices.map((msg) => ({ msg }));

const listReply = (list: unknown[]): Response => Response.json(envelope(list, list.length));

/** The routes directly under `/api`. */
export function classicRoutes(source: TraceSource): Hono {
  return new Hono()
    .get('/services', async (context) => listReply((await source.services(optionsOf(context))).items))
    .get('/services/:service/operations', async (context) => {
      const { items } = await source.operations(context.req.param('service'), optionsOf(context));
      return listReply([...new Set(items.map(({ name }) => name))]);
    })
    .get('/operations', async (context) => listReply(await listOperations(source, context)))
    .get('/traces', async (context) => {
      const parameters = parametersOf(context);
      const ids = distinct(parameters.getAll('traceID').filter(Boolean), traceKey);
      if (ids.length === 0) {
        const { items, notices } = await searchWhole(source, context, classicQuery(parameters));
        return tracesReply(context, items, asErrors(notices));
      }
      const loaded = await inParallel(ids, (id) => source.trace(id, optionsOf(context)));
      const found = loaded.flatMap((one) => one?.trace ?? []);
      const errors = ids.flatMap((traceID, at) => (loaded[at] ? [] : { msg: 'trace not found', traceID }));
      return tracesReply(context, found, errors);
    })
    .get('/traces/:id', async (context) => {
      const { trace, notices } = await requireTrace(source, context, context.req.param('id'));
      return tracesReply(context, [trace], asErrors(notices));
    })
    .get('/dependencies', async (context) => {
      const parameters = parametersOf(context);
      const service = parameters.get('service');
      const { items, notices } = await source.dependencies(dependencyPeriod(parameters), optionsOf(context));
      const wanted = items.filter(({ parent, child }) => !service || [parent, child].includes(service));
      return Response.json({ ...envelope(wanted), ...noticesKey(notices) });
    })
    .get('/metrics/*', () => {
      throw new ApiError(501, 'metrics querying is currently disabled');
    });
}
