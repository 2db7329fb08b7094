import type { Attribute, SpanRecord } from '../../trace/span';
import { MICROSECOND, MILLISECOND, type EpochNanos } from '../../trace/time';
import type { Converter } from '../format';
import { jaegerAttribute } from '../jaeger/span';
import { jsonFormat } from '../json/reading';
import { asDuration, asNanos, asObjects, asText, parseEmbedded, type Json, type JsonObject } from '../json/values';
import { namedEvent, recordOf } from '../otlp/fields';
import { linkReference, resourceFromAttributes } from '../otlp/span';
import { traceFramesIn } from './frames';

const listOf = (value: Json | undefined): JsonObject[] => asObjects(parseEmbedded(value));
const attributesOf = (tags: Json | undefined): Attribute[] => listOf(tags).map(jaegerAttribute);

/** Milliseconds since 1970 in a double hold no finer time than microseconds; further digits are rounding noise. */
function momentOf(value: Json | undefined): EpochNanos | null {
  const nanos = asNanos(value, MILLISECOND);
  return nanos === null ? null : ((nanos + 500n) / 1000n) * 1000n;
}

/** The Jaeger data source leaves the times of logs in microseconds. */
const logTimeOf = (value: Json | undefined): EpochNanos | null =>
  /^\d{16}(\.|$)/.test(asText(value)) ? asNanos(value, MICROSECOND) : momentOf(value);

function toRecord(row: JsonObject): SpanRecord {
  const resource = resourceFromAttributes(attributesOf(row.serviceTags));
  const links = listOf(row.references).filter(({ spanID }) => spanID !== row.parentSpanID);
  return recordOf({
    traceId: row.traceID,
    spanId: row.spanID,
    parentId: row.parentSpanID,
    name: row.operationName,
    start: momentOf(row.startTime),
    duration: asDuration(row.duration, MILLISECOND),
    kind: row.kind,
    status: row.statusCode,
    statusMessage: row.statusMessage,
    scopeName: row.instrumentationLibraryName,
    scopeVersion: row.instrumentationLibraryVersion,
    traceState: row.traceState,
    attributes: attributesOf(row.tags),
    events: listOf(row.logs).map((log) => namedEvent(log.name, logTimeOf(log.timestamp), attributesOf(log.fields))),
    links: links.map((link) => ({
      ...linkReference(link.traceID, link.spanID, attributesOf(link.tags)),
      ...(link.refType === 'CHILD_OF' && { type: 'child-of' }),
    })),
    resource: { ...resource, serviceName: asText(row.serviceName) || resource.serviceName },
  });
}

/** A row of Grafana's trace frame. It has Jaeger's keys, but counts in milliseconds. */
export const GRAFANA_ROW = jsonFormat(toRecord);

export const grafanaFrames: Converter = () => (object) =>
  traceFramesIn(object).flatMap((columns) =>
    (columns.get('spanID') ?? []).map((_, at) =>
      toRecord(Object.fromEntries(Array.from(columns, ([name, values]) => [name, values[at]]))),
    ),
  );
