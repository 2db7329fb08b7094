import type { Attribute, SpanRecord } from '../../trace/span';
import { jsonFormat } from '../json/reading';
import {
  asDuration,
  asMoment,
  asObject,
  asObjects,
  asText,
  isObject,
  type Json,
  type JsonObject,
} from '../json/values';
import { durationBetween, namedEvent, recordOf } from '../otlp/fields';
import { droppedCounts, linkReference, resourceFromAttributes } from '../otlp/span';
import { attributesOfFields } from './fieldNames';

/** An index takes `{"a.b": 1}` and `{"a": {"b": 1}}` alike, and writers use both. */
const field = (span: JsonObject, outer: string, inner: string): Json | undefined =>
  span[`${outer}.${inner}`] ?? asObject(span[outer])[inner];

function attributesUnder(span: JsonObject, prefix: string): Attribute[] {
  const flat = Object.entries(span).filter(([key]) => key.startsWith(prefix));
  return attributesOfFields(Object.fromEntries(flat.map(([key, value]) => [key.slice(prefix.length), value])));
}

function toRecord(span: JsonObject): SpanRecord {
  const nested = field(span, 'resource', 'attributes');
  const resource = resourceFromAttributes([
    ...attributesOfFields(isObject(nested) ? nested : span.resource),
    ...attributesUnder(span, 'resource.attributes.'),
  ]);
  const scope = (key: string): Json | undefined =>
    field(span, 'instrumentationScope', key) ?? field(span, 'instrumentationLibrary', key);
  const start = asMoment(span.startTime, 1);
  return recordOf({
    traceId: span.traceId,
    spanId: span.spanId,
    parentId: span.parentSpanId,
    name: span.name,
    start,
    duration: durationBetween(start, asMoment(span.endTime, 1)) ?? asDuration(span.durationInNanos, 1),
    kind: span.kind,
    status: field(span, 'status', 'code'),
    statusMessage: field(span, 'status', 'message'),
    scopeName: scope('name'),
    scopeVersion: scope('version'),
    traceState: span.traceState,
    dropped: droppedCounts(span),
    attributes: [
      ...attributesOfFields(span.attributes),
      ...attributesOfFields(field(span, 'span', 'attributes')),
      ...attributesUnder(span, 'span.attributes.'),
    ],
    events: asObjects(span.events).map((event) =>
      namedEvent(event.name, asMoment(event.time ?? event['@timestamp'], 1), attributesOfFields(event.attributes)),
    ),
    links: asObjects(span.links).map((link) =>
      linkReference(link.traceId, link.spanId, attributesOfFields(link.attributes)),
    ),
    resource: { ...resource, serviceName: asText(span.serviceName) || resource.serviceName },
  });
}

/** A span in OpenSearch, as Data Prepper writes it in its old or new layout. */
export const DATA_PREPPER = jsonFormat(toRecord);

/** The same in the ss4o schema, which the collector's exporter writes. */
export const SS4O = jsonFormat(toRecord);
