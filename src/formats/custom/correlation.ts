import { normalizeSpanId, normalizeTraceId } from '../../trace/ids';
import type { Attribute, RecordEvent, SpanRecord } from '../../trace/span';
import { MICROSECOND, MILLISECOND, SECOND, type EpochNanos, type Nanoseconds } from '../../trace/time';
import { jsonFormat } from '../json/reading';
import {
  asDuration,
  asMoment,
  asObject,
  asObjects,
  asText,
  attributesOfObject,
  inferAttribute,
  isObject,
  type Json,
  type JsonObject,
} from '../json/values';
import { classicAttributes, parentReference, statusName } from '../otlp/span';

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

/**
 * The unit of a timestamp, by its number of digits. As milliseconds these would be in January 1970, or millennia ahead.
 */
const OTHER_UNITS: Record<number, Nanoseconds> = { 10: SECOND, 16: MICROSECOND, 19: 1 };

function timeOf(value: Json | undefined): EpochNanos | null {
  return asMoment(value, OTHER_UNITS[asText(value).split('.')[0].length] ?? MILLISECOND);
}

function toEvent({ timestamp, fields, ...rest }: JsonObject): RecordEvent {
  const ownFields = isObject(fields) || !fields ? attributesOfObject(fields) : [inferAttribute('fields', fields)];
  return { time: timeOf(timestamp), attributes: [...attributesOfObject(rest), ...ownFields] };
}

function toRecord(span: JsonObject): SpanRecord {
  const start = timeOf(span.startTime);
  const end = timeOf(span.endTime);
  const own = [...attributesOfObject(span.tags), ...otherFields(span)];
  return {
    traceId: normalizeTraceId(asText(span.traceId)),
    spanId: normalizeSpanId(asText(span.spanId)),
    name: asText(span.name),
    start,
    duration: start !== null && end ? Number(end - start) : asDuration(span.duration, MILLISECOND),
    references: parentReference(span.parentSpanId ?? span.parentId),
    attributes: [...own, ...classicAttributes(own, 0, statusName(asObject(span.status).code ?? span.status), '')],
    events: asObjects(span.logs).map(toEvent),
    warnings: [],
    resource: { serviceName: asText(span.serviceName), attributes: [] },
  };
}

/** A span of a hand-rolled tracer that grew out of correlation IDs: UUIDs, milliseconds, and tags as an object. */
export const CORRELATION = jsonFormat(toRecord, ['otel.status_code', 'error', 'ok', 'true']);
