import type { Attribute, SpanRecord } from '../../trace/span';
import type { EpochNanos } from '../../trace/time';
import { jsonFormat } from '../json/reading';
import { asMoment, asObject, asObjects, asText, inferAttribute, type Json, type JsonObject } from '../json/values';
import { durationBetween, namedEvent, recordOf } from '../otlp/fields';
import { linkReference, resourceFromAttributes } from '../otlp/span';

/** Go numbers the status codes in another order than OTLP. */
const STATUS_NAMES = ['Unset', 'Error', 'Ok'];

function attributesOf(pairs: Json | undefined): Attribute[] {
  return asObjects(pairs).map(({ Key, Value }) => {
    const typed = asObject(Value);
    const attribute = inferAttribute(asText(Key), typed.Value);
    return typed.Type === 'FLOAT64' ? { ...attribute, type: 'float64' } : attribute;
  });
}

/** Go writes a time that is not set as the year 1. */
const momentOf = (value: Json | undefined): EpochNanos | null =>
  asText(value).startsWith('0001-') ? null : asMoment(value, 1);

function toRecord(span: JsonObject): SpanRecord {
  const context = asObject(span.SpanContext);
  const status = asObject(span.Status);
  const scope = asObject(span.InstrumentationScope ?? span.InstrumentationLibrary);
  const start = momentOf(span.StartTime);
  return recordOf({
    traceId: context.TraceID,
    spanId: context.SpanID,
    parentId: asObject(span.Parent).SpanID ?? span.ParentSpanID,
    name: span.Name,
    start,
    duration: durationBetween(start, momentOf(span.EndTime)),
    kind: span.SpanKind,
    status: typeof status.Code === 'number' ? STATUS_NAMES[status.Code] : (status.Code ?? span.StatusCode),
    statusMessage: status.Description ?? span.StatusMessage,
    scopeName: scope.Name,
    scopeVersion: scope.Version,
    traceState: context.TraceState,
    dropped: [
      span.DroppedAttributes ?? span.DroppedAttributeCount,
      span.DroppedEvents ?? span.DroppedMessageEventCount,
      span.DroppedLinks ?? span.DroppedLinkCount,
    ],
    attributes: attributesOf(span.Attributes),
    events: asObjects(span.Events ?? span.MessageEvents).map((event) =>
      namedEvent(event.Name, momentOf(event.Time), attributesOf(event.Attributes)),
    ),
    links: asObjects(span.Links).map((link) => {
      const { TraceID, SpanID } = asObject(link.SpanContext ?? link);
      return linkReference(TraceID, SpanID, attributesOf(link.Attributes));
    }),
    resource: resourceFromAttributes(attributesOf(span.Resource)),
  });
}

/** A span as Go's `stdouttrace` exporter prints it. */
export const GO_CONSOLE = jsonFormat(toRecord);
