import type { SpanRecord } from '../../trace/span';
import { SECOND } from '../../trace/time';
import { jsonFormat } from '../json/reading';
import { asDuration, asList, asMoment, asObjects, asText, attributesOfObject, type JsonObject } from '../json/values';
import { namedEvent, recordOf } from '../otlp/fields';
import { linkReference, resourceFromAttributes } from '../otlp/span';
import { parseLiteral } from './literals';

/** A nested column comes as parallel lists, or with `flatten_nested` off as a list of objects. */
function nested(row: JsonObject, column: string, keys: string[]): JsonObject[] {
  if (column in row) return asObjects(row[column]);
  const lists = keys.map((key) => asList(parseLiteral(row[`${column}.${key}`])));
  return lists[0].map((_, at) => Object.fromEntries(keys.map((key, list) => [key, lists[list][at]])));
}

function toRecord(row: JsonObject): SpanRecord {
  const resource = resourceFromAttributes(attributesOfObject(parseLiteral(row.ResourceAttributes)));
  return recordOf({
    traceId: row.TraceId,
    spanId: row.SpanId,
    parentId: row.ParentSpanId,
    name: row.SpanName,
    start: asMoment(row.Timestamp, /^\d{10}(\.|$)/.test(asText(row.Timestamp)) ? SECOND : 1),
    duration: asDuration(row.Duration, 1),
    kind: row.SpanKind,
    status: row.StatusCode,
    statusMessage: row.StatusMessage,
    scopeName: row.ScopeName,
    scopeVersion: row.ScopeVersion,
    traceState: row.TraceState,
    attributes: attributesOfObject(parseLiteral(row.SpanAttributes)),
    events: nested(row, 'Events', ['Timestamp', 'Name', 'Attributes']).map((event) =>
      namedEvent(event.Name, asMoment(event.Timestamp, 1), attributesOfObject(event.Attributes)),
    ),
    links: nested(row, 'Links', ['TraceId', 'SpanId', 'Attributes']).map((link) =>
      linkReference(link.TraceId, link.SpanId, attributesOfObject(link.Attributes)),
    ),
    resource: { ...resource, serviceName: asText(row.ServiceName) || resource.serviceName },
  });
}

/** A row of the table `otel_traces`, which the collector's ClickHouse exporter fills. */
export const CLICKHOUSE = jsonFormat(toRecord);
