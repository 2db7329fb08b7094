import { normalizeSpanId, normalizeTraceId } from '../../trace/ids';
import { marksError, SHARED_ID_KEY, stringAttribute, type Attribute, type SpanRecord } from '../../trace/span';
import { Flag, Kind, KIND_NAMES, kindOf } from '../../trace/table';
import { MICROSECOND } from '../../trace/time';
import { jsonFormat, type JsonFormat } from '../json/reading';
import {
  asDuration,
  asNanos,
  asObject,
  asObjects,
  asText,
  attributesOfObject,
  inferAttribute,
  type JsonObject,
} from '../json/values';
import { classicAttributes, parentReference } from '../otlp/span';

const LOCAL_KEYS = { ipv4: 'ip', ipv6: 'ipv6', port: 'port' };
const REMOTE_KEYS = { serviceName: 'peer.service', ipv4: 'peer.ipv4', ipv6: 'peer.ipv6', port: 'peer.port' };

function endpointAttributes(endpoint: JsonObject, keys: Record<string, string>): Attribute[] {
  return Object.entries(keys).flatMap(([field, key]) => (endpoint[field] ? inferAttribute(key, endpoint[field]) : []));
}

function attributesOf(span: JsonObject): Attribute[] {
  const tags = attributesOfObject(span.tags);
  const isShared = span.shared === true;
  const kind = kindOf(asText(span.kind)) || (isShared ? Kind.Server : Kind.Unspecified);
  // An `error` tag marks a failure whatever it says, and often holds the message.
  const needsStatus = tags.some(({ key }) => key === 'error') && !tags.some(marksError);
  const remote = endpointAttributes(asObject(span.remoteEndpoint), REMOTE_KEYS);
  return [
    ...tags,
    ...classicAttributes(tags, kind, '', ''),
    ...(needsStatus ? [stringAttribute('otel.status_code', 'ERROR')] : []),
    ...remote.filter(({ key, value }) => !tags.some((tag) => tag.key === key && tag.value === value)),
    ...(isShared ? [inferAttribute(SHARED_ID_KEY, true)] : []),
  ];
}

function toRecord(span: JsonObject): SpanRecord {
  const local = asObject(span.localEndpoint);
  return {
    traceId: normalizeTraceId(asText(span.traceId)),
    spanId: normalizeSpanId(asText(span.id)),
    name: asText(span.name),
    start: asNanos(span.timestamp, MICROSECOND),
    duration: asDuration(span.duration, MICROSECOND),
    references: parentReference(span.parentId),
    attributes: attributesOf(span),
    events: asObjects(span.annotations).map(({ timestamp, value }) => ({
      time: asNanos(timestamp, MICROSECOND),
      attributes: [stringAttribute('event', asText(value))],
    })),
    warnings: [],
    resource: { serviceName: asText(local.serviceName), attributes: endpointAttributes(local, LOCAL_KEYS) },
  };
}

/** A span of Zipkin's v2 JSON. */
export const ZIPKIN: JsonFormat = {
  ...jsonFormat(toRecord, [
    ...['span.kind', 'otel.status_code', 'error', 'event', SHARED_ID_KEY],
    ...Object.values(REMOTE_KEYS),
    ...KIND_NAMES,
  ]),
  flagsOf: () => Flag.Fragment,
};
