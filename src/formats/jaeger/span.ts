import { normalizeSpanId, normalizeTraceId } from '../../trace/ids';
import type { Attribute, RecordReference, Resource, SpanRecord } from '../../trace/span';
import { MICROSECOND } from '../../trace/time';
import { jsonFormat, type JsonFormat } from '../json/reading';
import { jsonAttributeScanner } from '../json/skim/attributeScanner';
import {
  asDuration,
  asList,
  asNanos,
  asNumeric,
  asObject,
  asObjects,
  asText,
  attributesOfObject,
  hasAny,
  hasOnly,
  inferAttribute,
  isObject,
  type Json,
  type JsonObject,
} from '../json/values';
import type { FormatName } from '../spanSink';

function isListOrMap(text: Json | undefined): boolean {
  try {
    return typeof text === 'string' && JSON.parse(text) instanceof Object;
  } catch {
    return false;
  }
}

export function jaegerAttribute(tag: JsonObject): Attribute {
  const inferred = inferAttribute(asText(tag.key), tag.value);
  const type = asText(tag.type).toLowerCase();
  if (inferred.type === 'bool' || inferred.type === 'json') return inferred;
  if (tag.format === 'json' && isListOrMap(tag.value)) return { ...inferred, type: 'json' };
  if (type === 'int64' || type === 'float64') return { ...inferred, type, value: asNumeric(tag.value) };
  if (type === 'bool' && /^(true|false)$/.test(asText(tag.value))) {
    return { ...inferred, type, value: tag.value === 'true' };
  }
  return type === 'binary' ? { ...inferred, type } : inferred;
}

/** Jaeger's Elasticsearch documents may hold tags as a plain object. */
const attributesOf = (tags: Json | undefined): Attribute[] =>
  isObject(tags) ? attributesOfObject(tags) : asObjects(tags).map(jaegerAttribute);

export function jaegerResource(process: Json | undefined): Resource {
  const { serviceName, tags } = asObject(process);
  return { serviceName: asText(serviceName), attributes: attributesOf(tags) };
}

export const isFollowsFrom = (refType: string): boolean => /^(follows.?from|1)$/i.test(refType);

/** A reference outranks the parent field where both name one span. */
export function withParent(references: RecordReference[], spanId: string): RecordReference[] {
  const listed = spanId === '' || references.some((reference) => reference.spanId === spanId);
  return listed ? references : [{ type: 'child-of', traceId: '', spanId }, ...references];
}

function referencesOf(span: JsonObject): RecordReference[] {
  const references = asObjects(span.references).map((reference): RecordReference => ({
    type: isFollowsFrom(asText(reference.refType)) ? 'follows-from' : 'child-of',
    traceId: normalizeTraceId(asText(reference.traceID)),
    spanId: normalizeSpanId(asText(reference.spanID)),
    ...(asObjects(reference.tags).length > 0 && { attributes: attributesOf(reference.tags) }),
  }));
  return withParent(references, normalizeSpanId(asText(span.parentSpanID)));
}

function toRecord(span: JsonObject): SpanRecord {
  return {
    traceId: normalizeTraceId(asText(span.traceID)),
    spanId: normalizeSpanId(asText(span.spanID)),
    name: asText(span.operationName),
    start: asNanos(span.startTime, MICROSECOND),
    duration: asDuration(span.duration, MICROSECOND),
    references: referencesOf(span),
    attributes: attributesOf(span.tags),
    events: asObjects(span.logs).map((log) => ({
      time: asNanos(log.timestamp, MICROSECOND),
      attributes: attributesOf(log.fields),
    })),
    warnings: asList(span.warnings).map(asText),
    resource: isObject(span.process) ? jaegerResource(span.process) : undefined,
  };
}

/** A span of Jaeger's query API. */
export const JAEGER: JsonFormat = {
  ...jsonFormat(toRecord, []),
  attributeScanner: jsonAttributeScanner({
    toAttribute: jaegerAttribute,
    lists: { own: 'tags', events: 'logs', inEvent: 'fields' },
    eventTime: { names: ['timestamp'], unit: MICROSECOND },
    others: 'traceID spanID flags operationName references startTime duration processID warnings'.split(' '),
  }),
};

export const JAEGER_NAME: FormatName = {
  name: 'Jaeger JSON',
  isCertain: (span) =>
    hasAny(span, 'processID', 'process') ||
    hasOnly(span, 'traceID spanID parentSpanID flags operationName references startTime duration tags logs warnings'),
};
