import { isNumber } from 'lossless-json';
import { normalizeSpanId, normalizeTraceId } from '../../trace/ids';
import {
  attributeText,
  DROPPED_KEYS,
  findAttribute,
  marksError,
  stringAttribute,
  type Attribute,
  type RecordEvent,
  type RecordReference,
  type Resource,
  type SpanRecord,
} from '../../trace/span';
import type { SpanHead } from '../../trace/spanHead';
import type { Origin } from '../../trace/spanRecords';
import { Flag, KIND_NAMES, kindOf } from '../../trace/table';
import { jsonFormat, type JsonFormat } from '../json/reading';
import { jsonAttributeScanner } from '../json/skim/attributeScanner';
import {
  asList,
  asNanos,
  asNumeric,
  asObject,
  asObjects,
  asText,
  asToken,
  hasAny,
  inferAttribute,
  isObject,
  parseExact,
  stringifyExact,
  type Json,
  type JsonObject,
} from '../json/values';
import type { FormatName } from '../spanSink';

export const WARNINGS_KEY = '@jaeger@warnings';
/** OTLP has no place for what is said about a whole trace, so an export puts it on a resource. */
export const TRACE_WARNINGS_KEY = '@spoor@trace_warnings';
export const REFERENCE_TYPE_KEY = 'opentracing.ref_type';

/** A field under its JSON name, or under its protobuf name, which protobuf's JSON readers accept too. */
function field(object: JsonObject, name: string): Json | undefined {
  return object[name] ?? object[SNAKE_CASE_NAMES.get(name) ?? name];
}

export const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** OTLP's fields, in the order of `DROPPED_KEYS`. */
export const DROPPED_FIELDS = ['droppedAttributesCount', 'droppedEventsCount', 'droppedLinksCount'];

const SNAKE_CASE_NAMES = new Map(
  [
    ...DROPPED_FIELDS,
    ...['traceId', 'spanId', 'parentSpanId', 'traceState', 'startTimeUnixNano', 'endTimeUnixNano', 'timeUnixNano'],
    ...['stringValue', 'boolValue', 'intValue', 'doubleValue', 'bytesValue', 'arrayValue', 'kvlistValue'],
  ].map((name) => [name, snakeCase(name)]),
);

function toJsonText({ type, value }: Attribute): string {
  const isBare = type === 'json' || ((type === 'int64' || type === 'float64') && isNumber(String(value)));
  return isBare ? String(value) : JSON.stringify(value);
}

function anyValue(key: string, wrapped: Json | undefined): Attribute {
  if (!isObject(wrapped)) return inferAttribute(key, wrapped);
  const text = field(wrapped, 'stringValue');
  if (text !== undefined) return { key, type: 'string', value: asText(text) };
  const integer = field(wrapped, 'intValue');
  if (integer !== undefined) return { key, type: 'int64', value: asNumeric(integer) };
  const bool = field(wrapped, 'boolValue');
  if (bool !== undefined) return { key, type: 'bool', value: bool === true || bool === 'true' };
  const double = field(wrapped, 'doubleValue');
  if (double !== undefined) return { key, type: 'float64', value: asNumeric(double) };
  const bytes = field(wrapped, 'bytesValue');
  if (bytes !== undefined) return { key, type: 'binary', value: asText(bytes) };
  const list = field(wrapped, 'arrayValue');
  if (list !== undefined) {
    const items = asList(asObject(list).values).map((item) => toJsonText(anyValue('', item)));
    return { key, type: 'json', value: `[${items.join(',')}]` };
  }
  const map = field(wrapped, 'kvlistValue');
  if (map !== undefined) {
    const members = attributesOf(asObject(map).values).map((one) => `${JSON.stringify(one.key)}:${toJsonText(one)}`);
    return { key, type: 'json', value: `{${members.join(',')}}` };
  }
  const isEmpty = Object.values(wrapped).every((member) => member === null);
  return isEmpty ? { key, type: 'string', value: null } : { key, type: 'json', value: stringifyExact(wrapped) };
}

export const otlpAttribute = (pair: JsonObject): Attribute => anyValue(asText(pair.key), pair.value);

const attributesOf = (pairs: Json | undefined): Attribute[] => asObjects(pairs).map(otlpAttribute);

export const present = (key: string, value: Json | undefined): Attribute[] =>
  asText(value) === '' ? [] : [stringAttribute(key, asText(value))];

export function resourceFromAttributes(attributes: Attribute[]): Resource {
  const service = findAttribute(attributes, 'service.name');
  return {
    serviceName: attributeText(service?.value ?? null),
    attributes: attributes.filter((attribute) => attribute !== service),
  };
}

export function otlpResource(resource: JsonObject): Pick<Origin, 'resource' | 'traceWarnings'> {
  const all = attributesOf(resource.attributes);
  return {
    resource: resourceFromAttributes(all.filter(({ key }) => key !== TRACE_WARNINGS_KEY)),
    traceWarnings: all.filter(({ key }) => key === TRACE_WARNINGS_KEY).flatMap(warningTexts),
  };
}

export function scopeAttributes(scope: JsonObject): Attribute[] {
  return [
    ...present('otel.scope.name', scope.name),
    ...present('otel.scope.version', scope.version),
    ...attributesOf(scope.attributes),
  ];
}

export function otlpKind(kind: Json | undefined): number {
  const text = asToken(kind);
  return /^[0-5]$/.test(text) ? Number(text) : kindOf(text);
}

export function statusName(code: Json | undefined): 'OK' | 'ERROR' | '' {
  const text = asToken(code)
    .toUpperCase()
    .replace(/^STATUS_?CODE[_.]/, '');
  return text === '2' || text === 'ERROR' ? 'ERROR' : text === '1' || text === 'OK' ? 'OK' : '';
}

/** A span's kind and status under Jaeger's names, leaving out what its own attributes already say. */
export function classicAttributes(own: Attribute[], kind: number, status: string, message: string): Attribute[] {
  const saysError = own.some(marksError);
  const added: Attribute[] = [];
  const ownKind = own.some(({ key, value }) => key === 'span.kind' && kindOf(attributeText(value)) > 0);
  if (kind > 0 && !ownKind) added.push(stringAttribute('span.kind', KIND_NAMES[kind]));
  if (status !== '' && !saysError && !findAttribute(own, 'otel.status_code')) {
    added.push(stringAttribute('otel.status_code', status));
  }
  if (status === 'ERROR' && !saysError) added.push({ key: 'error', type: 'bool', value: true });
  return [...added, ...present('otel.status_description', message)];
}

/** A span's counts of dropped attributes, events and links, leaving out zeros and what its own attributes say. */
export function droppedAttributes(own: Attribute[], counts: (Json | undefined)[]): Attribute[] {
  if (!counts.some(Boolean)) return [];
  return Object.values(DROPPED_KEYS).flatMap((key, at): Attribute[] => {
    const count = asToken(counts[at]);
    return /^[1-9]\d{0,9}$/.test(count) && !findAttribute(own, key) ? [{ key, type: 'int64', value: +count }] : [];
  });
}

export const droppedCounts = (span: JsonObject): (Json | undefined)[] =>
  DROPPED_FIELDS.map((name) => field(span, name));

export function linkReference(
  traceId: Json | undefined,
  spanId: Json | undefined,
  attributes: Attribute[],
): RecordReference {
  const type = findAttribute(attributes, REFERENCE_TYPE_KEY);
  const others = attributes.filter((attribute) => attribute !== type);
  return {
    type: type?.value === 'child_of' ? 'child-of' : 'follows-from',
    traceId: normalizeTraceId(asText(traceId)),
    spanId: normalizeSpanId(asText(spanId)),
    ...(others.length > 0 && { attributes: others }),
  };
}

/** The reference that a parent field stands for, if it is set. */
export function parentReference(parentId: Json | undefined): RecordReference[] {
  const spanId = normalizeSpanId(asText(parentId));
  return spanId === '' ? [] : [{ type: 'child-of', traceId: '', spanId }];
}

function referencesOf(span: JsonObject): RecordReference[] {
  const links = asObjects(span.links).map((link) =>
    linkReference(field(link, 'traceId'), field(link, 'spanId'), attributesOf(link.attributes)),
  );
  return [...parentReference(field(span, 'parentSpanId')), ...links];
}

function toEvent(event: JsonObject): RecordEvent {
  return {
    time: asNanos(field(event, 'timeUnixNano'), 1),
    attributes: [...present('event', event.name), ...attributesOf(event.attributes)],
  };
}

const warningTexts = ({ type, value }: Attribute): string[] =>
  type === 'json' ? asList(parseExact(String(value))).map(asText) : [attributeText(value)];

export function noteOtlpAttribute(head: SpanHead, attribute: Attribute): void {
  if (attribute.key !== WARNINGS_KEY) head.noteAttribute(attribute);
  else if (warningTexts(attribute).length > 0) head.flags |= Flag.HasWarnings;
}

const traceStateOf = (state: Json | undefined): Attribute[] => present('w3c.tracestate', state);

function toRecord(span: JsonObject, origin?: Origin): SpanRecord {
  const all = attributesOf(span.attributes);
  const own = all.filter(({ key }) => key !== WARNINGS_KEY);
  const { code, message } = asObject(span.status);
  const start = asNanos(field(span, 'startTimeUnixNano'), 1);
  const end = asNanos(field(span, 'endTimeUnixNano'), 1);
  return {
    traceId: normalizeTraceId(asText(field(span, 'traceId'))),
    spanId: normalizeSpanId(asText(field(span, 'spanId'))),
    name: asText(span.name),
    start,
    duration: end !== null && hasDuration(Number(start), Number(end)) ? Number(end - (start ?? 0n)) : null,
    references: referencesOf(span),
    attributes: [
      ...own,
      ...classicAttributes(own, otlpKind(span.kind), statusName(code), asText(message)),
      ...traceStateOf(field(span, 'traceState')),
      ...droppedAttributes(own, droppedCounts(span)),
      ...(origin?.attributes ?? []),
    ],
    events: asObjects(span.events).map(toEvent),
    warnings: all.filter(({ key }) => key === WARNINGS_KEY).flatMap(warningTexts),
  };
}

/** Protobuf writes an unset time as zero, so zero at one end only counts among small, made-up times. */
export function hasDuration(startNanos: number, endNanos: number): boolean {
  return (startNanos !== 0 && endNanos !== 0) || Math.max(startNanos, endNanos) < 1e16;
}

const MADE_UP_KEYS = [
  ...['span.kind', 'error', 'otel.status_code', 'otel.status_description', 'w3c.tracestate', 'event'],
  ...Object.values(DROPPED_KEYS),
];

const DROPPED_BY_FIELD = Object.fromEntries(
  DROPPED_FIELDS.flatMap((name) => [name, snakeCase(name)]).map((name) => [
    name,
    (count: Json) => droppedAttributes([], droppedCounts({ [name]: count })),
  ]),
);

/** The decoder adds attributes with these keys, or takes them away. */
export const DECODER_KEYS = [...MADE_UP_KEYS, WARNINGS_KEY];

/** A span of OTLP, in its JSON form. */
export const OTLP: JsonFormat = {
  ...jsonFormat(toRecord, [...MADE_UP_KEYS, 'ok', 'true', 'false', 'null', ...KIND_NAMES]),
  attributeScanner: jsonAttributeScanner({
    toAttribute: otlpAttribute,
    lists: { own: 'attributes', events: 'events', inEvent: 'attributes' },
    eventTime: { names: ['timeUnixNano', 'time_unix_nano'], unit: 1 },
    others: 'traceId spanId parentSpanId flags name startTimeUnixNano endTimeUnixNano links'.split(' '),
    madeUp: {
      ofSpan: {
        kind: (kind) => classicAttributes([], otlpKind(kind), '', ''),
        status: (status) =>
          classicAttributes([], 0, statusName(asObject(status).code), asText(asObject(status).message)),
        traceState: traceStateOf,
        trace_state: traceStateOf,
        ...DROPPED_BY_FIELD,
      },
      ofEvent: { name: (name) => present('event', name) },
      keys: DECODER_KEYS,
    },
  }),
};

export const OTLP_NAME: FormatName = {
  name: 'OTLP JSON',
  // Some tools keep OTLP's nesting, but spell times in a way of their own.
  isCertain: (span) => !hasAny(span, 'startTime', 'start_time', 'timestamp'),
};
