import type { Context } from 'hono';
import { inParallel } from '../../sources/inParallel';
import { distinctOperations } from '../../sources/join';
import type { TraceQuery } from '../../sources/query';
import type { Listed, LoadedTrace, Operation, RequestOptions, TraceSource } from '../../sources/source';
import type { Trace } from '../../trace/buildTrace';
import { normalizeTraceId } from '../../trace/ids';
import { passedOn, viaUs } from '../net/upstream';
import { serviceParameter } from './parameters';
import { ApiError, parametersOf } from './replies';

export const isJaegerId = (traceId: string): boolean => /^[0-9a-f]{1,32}$/.test(normalizeTraceId(traceId));

/** These describe the reply that the client wants of us, and not the one that we want of a store. */
const ABOUT_OUR_REPLY = /^(accept|content-|if-|range|expect|sec-)/;

/** For asking a source on behalf of a client, with the client's credentials and tenant. */
export function optionsOf({ req }: Context): RequestOptions {
  const headers = Object.entries(passedOn(req.header())).filter(([name]) => !ABOUT_OUR_REPLY.test(name));
  return { signal: req.raw.signal, headers: { ...Object.fromEntries(headers), via: viaUs(req.header('via')) } };
}

/** Files can hold IDs that Jaeger would refuse, so an ID is malformed only if no trace has it. */
export async function requireTrace(source: TraceSource, context: Context, traceId: string): Promise<LoadedTrace> {
  const loaded = await source.trace(traceId, optionsOf(context));
  if (loaded) return loaded;
  if (isJaegerId(traceId)) throw new ApiError(404, 'trace not found');
  throw new ApiError(400, `malformed trace ID: expected 1 to 32 hex digits, not ${traceId}`);
}

/** Fetches the traces of which the search gave only summaries. */
export async function searchWhole(source: TraceSource, context: Context, query: TraceQuery): Promise<Listed<Trace>> {
  const options = optionsOf(context);
  const { items, notices } = await source.search(query, options);
  const traces = await inParallel(
    items,
    async ({ summary, trace }) => trace ?? (await source.trace(summary.traceId, options))?.trace,
  );
  return { items: traces.filter((trace) => trace !== undefined), notices };
}

/** `unspecifiedAs` is what this generation of the API calls a span without a kind. */
export async function listOperations(source: TraceSource, context: Context, unspecifiedAs = ''): Promise<Operation[]> {
  const parameters = parametersOf(context);
  const wantedKind = parameters.get('spanKind') || parameters.get('span_kind');
  const { items } = await source.operations(serviceParameter(parameters), optionsOf(context));
  const wanted = items
    .map(({ name, spanKind }) => ({ name, spanKind: spanKind === '' ? unspecifiedAs : spanKind }))
    .filter(({ spanKind }) => !wantedKind || (spanKind ?? wantedKind) === wantedKind);
  return distinctOperations(wanted);
}
