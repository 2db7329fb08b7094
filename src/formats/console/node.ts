import type { SpanRecord } from '../../trace/span';
import { MICROSECOND, SECOND, type EpochNanos } from '../../trace/time';
import { jsonFormat } from '../json/reading';
import {
  asDuration,
  asList,
  asNanos,
  asObject,
  asObjects,
  attributesOfObject,
  type Json,
  type JsonObject,
} from '../json/values';
import { namedEvent, recordOf } from '../otlp/fields';
import { linkReference, resourceFromAttributes } from '../otlp/span';

function momentOf(pair: Json | undefined): EpochNanos | null {
  const [seconds, nanos] = asList(pair);
  const whole = asNanos(seconds, SECOND);
  return whole === null ? null : whole + (asNanos(nanos, 1) ?? 0n);
}

function toRecord(span: JsonObject): SpanRecord {
  const status = asObject(span.status);
  const scope = asObject(span.instrumentationScope ?? span.instrumentationLibrary);
  return recordOf({
    traceId: span.traceId,
    spanId: span.id,
    parentId: asObject(span.parentSpanContext).spanId ?? span.parentId,
    name: span.name,
    start: asNanos(span.timestamp, MICROSECOND),
    duration: asDuration(span.duration, MICROSECOND),
    // The JavaScript API has no unspecified kind, so it counts from internal.
    kind: typeof span.kind === 'number' ? span.kind + 1 : span.kind,
    status: status.code,
    statusMessage: status.message,
    scopeName: scope.name,
    scopeVersion: scope.version,
    traceState: span.traceState,
    attributes: attributesOfObject(span.attributes),
    events: asObjects(span.events).map((event) =>
      namedEvent(event.name, momentOf(event.time), attributesOfObject(event.attributes)),
    ),
    links: asObjects(span.links).map((link) => {
      const { traceId, spanId } = asObject(link.context);
      return linkReference(traceId, spanId, attributesOfObject(link.attributes));
    }),
    resource: resourceFromAttributes(attributesOfObject(asObject(span.resource).attributes)),
  });
}

/** A span as the `ConsoleSpanExporter` of OpenTelemetry's JavaScript SDK prints it, once that is JSON. */
export const NODE_CONSOLE = jsonFormat(toRecord);
