import { MICROSECOND, MILLISECOND, SECOND, type Nanoseconds } from '../../trace/time';
import { durationBounds, type TraceQuery } from '../query';

/** TraceQL reads strings as Go does, which takes every escape that JSON makes. */
const quoted = (text: string): string => JSON.stringify(text);

/** Names an attribute of the span or its resource. A quoted name knows only two escapes. */
const attribute = (key: string): string =>
  /^[a-z_]\w*(\.\w+)*$/i.test(key) ? `.${key}` : `."${key.replace(/["\\]/g, '\\$&')}"`;

/** Only what can be nothing but a number or a boolean is ever written without quotes. */
const LITERAL = /^(true|false|-?(0|[1-9]\d{0,17})(\.\d{1,17})?)$/;

/** What Spoor shows as attributes, and Tempo keeps as fields of the span. */
const FIELDS = new Map([
  ['error=true', 'status = error'],
  ['error=false', 'status != error'],
  ['otel.status_code=ERROR', 'status = error'],
  ['otel.status_code=OK', 'status = ok'],
  ...['server', 'client', 'producer', 'consumer', 'internal'].map(
    (kind) => [`span.kind=${kind}`, `kind = ${kind}`] as const,
  ),
]);

const TEXT_FIELDS = new Map([
  ['otel.status_description', 'statusMessage'],
  ['service.name', 'resource.service.name'],
]);

function tagCondition([key, value]: [string, string]): string {
  const field = FIELDS.get(`${key}=${value}`);
  if (field) return field;
  if (TEXT_FIELDS.has(key)) return `${TEXT_FIELDS.get(key)} = ${quoted(value)}`;
  const asText = `${attribute(key)} = ${quoted(value)}`;
  // A search compares as text, but Tempo compares by type, and "500" is not 500.
  return LITERAL.test(value) ? `(${asText} || ${attribute(key)} = ${value})` : asText;
}

const UNITS = [
  [SECOND, 's'],
  [MILLISECOND, 'ms'],
  [MICROSECOND, 'us'],
] as const;

function duration(nanos: Nanoseconds): string {
  const [size, unit] = UNITS.find(([one]) => nanos % one === 0) ?? [1, 'ns'];
  return `${BigInt(nanos / size)}${unit}`;
}

/** The query's conditions, but for its period and its limit. */
export function toTraceQl(query: Partial<TraceQuery>): string {
  const [min, max] = durationBounds(query);
  const conditions = [
    query.service && `resource.service.name = ${quoted(query.service)}`,
    query.operation && `name = ${quoted(query.operation)}`,
    ...Object.entries(query.tags ?? {}).map(tagCondition),
    min > 0 && `duration >= ${duration(min)}`,
    max < Infinity && `duration <= ${duration(max)}`,
  ].filter(Boolean);
  const spans = conditions.length > 0 ? `{ ${conditions.join(' && ')} }` : '{}';
  return query.withErrors ? `${spans} && { status = error }` : spans;
}
