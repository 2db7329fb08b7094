import { normalizeSpanId, normalizeTraceId } from '../../trace/ids';
import { Clock, type LogFormat, type LogHead } from '../../trace/logs/logRecords';
import { findAttribute, type Attribute } from '../../trace/span';
import { asNanos, asObjects, asText, asToken, parseObject, type Json, type JsonObject } from '../json/values';
import { otlpAttribute, present } from '../otlp/span';

/** OpenTelemetry's severity numbers come in fours, from 1. */
const SEVERITIES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'];

/** The name of a severity that is given as a number or as protobuf's enum name. Empty if it is unset. */
export function severityName(severity: Json | undefined): string {
  const text = asToken(severity);
  return SEVERITIES[Math.floor((Number(text) - 1) / 4)] ?? SEVERITIES.find((name) => text.includes(name)) ?? '';
}

/** The logger's own word, unless only the number says what it means. */
function levelOf(record: JsonObject): Attribute[] {
  const text = asText(record.severityText ?? record.severity_text);
  const name = severityName(record.severityNumber ?? record.severity_number);
  if (name === '' || text.toUpperCase().startsWith(name)) return present('level', text);
  return [...present('level', name), ...present('severity_text', text)];
}

function bodyOf(record: JsonObject): Attribute[] {
  const body = otlpAttribute({ key: 'body', value: record.body });
  if (body.value === null || body.value === '') return [];
  return [body.type === 'json' ? body : { ...body, key: 'message' }];
}

export function otlpLogAttributes(record: JsonObject): Attribute[] {
  const own = asObjects(record.attributes).map(otlpAttribute);
  // Before OTLP had a field for an event's name, it was this attribute.
  const named = findAttribute(own, 'event.name');
  return [
    ...present('event', asText(record.eventName ?? record.event_name) || named?.value),
    ...bodyOf(record),
    ...levelOf(record),
    ...own.filter((attribute) => attribute !== named),
  ];
}

export function otlpLogHead(record: JsonObject, isEncoded: boolean): LogHead {
  const nanos =
    asNanos(record.timeUnixNano ?? record.time_unix_nano, 1) ||
    asNanos(record.observedTimeUnixNano ?? record.observed_time_unix_nano, 1);
  return {
    traceId: normalizeTraceId(asText(record.traceId ?? record.trace_id)),
    spanId: normalizeSpanId(asText(record.spanId ?? record.span_id)),
    time: nanos ? { nanos, clock: Clock.Absolute } : null,
    isEncoded,
  };
}

/** A log record of OTLP, in its JSON form. */
export const OTLP_LOG: LogFormat = {
  family: 'OTLP',
  decode: (bytes) => otlpLogAttributes(parseObject(bytes)),
  madeUpTexts: [
    ...['event', 'message', 'body', 'level', 'severity_text', 'true', 'false', 'null'],
    ...SEVERITIES.map((name) => name.toLowerCase()),
  ],
};
