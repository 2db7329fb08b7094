import { normalizeSpanId, normalizeTraceId } from '../../trace/ids';
import { parseDuration } from '../../trace/parseDuration';
import type { Attribute, Resource, SpanRecord } from '../../trace/span';
import type { Nanoseconds } from '../../trace/time';
import { jsonFormat, type JsonFormat } from '../json/reading';
import {
  asDuration,
  asList,
  asMoment,
  asObject,
  asObjects,
  asText,
  asToken,
  isObject,
  type Json,
  type JsonObject,
} from '../json/values';
import { snakeCase } from '../otlp/span';
import { isFollowsFrom, jaegerAttribute } from './span';

/** In the order of the enum. Protobuf leaves out a value that is its type's zero. */
const TAG_TYPES = [
  { type: 'string', key: 'vStr', zero: '' },
  { type: 'bool', key: 'vBool', zero: false },
  { type: 'int64', key: 'vInt64', zero: 0 },
  { type: 'float64', key: 'vFloat64', zero: 0 },
  { type: 'binary', key: 'vBinary', zero: '' },
];

const field = (object: JsonObject, name: string): Json | undefined => object[name] ?? object[snakeCase(name)];

function toAttribute(tag: JsonObject): Attribute {
  const stated = asToken(field(tag, 'vType')).toLowerCase();
  const { type, key, zero } =
    TAG_TYPES.find((one, at) => stated === one.type || stated === String(at)) ??
    TAG_TYPES.find((one) => field(tag, one.key)) ??
    TAG_TYPES[0];
  return jaegerAttribute({ key: tag.key, type, value: field(tag, key) ?? zero });
}

const attributesOf = (tags: Json | undefined): Attribute[] => asObjects(tags).map(toAttribute);

function resourceOf(value: Json | undefined): Resource {
  const process = asObject(value);
  return { serviceName: asText(field(process, 'serviceName')), attributes: attributesOf(process.tags) };
}

/** Protobuf's JSON writes `"0.250s"`, in Jaeger's dialect with any of Go's units. Go's plain encoder writes nanoseconds. */
function durationOf(value: Json | undefined): Nanoseconds | null {
  const text = asText(value ?? 0);
  return asDuration(text, 1) ?? parseDuration(text);
}

const idsOf = (holder: JsonObject): { traceId: string; spanId: string } => ({
  traceId: normalizeTraceId(asText(field(holder, 'traceId'))),
  spanId: normalizeSpanId(asText(field(holder, 'spanId'))),
});

function toRecord(span: JsonObject): SpanRecord {
  return {
    ...idsOf(span),
    name: asText(field(span, 'operationName')),
    start: asMoment(field(span, 'startTime'), 1),
    duration: durationOf(span.duration),
    references: asObjects(span.references).map((reference) => ({
      type: isFollowsFrom(asToken(field(reference, 'refType'))) ? 'follows-from' : 'child-of',
      ...idsOf(reference),
    })),
    attributes: attributesOf(span.tags),
    events: asObjects(span.logs).map((log) => ({
      time: asMoment(log.timestamp, 1),
      attributes: attributesOf(log.fields),
    })),
    warnings: asList(span.warnings).map(asText),
    resource: isObject(span.process) ? resourceOf(span.process) : undefined,
  };
}

/** A span of Jaeger's protobuf model as JSON, as its gRPC API and its Kafka topics give it. */
export const JAEGER_MODEL: JsonFormat = { ...jsonFormat(toRecord), resourceOf };
