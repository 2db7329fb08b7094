import { normalizeSpanId, normalizeTraceId } from '../trace/ids';
import type { Attribute, RecordEvent, SpanRecord } from '../trace/span';
import { MILLISECOND } from '../trace/time';
import { jsonFormat, type LoneSpanFormat } from './json/reading';
import {
  asDuration,
  asMoment,
  asObjects,
  asText,
  attributesOfObject,
  inferAttribute,
  isObject,
  type JsonObject,
} from './json/values';
import { classicAttributes, parentReference, statusName } from './otlp';

const SPAN_FIELDS = new Set('traceId spanId parentSpanId name serviceName startTime endTime duration'.split(' '));

/** Each team adds fields of its own to this format. They are kept as attributes. */
function otherFields(span: JsonObject): Attribute[] {
  return Object.entries(span).flatMap(([key, value]) => {
    const isRead =
      SPAN_FIELDS.has(key) ||
      (key === 'tags' && isObject(value)) ||
      (key === 'logs' && Array.isArray(value) && value.every(isObject)) ||
      (key === 'status' && statusName(value) !== '');
    return isRead || value === null ? [] : inferAttribute(key, value);
  });
}

function toEvent({ timestamp, fields, ...rest }: JsonObject): RecordEvent {
  const ownFields = isObject(fields) || !fields ? attributesOfObject(fields) : [inferAttribute('fields', fields)];
  return { time: asMoment(timestamp, MILLISECOND), attributes: [...attributesOfObject(rest), ...ownFields] };
}

function toRecord(span: JsonObject): SpanRecord {
  const start = asMoment(span.startTime, MILLISECOND);
  const end = asMoment(span.endTime, MILLISECOND);
  const own = [...attributesOfObject(span.tags), ...otherFields(span)];
  return {
    traceId: normalizeTraceId(asText(span.traceId)),
    spanId: normalizeSpanId(asText(span.spanId)),
    name: asText(span.name),
    start,
    duration: start !== null && end ? Number(end - start) : asDuration(span.duration, MILLISECOND),
    references: parentReference(span.parentSpanId),
    attributes: [...own, ...classicAttributes(own, 0, statusName(span.status), '')],
    events: asObjects(span.logs).map(toEvent),
    warnings: [],
    resource: { serviceName: asText(span.serviceName), attributes: [] },
  };
}

/** A span of a hand-rolled tracer that grew out of correlation IDs: UUIDs, milliseconds, and tags as an object. */
export const CORRELATION: LoneSpanFormat = {
  ...jsonFormat(toRecord, ['otel.status_code', 'error', 'ok', 'true']),
  // The log lines of such a tracer have the IDs too, but a message where a span has a start.
  recognizes: (span) =>
    'spanId' in span && 'name' in span && ('startTime' in span || ('serviceName' in span && !('message' in span))),
};
