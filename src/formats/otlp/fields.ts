import { normalizeSpanId, normalizeTraceId } from '../../trace/ids';
import type { Attribute, RecordEvent, RecordReference, Resource, SpanRecord } from '../../trace/span';
import type { EpochNanos, Nanoseconds } from '../../trace/time';
import { asText, type Json } from '../json/values';
import { classicAttributes, droppedAttributes, otlpKind, parentReference, present, statusName } from './span';

type Value = Json | undefined;

/** A span of OpenTelemetry's model, which many stores and consoles spell in a way of their own. */
interface SpanFields {
  traceId: Value;
  spanId: Value;
  parentId: Value;
  name: Value;
  start: EpochNanos | null;
  duration: Nanoseconds | null;
  /** As OTLP names or numbers them. */
  kind?: Value;
  status?: Value;
  statusMessage?: Value;
  scopeName?: Value;
  scopeVersion?: Value;
  traceState?: Value;
  /** How many attributes, events and links the tracer dropped. */
  dropped?: Value[];
  attributes: Attribute[];
  events?: RecordEvent[];
  links?: RecordReference[];
  resource?: Resource;
}

export const durationBetween = (start: EpochNanos | null, end: EpochNanos | null): Nanoseconds | null =>
  start === null || end === null ? null : Number(end - start);

export const namedEvent = (name: Value, time: EpochNanos | null, attributes: Attribute[]): RecordEvent => ({
  time,
  attributes: [...present('event', name), ...attributes],
});

export function recordOf(span: SpanFields): SpanRecord {
  const { start, duration, attributes, events = [], links = [], resource } = span;
  return {
    traceId: normalizeTraceId(asText(span.traceId)),
    spanId: normalizeSpanId(asText(span.spanId)),
    name: asText(span.name),
    start,
    duration,
    references: [...parentReference(/^0*$/.test(asText(span.parentId)) ? '' : span.parentId), ...links],
    attributes: [
      ...attributes,
      ...classicAttributes(attributes, otlpKind(span.kind), statusName(span.status), asText(span.statusMessage)),
      ...present('w3c.tracestate', span.traceState),
      ...droppedAttributes(attributes, span.dropped ?? []),
      ...present('otel.scope.name', span.scopeName),
      ...present('otel.scope.version', span.scopeVersion),
    ],
    events,
    warnings: [],
    resource,
  };
}
