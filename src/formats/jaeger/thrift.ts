import type { Attribute, RecordReference, Resource, SpanRecord } from '../../trace/span';
import { MICROSECOND } from '../../trace/time';
import { isFollowsFrom, jaegerAttribute, withParent } from './span';
import { jsonFormat, type JsonFormat } from '../json/reading';
import { asDuration, asNanos, asObject, asObjects, asText, asToken, type Json, type JsonObject } from '../json/values';

/** In the order of Thrift's enum. */
const TAG_TYPES = [
  { name: 'STRING', field: 'vStr', type: 'string' },
  { name: 'DOUBLE', field: 'vDouble', type: 'float64' },
  { name: 'BOOL', field: 'vBool', type: 'bool' },
  { name: 'LONG', field: 'vLong', type: 'int64' },
  { name: 'BINARY', field: 'vBinary', type: 'binary' },
];

function toAttribute(tag: JsonObject): Attribute {
  const vType = asText(tag.vType).toUpperCase();
  const filled = TAG_TYPES.filter(({ field }) => (tag[field] ?? null) !== null);
  const chosen = filled.find((one) => one.name === vType || one === TAG_TYPES[parseInt(vType)]) ?? filled.at(0);
  return jaegerAttribute({ key: tag.key, type: chosen?.type, value: chosen && tag[chosen.field] });
}

const attributesOf = (tags: Json | undefined): Attribute[] => asObjects(tags).map(toAttribute);

function thriftResource(process: Json | undefined): Resource {
  const { serviceName, tags } = asObject(process);
  return { serviceName: asText(serviceName), attributes: attributesOf(tags) };
}

/** The two's complement of a signed 64-bit number. */
function toHex(id: Json | undefined): string {
  const text = asToken(id);
  return /^-?\d{1,20}$/.test(text) ? BigInt.asUintN(64, BigInt(text)).toString(16).padStart(16, '0') : text;
}

const unlessZero = (hex: string): string => (/^0*$/.test(hex) ? '' : hex);

const traceIdOf = (holder: JsonObject): string => unlessZero(toHex(holder.traceIdHigh)) + toHex(holder.traceIdLow);

function toRecord(span: JsonObject): SpanRecord {
  const references = asObjects(span.references).map((reference): RecordReference => ({
    type: isFollowsFrom(asToken(reference.refType)) ? 'follows-from' : 'child-of',
    traceId: traceIdOf(reference),
    spanId: toHex(reference.spanId),
  }));
  return {
    traceId: traceIdOf(span),
    spanId: toHex(span.spanId),
    name: asText(span.operationName),
    start: asNanos(span.startTime, MICROSECOND),
    duration: asDuration(span.duration, MICROSECOND),
    references: withParent(references, unlessZero(toHex(span.parentSpanId))),
    attributes: attributesOf(span.tags),
    events: asObjects(span.logs).map((log) => ({
      time: asNanos(log.timestamp, MICROSECOND),
      attributes: attributesOf(log.fields),
    })),
    warnings: span.incomplete === true ? ['Its tracer marked it as incomplete.'] : [],
  };
}

/** A span of Jaeger's Thrift batch, written as JSON the way jaeger-swift does. */
export const THRIFT: JsonFormat = { ...jsonFormat(toRecord, []), resourceOf: thriftResource };
