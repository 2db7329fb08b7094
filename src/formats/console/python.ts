import { normalizeSpanId, normalizeTraceId } from '../../trace/ids';
import type { SpanRecord } from '../../trace/span';
import { jsonFormat } from '../json/reading';
import { asMoment, asObject, asObjects, asText, attributesOfObject, type JsonObject } from '../json/values';
import {
  classicAttributes,
  linkReference,
  OTLP,
  otlpKind,
  parentReference,
  present,
  resourceFromAttributes,
  statusName,
} from '../otlp/span';

function toRecord(span: JsonObject): SpanRecord {
  const context = asObject(span.context);
  const status = asObject(span.status);
  const resource = asObject(span.resource);
  const own = attributesOfObject(span.attributes);
  const start = asMoment(span.start_time, 1);
  const end = asMoment(span.end_time, 1);
  const links = asObjects(span.links).map((link) => {
    const { trace_id, span_id } = asObject(link.context);
    return linkReference(trace_id, span_id, attributesOfObject(link.attributes));
  });
  return {
    traceId: normalizeTraceId(asText(context.trace_id)),
    spanId: normalizeSpanId(asText(context.span_id)),
    name: asText(span.name),
    start,
    duration: start !== null && end !== null ? Number(end - start) : null,
    references: [...parentReference(span.parent_id), ...links],
    attributes: [
      ...own,
      ...classicAttributes(own, otlpKind(span.kind), statusName(status.status_code), asText(status.description)),
      ...present('w3c.tracestate', asText(context.trace_state).replace(/^(\[\]|\{\})$/, '')),
    ],
    events: asObjects(span.events).map((event) => ({
      time: asMoment(event.timestamp, 1),
      attributes: [...present('event', event.name), ...attributesOfObject(event.attributes)],
    })),
    warnings: [],
    // Early SDKs print the attributes as the resource itself.
    resource: resourceFromAttributes(attributesOfObject('attributes' in resource ? resource.attributes : resource)),
  };
}

/** A span as the console exporter of OpenTelemetry's Python SDK prints it. */
export const PYTHON_CONSOLE = jsonFormat(toRecord, OTLP.madeUpTexts);
