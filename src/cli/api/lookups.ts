import type { Trace } from '../../trace/buildTrace';
import { normalizeTraceId } from '../../trace/ids';
import { serviceParameter } from './parameters';
import { ApiError } from './replies';
import type { Operation, TraceReader } from './traceReader';

export const isJaegerId = (traceId: string): boolean => /^[0-9a-f]{1,32}$/.test(normalizeTraceId(traceId));

/** Files can hold IDs that Jaeger would refuse, so an ID is malformed only if no trace has it. */
export function requireTrace(store: TraceReader, traceId: string): Trace {
  const trace = store.get(traceId);
  if (trace) return trace;
  if (isJaegerId(traceId)) throw new ApiError(404, 'trace not found');
  throw new ApiError(400, `malformed trace ID: expected 1 to 32 hex digits, not ${traceId}`);
}

/** `unspecifiedAs` is what this generation of the API calls a span without a kind. */
export function listOperations(store: TraceReader, parameters: URLSearchParams, unspecifiedAs = ''): Operation[] {
  const wantedKind = parameters.get('spanKind') || parameters.get('span_kind');
  const distinct = new Map<string, Operation>();
  for (const { name, spanKind: recordedKind } of store.operations(serviceParameter(parameters))) {
    const spanKind = recordedKind || unspecifiedAs;
    if (!wantedKind || spanKind === wantedKind) distinct.set(`${spanKind} ${name}`, { name, spanKind });
  }
  return [...distinct.values()];
}
