import { joinLogs } from '../../../trace/logs/joinLogs';
import { eventsOf } from '../../../trace/readSpan';
import { EPOCH_US, spanIdOfLine, TRACE_ID } from '../../../trace/testing/drawTrace';
import { readOtlpLogs } from '../../readTraces';
import { toBytes, valuesOf } from '../../testing/reading';

function anyValue(value) {
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'number') return { intValue: String(value) };
  if (Array.isArray(value)) return { arrayValue: { values: value.map(anyValue) } };
  return { kvlistValue: { values: pairs(value) } };
}

export const pairs = (object) => Object.entries(object).map(([key, value]) => ({ key, value: anyValue(value) }));

/** A record on the span in line `line` of a drawn trace, `us` after its start. */
export const otlpLog = (line, us, body, { attributes = {}, ...rest } = {}) => ({
  traceId: TRACE_ID,
  spanId: line ? spanIdOfLine(line) : '',
  timeUnixNano: `${EPOCH_US + us}000`,
  body: body === undefined ? undefined : anyValue(body),
  attributes: pairs(attributes),
  ...rest,
});

export const logsRequest = (logRecords, { service = 'web', scope = undefined } = {}) => ({
  resourceLogs: [{ resource: { attributes: pairs({ 'service.name': service }) }, scopeLogs: [{ scope, logRecords }] }],
});

/** Each list of records is a request of its own. */
export async function withOtlpLogs(trace, ...requests) {
  const inputs = await Promise.all(requests.map((records) => readOtlpLogs([toBytes(logsRequest(records))], 'json')));
  return joinLogs(
    trace,
    inputs.flatMap(({ parts }) => parts),
  );
}

/** A span's events as plain objects, with `us` from the trace's start. */
export const loggedOn = (trace, span) =>
  eventsOf(trace, span).map(({ time, attributes }) => ({ us: time / 1000, ...valuesOf(attributes) }));
