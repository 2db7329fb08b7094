import type { SpanIndex } from './table';
import type { EpochNanos, Nanoseconds } from './time';

/** `json` is a list or map, held as JSON text. `binary` is held as base64. */
export type AttributeType = 'string' | 'bool' | 'int64' | 'float64' | 'binary' | 'json';

/** A number that a JavaScript number would respell or round is held as its text, with its type unchanged. */
export type AttributeValue = string | number | boolean | null;

export interface Attribute {
  key: string;
  type: AttributeType;
  value: AttributeValue;
}

/** What Jaeger calls a process. `serviceName` is empty where the input names none. */
export interface Resource {
  serviceName: string;
  attributes: Attribute[];
}

export type ReferenceType = 'child-of' | 'follows-from';

export interface RecordReference {
  type: ReferenceType;
  /** Empty for the span's own trace. */
  traceId: string;
  spanId: string;
  attributes?: Attribute[];
}

export interface RecordEvent {
  time: EpochNanos | null;
  /** The event's name is the attribute `event`. */
  attributes: Attribute[];
}

/**
 * One span as its input recorded it, in the same shape for every format, with IDs normalized. Kind, status and scope
 * are attributes under Jaeger's names (`span.kind`, `error`, `otel.status_code`, `otel.scope.name`), so link patterns,
 * find and queries need not know the format.
 */
export interface SpanRecord {
  traceId: string;
  spanId: string;
  name: string;
  start: EpochNanos | null;
  duration: Nanoseconds | null;
  references: RecordReference[];
  attributes: Attribute[];
  events: RecordEvent[];
  warnings: string[];
  /** Only in formats that repeat the resource in each span. */
  resource?: Resource;
}

export interface SpanEvent {
  time: Nanoseconds;
  attributes: Attribute[];
}

export interface SpanReference extends RecordReference {
  /** The span at the other end, if this trace has it. */
  index: SpanIndex | null;
}

/** Everything about one span of a table. Times are those of the table: offsets from the trace's start. */
export interface Span {
  index: SpanIndex;
  traceId: string;
  spanId: string;
  name: string;
  service: string;
  start: Nanoseconds;
  duration: Nanoseconds;
  attributes: Attribute[];
  resource: Attribute[];
  /** In time order. */
  events: SpanEvent[];
  references: SpanReference[];
  /** Spans that refer to this one without being drawn under it. */
  referencedBy: SpanReference[];
  warnings: string[];
}

/** True on the server half of a Zipkin call. As an attribute, it survives an export to another format. */
export const SHARED_ID_KEY = 'zipkin.shared';

/** How many of each the tracer dropped from a span, under the keys that OpenTelemetry gives them outside OTLP. */
export const DROPPED_KEYS = {
  attribute: 'otel.dropped_attributes_count',
  event: 'otel.dropped_events_count',
  link: 'otel.dropped_links_count',
};

export const EMPTY_RESOURCE: Resource = { serviceName: '', attributes: [] };

export const attributeText = (value: AttributeValue): string => (value === null ? '' : String(value));

export const stringAttribute = (key: string, value: string): Attribute => ({ key, type: 'string', value });

export function findAttribute(attributes: readonly Attribute[], key: string): Attribute | undefined {
  return attributes.find((attribute) => attribute.key === key);
}

/** Whether this attribute marks its span as failed. */
export function marksError({ key, value }: Attribute): boolean {
  if (key === 'error') return value === true || value === 'true';
  return key === 'otel.status_code' && (value === 2 || /^(status_code_)?error$/i.test(String(value)));
}

export function eventName({ attributes }: { attributes: readonly Attribute[] }): string {
  const named = findAttribute(attributes, 'event') ?? findAttribute(attributes, 'message');
  return (named && attributeText(named.value)) || 'log';
}
